package board

import (
	"math"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/config"
)

// Panel defines the alarms of one device or asset.
type Panel struct {
	board     *Board
	name      string
	overrides config.Alarms
	now       time.Time
	added     map[Key]bool
}

// Define replaces a name's alarms with those that add puts on the panel.
// An alarm that is defined again keeps its state; add may be nil.
func (b *Board) Define(now time.Time, name string, overrides config.Alarms, add func(*Panel)) {
	panel := &Panel{board: b, name: name, overrides: overrides, now: now, added: map[Key]bool{}}
	if add != nil {
		add(panel)
	}
	for k := range b.points {
		if k.Name == name && !panel.added[k] {
			delete(b.points, k)
			b.journal.Forget(k)
		}
	}
}

// Add defines an alarm. It returns nil, which is safe to use, for one that is
// disabled or lacks its limit.
func (pn *Panel) Add(s Spec) *Point {
	s.Unit = pn.board.Units.Unit(s.Unit)
	return pn.AddWith(s, pn.overrides[s.Alarm])
}

// AddWith is Add for an alarm that has its own settings, and its unit as it is published.
func (pn *Panel) AddWith(s Spec, o config.Alarm) *Point {
	s.Name, s.Action = pn.name, s.Action.With("name", phrase.Raw(pn.name))
	s.override(o)
	if o.Disabled || s.Takes != nil && s.Limit == nil {
		return nil
	}
	b := pn.board
	p := b.points[s.key()]
	if p == nil {
		p = &Point{board: b, since: pn.now, worst: math.NaN()}
		if saved, ok := b.journal.Load(s.key()); ok {
			p.alarm.Restore(saved.Memory)
			p.value, p.message, p.since = saved.Value, saved.Coded.Text(saved.Message), saved.Since
			p.signed = saved.Signature
			p.resumeShelf(pn.now, saved)
			if p.value != nil {
				p.worst = *p.value
			}
		}
		b.points[s.key()] = p
	}
	p.spec, p.alarm.Definition = s, s.Definition
	pn.added[s.key()] = true
	b.journal.Present(p.record())
	return p
}
