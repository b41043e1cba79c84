package tong

import (
	"encoding/json"
	"fmt"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/record"
)

const (
	keyPrefix = "tong/"
	// bySiteFile signs what a change of the site file undoes.
	bySiteFile = "site file"
)

// kept is what operators did to a tong. It outlasts restarts and reloads.
type kept struct {
	Switch *keptSwitch `json:"switch,omitempty"`
	Zero   keptZero    `json:"zero,omitzero"`
}

type keptSwitch struct {
	To Choice `json:"to"`
	// From is the site file's own connection at the time.
	From pipe `json:"from"`
}

type keptZero struct {
	Offset float64   `json:"offset"` // in the load's base unit
	Cell   string    `json:"cell"`
	By     string    `json:"by"`
	Time   time.Time `json:"time"`
}

// pipe tells connections apart, whatever their windows.
type pipe struct {
	Type   string
	OD, ID units.Length
}

func pipeOf(c *Connection) pipe {
	if c == nil {
		return pipe{}
	}
	return pipe{c.Type, c.OD, c.ID}
}

func (p pipe) describe(system units.System) string {
	if p.OD == 0 {
		return p.Type
	}
	u := system.Unit(units.In)
	return fmt.Sprintf("%s %.4g x %.4g %s", p.Type, u.FromBase(float64(p.OD)), u.FromBase(float64(p.ID)), u)
}

func (t *watcher) keep(with ...*record.Record) {
	if data, err := json.Marshal(t.kept); err == nil && t.Keeper != nil {
		t.Keeper.Put(keyPrefix+t.cfg.Name, data, with...)
	}
}

// Start restores the tong's switch and zero, as far as the site file still allows.
func (t *watcher) Start(now time.Time) {
	defer t.shareZero()
	if t.Keeper == nil {
		return
	}
	data, ok := t.Keeper.Get(keyPrefix + t.cfg.Name)
	if !ok {
		return
	}
	var undone []*record.Record
	unreadable := json.Unmarshal(data, &t.kept) != nil
	if unreadable {
		t.kept = kept{}
	}
	if t.kept.Zero != (keptZero{}) && t.kept.Zero.Cell != t.cfg.cell {
		t.kept.Zero = keptZero{}
		undone = append(undone, t.Action(now, zeroCleared, bySiteFile).Record)
	}
	previous, stands := t.runningChoice().Name, t.reviewSwitch()
	t.run()
	if unreadable || !stands {
		r := t.Action(now, switched, bySiteFile)
		oldChoice.Add(r, previous)
		t.describeChoice(r)
		undone = append(undone, r.Record)
	}
	t.keep(undone...)
}

// reviewSwitch reports whether the operator's choice stands. It does even once
// it is off the list, since editing a file changes no pipe on the floor.
func (t *watcher) reviewSwitch() bool {
	s := t.kept.Switch
	if s == nil {
		return true
	}
	i := t.listed(s.To.Name)
	if i > 0 {
		s.To = t.filed.Choices[i]
	}
	if i == 0 || s.From != pipeOf(t.filed.Connection) || t.filed.CanJudge(&s.To.Connection) != nil {
		t.kept.Switch = nil
	}
	return t.kept.Switch != nil
}
