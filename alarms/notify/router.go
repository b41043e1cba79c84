package notify

import (
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"rigfloor/alarms"
)

// Filter selects alarms. The zero value selects all.
type Filter struct {
	Priority alarms.Priority // the least
	// Assets are names of devices and assets in any letter case, where * stands for any text.
	Assets []string
}

// Matches reports whether the filter selects an alarm of this asset and priority.
func (f Filter) Matches(name string, p alarms.Priority) bool {
	return p >= f.Priority && (len(f.Assets) == 0 || slices.ContainsFunc(f.Assets, func(pattern string) bool {
		ok, _ := path.Match(strings.ToLower(pattern), strings.ToLower(name)) // a bad pattern matches nothing
		return ok
	}))
}

// Route says what one receiver is told.
type Route struct {
	Filter
	// After keeps an alarm from the receiver until it has stood unacknowledged this long.
	After time.Duration
	// Repeat tells again at this interval while it stands unacknowledged. Zero never does.
	Repeat time.Duration
	// Cleared tells of the end of each alarm that the receiver was told of.
	Cleared bool
	// Group is the time over which a flood is gathered into one message. Zero never groups.
	Group time.Duration
}

// Router decides what one receiver is told. It is not safe for concurrent use.
type Router struct {
	route Route
	open  Memory
	flood flood
}

// Memory is all that a router must keep across a restart. It survives encoding/json.
type Memory map[string]standing

// standing is an active alarm.
type standing struct {
	Event Event     // its latest
	Since time.Time // when it became unacknowledged
	Told  time.Time // when the receiver last heard of it; zero if never
}

func (e Event) key() string { return e.Name + "/" + e.Alarm }

// NewRouter returns a router that carries on from memory, which may be nil.
func NewRouter(route Route, memory Memory) *Router {
	r := &Router{route: route, open: Memory{}, flood: flood{window: route.Group}}
	maps.Copy(r.open, memory)
	r.Retain(func(e Event) bool { return route.Matches(e.Name, e.Priority) })
	return r
}

// Memory returns what to keep. It changes with Done, Learn and Retain.
func (r *Router) Memory() Memory { return maps.Clone(r.open) }

// Retain forgets the active alarms that keep refuses, such as those that no longer exist.
func (r *Router) Retain(keep func(Event) bool) {
	maps.DeleteFunc(r.open, func(_ string, s standing) bool { return !keep(s.Event) })
}

// Learn takes an event from before the receiver's time, of which it is not
// told. It will hear only of what is left unacknowledged.
func (r *Router) Learn(e Event) {
	r.take(r.open, e, time.Time{})
}

// Step is the next thing to do for a receiver.
type Step struct {
	// Notices are to be sent as one message. There may be none.
	Notices []Notice
	// Taken is how many of the queued events this step deals with.
	Taken int

	open Memory
}

// Next returns the step to take now, given the events that wait, oldest first.
// Until Done, those events still count as waiting. Call it as events come, and
// every second or so for what falls due with time. If more events wait than are
// given, nothing falls due, since an acknowledgement may be among them.
func (r *Router) Next(now time.Time, queued []Event, more bool) Step {
	for key, s := range r.open {
		// A clock that was set back must not put an escalation off.
		s.Since, s.Told = notAfter(s.Since, now), notAfter(s.Told, now)
		r.open[key] = s
	}
	all := r.gather(now, queued, more, -1)
	switch r.flood.judge(now, all.Notices) {
	case hold:
		return r.gather(now, queued, more, 0)
	case singly:
		return r.gather(now, queued, more, 1)
	}
	return all
}

// Done says that the latest step's message has arrived or been given up, or that it had none.
func (r *Router) Done(now time.Time, s Step) {
	r.open = s.open
	r.flood.sent(now, len(s.Notices))
}

// gather returns the longest step that has at most limit notices; -1 is no limit.
func (r *Router) gather(now time.Time, queued []Event, more bool, limit int) Step {
	s := Step{open: maps.Clone(r.open)}
	for _, e := range queued {
		before, had := s.open[e.key()]
		if kind := r.take(s.open, e, now); kind != "" {
			if len(s.Notices) == limit {
				if delete(s.open, e.key()); had {
					s.open[e.key()] = before
				}
				return s
			}
			s.Notices = append(s.Notices, Notice{kind, e})
		}
		s.Taken++
	}
	if more {
		return s
	}
	for _, key := range slices.Sorted(maps.Keys(s.open)) {
		a := s.open[key]
		if kind := r.due(a, now); kind != "" && len(s.Notices) != limit {
			a.Told = now
			s.open[key] = a
			s.Notices = append(s.Notices, Notice{kind, a.Event})
		}
	}
	return s
}

// take applies an event, and returns what to tell of it at the time now, if anything.
func (r *Router) take(open Memory, e Event, now time.Time) (kind Kind) {
	a, had := open[e.key()]
	told := !a.Told.IsZero()
	if !e.Active || !r.route.Matches(e.Name, e.Priority) {
		delete(open, e.key())
		if told && !e.Active && r.route.Cleared {
			return Cleared
		}
		return ""
	}
	if e.State == alarms.Unacknowledged {
		if !had || a.Event.State != alarms.Unacknowledged {
			a.Since = e.Time
		}
		if r.route.After == 0 {
			a.Told, kind = now, Raised
		}
	}
	a.Event = e
	open[e.key()] = a
	return kind
}

func (r *Router) due(a standing, now time.Time) Kind {
	switch first := a.Told.IsZero() || a.Told.Before(a.Since); {
	case a.Event.State != alarms.Unacknowledged:
	case a.Told.IsZero() && r.route.After == 0:
		return Raised
	case first && r.route.After > 0:
		if now.Sub(a.Since) >= r.route.After {
			return Escalated
		}
	case r.route.Repeat > 0 && now.Sub(a.Told) >= r.route.Repeat:
		return Escalated
	}
	return ""
}

func notAfter(t, limit time.Time) time.Time {
	if t.After(limit) {
		return limit
	}
	return t
}
