package board

import (
	"cmp"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/config"
	"rigfloor/internal/record"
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
	fresh := p == nil
	if fresh {
		p = &Point{board: b, since: pn.now}
		b.points[s.key()] = p
	}
	p.spec, p.alarm.Definition = s, s.Definition
	if fresh {
		p.resume(pn.now)
	}
	p.retire()
	pn.added[s.key()] = true
	b.journal.Present(p.record())
	return p
}

// resume takes up the state from before the start.
func (p *Point) resume(now time.Time) {
	saved, ok := p.board.journal.Load(p.spec.key())
	if !ok {
		return
	}
	p.alarm.Restore(saved.Memory)
	p.tally, p.peak, p.since, p.signed = saved.tally, record.Known(cmp.Or(saved.Peak, saved.Value)), saved.Since, saved.Signature
	p.resumeShelf(now, saved)
	if t := &p.tally; t.OccurrenceID == "" && (saved.Active() || saved.Unacknowledged) {
		// Version 1.0 kept no count, id or limit.
		t.Occurrences, t.OccurrenceID, t.Limit = 1, record.NewID(), p.spec.Limit
		p.board.journal.Save(p.spec.key(), p.saved())
	}
}
