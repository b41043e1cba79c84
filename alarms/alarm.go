package alarms

import (
	"math"
	"time"
)

// Definition says when a condition becomes an alarm, and when it ends.
type Definition struct {
	// Below makes the limit a low one.
	Below bool
	// Deadband is how far inside the limit a value must return to clear.
	Deadband float64
	// On and Off must each be met to raise and to clear.
	On, Off Delay
	// Latch keeps a brief event active until it is acknowledged.
	Latch bool
}

// Delay is how long, and for how many observations in a row, a change must
// persist. The zero Delay acts on the first observation.
type Delay struct {
	Time  time.Duration
	Count int
}

// Alarm is one alarm. The zero Alarm is normal, and has no deadband or delay.
// Its Definition may be changed at any time.
type Alarm struct {
	Definition
	memory Memory

	// The evidence so far for a change of condition.
	held time.Duration
	seen int
	last time.Time
}

// Memory returns the present state.
func (a *Alarm) Memory() Memory { return a.memory }

// Restore resumes from an earlier state.
func (a *Alarm) Restore(m Memory) {
	a.memory = m
	a.resetDelay()
}

// Observe holds a value against a limit. NaN counts as a Gap.
func (a *Alarm) Observe(now time.Time, value, limit float64) bool {
	excess := value - limit
	if math.IsNaN(excess) {
		a.Gap()
		return false
	}
	if a.Below {
		excess = -excess
	}
	if a.memory.Abnormal {
		excess += a.Deadband
	}
	return a.Set(now, excess > 0)
}

// Set observes a condition that has no value.
func (a *Alarm) Set(now time.Time, abnormal bool) bool {
	if abnormal == a.memory.Abnormal {
		a.resetDelay()
		return false
	}
	if !a.last.IsZero() {
		a.held += max(0, now.Sub(a.last))
	}
	a.last = now
	a.seen++
	delay := a.Off
	if abnormal {
		delay = a.On
	}
	if a.held < delay.Time || a.seen < delay.Count {
		return false
	}
	if abnormal {
		return a.raise(a.Latch)
	}
	a.resetDelay()
	a.memory.Abnormal = false
	return !a.memory.Latched
}

// Gap says that the data is bad. The state is kept, and a running delay
// pauses until the next observation.
func (a *Alarm) Gap() { a.last = time.Time{} }

// Raise reports a new occurrence of an event, without delay. It needs a fresh
// acknowledgement even if the alarm is already active, shelved or out of service.
func (a *Alarm) Raise() bool { return a.raise(true) }

// raise starts an occurrence. One that is lasting waits for the end of an
// operator's silence. None outlasts suppression, where another alarm stands for it.
func (a *Alarm) raise(lasting bool) bool {
	a.resetDelay()
	m := &a.memory
	m.Abnormal = true
	if !m.silenced() || lasting && !m.Suppressed {
		m.Unacknowledged, m.Latched = true, a.Latch
	}
	return true
}

// Suppress silences the alarm by design, while another one names its cause.
// An acknowledgement that was already due stays due.
func (a *Alarm) Suppress(on bool) bool {
	m := &a.memory
	if m.Suppressed == on {
		return false
	}
	before := m.State()
	m.Suppressed = on
	a.annunciate()
	return m.State() != before
}

// annunciate asks for attention if the condition has outlasted a silence.
func (a *Alarm) annunciate() {
	if m := &a.memory; m.Abnormal && !m.silenced() {
		m.Unacknowledged, m.Latched = true, m.Latched || a.Latch
	}
}

func (a *Alarm) resetDelay() { a.held, a.seen, a.last = 0, 0, time.Time{} }
