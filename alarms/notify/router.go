package notify

import (
	"maps"
	"slices"
	"time"

	"rigfloor/alarms"
)

// Router decides what one receiver is told. A step costs in line with the events
// that it takes, however many alarms stand. It is not safe for concurrent use.
type Router struct {
	route  Route
	open   Memory
	flood  flood
	agenda agenda
	latest time.Time // given to Next
	// The keys that have changed since the agenda, and since the caller, last looked.
	unplanned, unsaved map[string]bool
}

// NewRouter returns a router that carries on from memory, which may be nil.
func NewRouter(route Route, memory Memory) *Router {
	r := &Router{route: route, open: Memory{}, flood: flood{window: route.Group}, unplanned: map[string]bool{}, unsaved: map[string]bool{}}
	for key, s := range memory {
		r.open[key], r.unplanned[key] = s, true
	}
	r.Retain(func(e Event) bool { return route.Matches(e.Name, e.Priority) })
	return r
}

// Step is the next thing to do for a receiver.
type Step struct {
	// Notices are to be sent as one message. There may be none, and are at most 500.
	Notices []Notice
	// Taken is how many of the queued events this step deals with.
	Taken int

	changes changes
}

// Next returns the step to take now, given the events that wait, oldest first.
// Until Done, those events still count as waiting. Call it as events come, and
// every second or so for what falls due with time. If more events wait than are
// given, nothing falls due, since an acknowledgement may be among them.
func (r *Router) Next(now time.Time, queued []Event, more bool) Step {
	r.plan(now)
	if r.route.Group == 0 {
		return r.gather(now, queued, more, 1)
	}
	all := r.gather(now, queued, more, maxNotices)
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
	r.apply(s.changes)
	r.flood.sent(now, len(s.Notices))
}

// EndFlood stops counting what has been sent towards a flood. Call it after
// a backlog, which is no reason to hold back the next alarm.
func (r *Router) EndFlood() { r.flood = flood{window: r.route.Group} }

// plan brings the agenda up to date.
func (r *Router) plan(now time.Time) {
	if now.Before(r.latest) {
		for key := range r.open {
			r.unplanned[key] = true
		}
	}
	r.latest = now
	if len(r.unplanned) == 0 {
		return
	}
	for key := range r.unplanned {
		r.agenda.remove(key)
		if s, ok := r.open[key]; ok {
			s.Since, s.Told = asOf(now, s.Since), asOf(now, s.Told)
			r.open[key] = s
			if kind, at := r.due(s); kind != "" {
				r.agenda.add(key, at)
			}
		}
	}
	r.unplanned = map[string]bool{}
}

// asOf puts a past time on now's clock, so that a clock that is set back cannot put an escalation off.
func asOf(now, t time.Time) time.Time {
	if t.IsZero() {
		return t
	}
	return now.Add(-max(now.Sub(t), 0))
}

// gather returns the longest step that has at most limit notices.
func (r *Router) gather(now time.Time, queued []Event, more bool, limit int) Step {
	s := Step{changes: changes{}}
	for _, e := range queued {
		kind, after, changed := r.take(s.changes, e, now)
		if kind != "" {
			if len(s.Notices) == limit {
				return s
			}
			s.Notices = append(s.Notices, Notice{kind, e})
		}
		if changed {
			s.changes[e.key()] = after
		}
		s.Taken++
	}
	if more {
		return s
	}
	tell := func(key string, a standing) {
		if kind, at := r.due(a); kind != "" && (kind == Raised || !at.After(now)) && len(s.Notices) < limit {
			a.Told = now
			s.changes[key], s.Notices = &a, append(s.Notices, Notice{kind, a.Event})
		}
	}
	taken := slices.Sorted(maps.Keys(s.changes))
	for _, next := range r.agenda.entries {
		if next.at.After(now) || len(s.Notices) == limit {
			break
		}
		if _, changed := s.changes[next.key]; !changed {
			tell(next.key, r.open[next.key])
		}
	}
	for _, key := range taken {
		if a := s.changes[key]; a != nil {
			tell(key, *a)
		}
	}
	return s
}

func (r *Router) follows(e Event) bool { return e.Active && r.route.Matches(e.Name, e.Priority) }

// take returns what to tell of an event at the time now, if anything, and how it leaves its alarm.
func (r *Router) take(pending changes, e Event, now time.Time) (kind Kind, after *standing, changed bool) {
	a, had := r.open[e.key()]
	if p, ok := pending[e.key()]; ok {
		if a, had = (standing{}), p != nil; had {
			a = *p
		}
	}
	if !r.follows(e) {
		if !a.Told.IsZero() && !e.Active && r.route.Cleared {
			kind = Cleared
		}
		return kind, nil, had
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
	return kind, &a, true
}

// due returns what an alarm will be told as if nothing happens to it, and when.
func (r *Router) due(a standing) (Kind, time.Time) {
	switch first := a.Told.IsZero() || a.Told.Before(a.Since); {
	case a.Event.State != alarms.Unacknowledged:
	case a.Told.IsZero() && r.route.After == 0:
		return Raised, a.Since
	case first && r.route.After > 0:
		return Escalated, a.Since.Add(r.route.After)
	case r.route.Repeat > 0:
		return Escalated, a.Told.Add(r.route.Repeat)
	}
	return "", time.Time{}
}
