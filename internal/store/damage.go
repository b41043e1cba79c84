package store

import (
	"errors"
	"os"
	"slices"
	"time"

	"go.uber.org/zap"
)

// DamageKind says what became of the data folder.
type DamageKind int8

// Kinds of damage, mildest first.
const (
	// BrokerDamaged means that the store is sound, and the embedded broker's files were not.
	BrokerDamaged DamageKind = iota - 1
	// FileDamaged means that records may be lost, but no saved value is.
	FileDamaged
	// Removed means that the store was deleted, moved or replaced while open.
	Removed
	// StateLost means that saved values may be missing or out of date too.
	StateLost
)

// Damage is one finding. It stands until its file is moved away.
type Damage struct {
	Path string     `json:"path"` // the damaged file, or a note if there was none to keep
	Kind DamageKind `json:"kind"`
}

// finding is a Damage that stands.
type finding struct {
	Damage
	filed bool // its file has been made
}

// NoteDamage reports that the embedded broker found damaged files, and set
// them aside at path. It shows in Stats.
func (s *Store) NoteDamage(path string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.note(Damage{path, BrokerDamaged}, true)
}

// note adds a finding. The caller holds mu.
func (s *Store) note(d Damage, filed bool) {
	s.findings = append(s.findings, finding{d, filed})
	s.stats.Damages++
	s.showWorst()
	s.untold = Damage{s.stats.Salvaged, s.stats.Damage}
	s.handed++
}

func (s *Store) showWorst() {
	var worst Damage
	s.stats.BrokerAside = ""
	for i, f := range s.findings {
		if i == 0 || f.Kind >= worst.Kind {
			worst = f.Damage
		}
		if f.Kind == BrokerDamaged {
			s.stats.BrokerAside = f.Path
		}
	}
	s.stats.Salvaged, s.stats.Damage = worst.Path, worst.Kind
}

// DamageTold says that an alarm was raised for the damage in st. Until then the
// next Open reports it again, so that a start that fails cannot hide it.
func (s *Store) DamageTold(st Stats) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if st.Damages == s.stats.Damages && s.untold != (Damage{}) {
		s.untold = Damage{}
		s.handed++
		s.commitNow()
	}
}

// suspect has the writer replace the file, unless it is about to.
func (s *Store) suspect(cause error, kind DamageKind) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.aside != "" || s.readOnly {
		return
	}
	s.aside = s.asideName()
	s.stats.Salvaging = true
	s.era++
	s.note(Damage{s.aside, kind}, false)
	s.commitNow()
	s.cause = cause
}

// asideName returns a name that no finding has. The caller holds mu.
func (s *Store) asideName() string {
	for t := time.Now().UTC(); ; t = t.Add(time.Millisecond) {
		name := s.path + ".damaged-" + t.Format("20060102T150405.000Z")
		if !slices.ContainsFunc(s.findings, func(f finding) bool { return f.Path == name }) {
			return name
		}
	}
}

// reviewFindings drops those whose files someone has moved away.
func (s *Store) reviewFindings() {
	s.mu.Lock()
	all := slices.Clone(s.findings)
	settled := !s.stats.Salvaging && s.untold == Damage{}
	s.mu.Unlock()
	for _, f := range all {
		if !settled || !f.filed {
			continue
		}
		if _, err := os.Lstat(f.Path); errors.Is(err, os.ErrNotExist) {
			s.log.Info("a damaged file was moved away", zap.String("file", f.Path))
			s.mu.Lock()
			s.findings = slices.DeleteFunc(s.findings, func(o finding) bool { return o == f })
			s.showWorst()
			s.mu.Unlock()
		}
	}
}
