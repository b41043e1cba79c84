package alarms

import "time"

// Acknowledge records that an operator has seen the alarm, and resets a latch.
func (a *Alarm) Acknowledge() bool {
	m := &a.memory
	if s := m.State(); s != Unacknowledged && s != ReturnedUnacknowledged {
		return false
	}
	m.Unacknowledged, m.Latched = false, false
	return true
}

// Shelve silences the alarm until the given time; see Expire. An
// acknowledgement that is due stays due, and a latch stays set. An alarm that
// is out of service cannot be shelved.
func (a *Alarm) Shelve(until time.Time) bool {
	m := &a.memory
	if m.OutOfService || until.IsZero() {
		return false
	}
	m.ShelvedUntil = until
	return true
}

// Unshelve ends a shelving early.
func (a *Alarm) Unshelve() bool {
	if a.memory.ShelvedUntil.IsZero() {
		return false
	}
	a.memory.ShelvedUntil = time.Time{}
	a.annunciate()
	return true
}

// Expire ends a shelving whose time is up.
func (a *Alarm) Expire(now time.Time) bool {
	return !now.Before(a.memory.ShelvedUntil) && a.Unshelve()
}

// SetOutOfService silences the alarm with no time limit, or returns it to
// service. Like Shelve, it acknowledges nothing.
func (a *Alarm) SetOutOfService(out bool) bool {
	m := &a.memory
	if m.OutOfService == out {
		return false
	}
	m.OutOfService = out
	m.ShelvedUntil = time.Time{}
	a.annunciate()
	return true
}
