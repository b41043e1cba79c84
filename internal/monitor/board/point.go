package board

import (
	"math"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

// Point is one alarm. A nil Point is a disabled one, and ignores everything.
type Point struct {
	board *Board
	spec  Spec
	alarm alarms.Alarm
	since time.Time // the last transition, or the definition
	// The last occurrence, which an operator still needs after it has returned.
	value   *float64
	message phrase.Text
	worst   float64 // value of the present occurrence; NaN if it has none
	signed  Signature
	shelf   shelf
}

// Observe holds a value in base units against the limit. NaN is a gap.
func (p *Point) Observe(t time.Time, value float64) {
	if p == nil {
		return
	}
	before := p.alarm.Memory()
	if before.Abnormal && p.severity(value) > p.severity(p.worst) {
		p.worst = value
	}
	p.after(t, before, p.alarm.Observe(t, p.held(value), *p.spec.Limit), value)
}

func (p *Point) held(value float64) float64 {
	if p.spec.EitherSign {
		return math.Abs(value)
	}
	return value
}

func (p *Point) severity(value float64) float64 {
	if p.spec.Below {
		return -p.held(value)
	}
	return p.held(value)
}

// Set observes a condition that has no value.
func (p *Point) Set(t time.Time, abnormal bool) {
	if p != nil {
		before := p.alarm.Memory()
		p.after(t, before, p.alarm.Set(t, abnormal), math.NaN())
	}
}

// Raise reports a new occurrence of an event, with its value or NaN.
func (p *Point) Raise(t time.Time, value float64) {
	if p != nil {
		p.alarm.Raise()
		p.describe(value)
		p.journal(t, "raised")
	}
}

// Gap says that the data is bad, which changes no state.
func (p *Point) Gap() {
	if p != nil {
		p.alarm.Gap()
	}
}

// Suppress silences the alarm while another one names its cause.
func (p *Point) Suppress(t time.Time, on bool) {
	switch {
	case p == nil || !p.alarm.Suppress(on):
	case on:
		p.journal(t, "suppressed")
	default:
		p.journal(t, "unsuppressed")
	}
}

// Abnormal reports whether the condition holds.
func (p *Point) Abnormal() bool { return p != nil && p.alarm.Memory().Abnormal }

// Suppressed reports whether the alarm is active but suppressed.
func (p *Point) Suppressed() bool { return p.Abnormal() && p.alarm.Memory().Suppressed }

// Beyond reports whether a value is past the limit.
func (p *Point) Beyond(value float64) bool {
	return p != nil && p.severity(value) > p.severity(*p.spec.Limit)
}

// Name returns the alarm's name.
func (p *Point) Name() string { return p.spec.Alarm }

func (p *Point) after(t time.Time, before alarms.Memory, transition bool, value float64) {
	now := p.alarm.Memory()
	if now.Abnormal && !before.Abnormal {
		p.describe(value)
	} else if before.Abnormal && !now.Abnormal && !math.IsNaN(p.worst) && p.worst != *p.value {
		p.describe(p.worst) // the value that crossed would make a gross event look marginal
	}
	switch {
	case transition && now.Abnormal:
		p.journal(t, "raised")
	case transition:
		p.journal(t, "cleared")
	case now != before:
		p.board.journal.Save(p.spec.key(), p.saved())
		p.board.journal.Present(p.record())
	}
}

func (p *Point) describe(value float64) {
	o := Occurrence{message: p.spec.Message}
	p.value, p.worst = nil, value
	if !math.IsNaN(value) {
		p.value, o.Value = &value, Quantity(value, p.spec.Unit)
	}
	if p.spec.Limit != nil {
		o.Limit = Quantity(*p.spec.Limit, p.spec.Unit)
	}
	if p.spec.words != nil {
		p.message = p.spec.words(o)
	} else {
		p.message = o.Say(o.message)
	}
}

func (p *Point) saved() Saved {
	return Saved{
		Memory: p.alarm.Memory(), Value: p.value, Message: p.message.String(), Coded: language.CodeOf(p.message), Since: p.since,
		Signature: p.signed, ShelfLeft: p.shelf.left,
	}
}

// journal records a transition that no operator made.
func (p *Point) journal(t time.Time, event string) {
	if !byOperator(p.alarm.Memory().State()) {
		p.signed = Signature{}
	}
	p.publish(t, event)
}

// publish records a transition. A signature outlasts it only with the state that it brought about.
func (p *Point) publish(t time.Time, event string) *record.Record {
	p.since = t
	r := p.record()
	EventField.Add(record.Draft{Record: r}, event)
	if !byOperator(p.alarm.Memory().State()) {
		p.signed = Signature{}
	}
	r.ID = record.NewID()
	p.board.stamps.Stamp(r)
	p.board.journal.Transition(r, p.saved())
	return r
}
