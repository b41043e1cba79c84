package board

import (
	"math"
	"time"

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
func (pn *Panel) Add(alarm string, s Spec) *Point { return pn.AddWith(alarm, s, pn.overrides[alarm]) }

// AddWith is Add with the alarm's own settings.
func (pn *Panel) AddWith(alarm string, s Spec, o config.Alarm) *Point {
	s.Key = Key{pn.name, alarm}
	s.override(o)
	if o.Disabled || s.NeedsLimit && s.Limit == nil {
		return nil
	}
	b := pn.board
	p := b.points[s.Key]
	if p == nil {
		p = &Point{board: b, since: pn.now, worst: math.NaN()}
		if saved, ok := b.journal.Load(s.Key); ok {
			p.alarm.Restore(saved.Memory)
			p.value, p.message, p.since = saved.Value, saved.Message, saved.Since
			p.signed = saved.Signature
			p.resumeShelf(pn.now, saved)
			if p.value != nil {
				p.worst = *p.value
			}
		}
		b.points[s.Key] = p
	}
	p.spec, p.alarm.Definition = s, s.Definition
	pn.added[s.Key] = true
	b.journal.Present(p.record())
	return p
}
