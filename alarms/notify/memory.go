package notify

import (
	"maps"
	"time"
)

// Memory is all that a router must keep across a restart. It survives encoding/json.
type Memory map[string]standing

// standing is an active alarm.
type standing struct {
	Event Event     // its latest
	Since time.Time // when it became unacknowledged
	Told  time.Time // when the receiver last heard of it; zero if never
}

func (e Event) key() string { return e.Name + "/" + e.Alarm }

// changes lie over a router's memory until they are applied. Nil removes an alarm.
type changes map[string]*standing

func (r *Router) apply(all changes) {
	for key, s := range all {
		r.set(key, s)
	}
}

func (r *Router) set(key string, s *standing) {
	if s != nil {
		r.open[key] = *s
	} else {
		delete(r.open, key)
	}
	r.unplanned[key], r.unsaved[key] = true, true
}

// Memory returns what to keep. It changes with Done, Learn, Merge and Retain.
func (r *Router) Memory() Memory { return maps.Clone(r.open) }

// Changes returns the entries of Memory that have been set, and the keys that have
// been removed, since the last call. Keeping these costs less than keeping it whole.
func (r *Router) Changes() (set Memory, removed []string) {
	set = Memory{}
	for key := range r.unsaved {
		if s, ok := r.open[key]; ok {
			set[key] = s
		} else {
			removed = append(removed, key)
		}
	}
	r.unsaved = map[string]bool{}
	return set, removed
}

// Retain forgets the active alarms that keep refuses, such as those that no longer exist.
func (r *Router) Retain(keep func(Event) bool) {
	for key, s := range r.open {
		if !keep(s.Event) {
			r.set(key, nil)
		}
	}
}

// Learn takes an event from before the receiver's time, of which it is not
// told. It will hear only of what is left unacknowledged.
func (r *Router) Learn(e Event) {
	_, after, changed := r.take(nil, e, time.Time{})
	if changed {
		r.set(e.key(), after)
	}
}

// Knows reports whether the router has an alarm in the state that e gives. If it
// has taken every event and does not, then one was lost, and e can stand in for it.
func (r *Router) Knows(e Event) bool {
	s, had := r.open[e.key()]
	if !r.follows(e) {
		return !had
	}
	return had && s.Event.State == e.State
}

// Merge takes in what another router has told the same receiver, so that it is not told again too soon.
func (r *Router) Merge(other *Router) {
	for key, s := range r.open {
		if told := other.open[key].Told; told.After(s.Told) {
			s.Told = told
			r.set(key, &s)
		}
	}
}
