package notify

import (
	"cmp"
	"slices"
	"sort"
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor/board"
)

const (
	// storePatience is how long the store has to supply what was missed, before the present goes first.
	storePatience = 500 * time.Millisecond
	// newsPatience is how long a new alarm waits behind a long backlog.
	newsPatience = 750 * time.Millisecond
	// overdue is the wait that turns an event into backlog.
	overdue = 2 * time.Second
	// shortBacklog is the most messages that keep their order whatever they take.
	shortBacklog = 20
)

// lane is a router with its attempts. The main lane takes every event in
// order, and alone moves the cursor. While it is late, an express lane takes
// the newest events ahead of it, and minds the escalations.
type lane struct {
	*notify.Router
	retry   retry
	holding bool // a flood is being gathered
	next    int  // of the express lane: its place among those that wait
}

// early holds the ids that the express lane has sent, by alarm.
type early map[board.Key][]string

func keyOf(e notify.Event) board.Key { return board.Key{Name: e.Name, Alarm: e.Alarm} }

func (e early) add(notices []notify.Notice) {
	for _, n := range notices {
		if ids := e[keyOf(n.Event)]; n.Kind != notify.Escalated {
			e[keyOf(n.Event)] = append(ids[max(0, len(ids)-maxWaiting):], n.ID)
		}
	}
}

// unsent leaves out what was sent early, unless something older about the same
// alarm has followed it. The receiver's last word on an alarm must be the newest.
func (e early) unsent(notices []notify.Notice) []notify.Notice {
	if len(e) == 0 {
		return notices
	}
	restated := map[board.Key]bool{}
	return slices.DeleteFunc(slices.Clone(notices), func(n notify.Notice) bool {
		key := keyOf(n.Event)
		restated[key] = restated[key] || n.Kind == notify.Escalated || !slices.Contains(e[key], n.ID)
		return !restated[key]
	})
}

// steer opens, moves or closes the express lane.
func (r *Receiver) steer(now time.Time) {
	if r.unsure && r.level() {
		r.unsure = false
		r.missed = r.differences(r.main.Router, 0)
	}
	if r.express != nil && r.express.next == 0 && r.level() {
		r.main.Merge(r.express.Router)
		r.express = nil
	}
	if r.express == nil && r.level() && len(r.waiting) == 0 {
		clear(r.early)
	}
	stalled := r.behind() && len(r.missed) == 0 && now.Sub(r.supplied) >= storePatience
	if r.express == nil && stalled {
		r.overtake(0, stalled)
	} else if r.express != nil && r.adrift {
		r.overtake(r.express.next, stalled)
	}
	if i, ok := r.delayedNews(now); ok {
		r.overtake(i, stalled)
	}
}

// differences makes a router forget the alarms that no longer exist. It returns the others
// that the router has in another state than they had before the event that waits at i.
func (r *Receiver) differences(router *notify.Router, i int) (events []notify.Event) {
	then := r.before(r.arrivals[i:])
	router.Retain(func(e notify.Event) bool { return then[keyOf(e)].Record != nil })
	for _, s := range then {
		if e := s.event(); !router.Knows(e) {
			events = append(events, e)
		}
	}
	slices.SortFunc(events, func(a, b notify.Event) int {
		return cmp.Or(a.Time.Compare(b.Time), strings.Compare(a.Name, b.Name), strings.Compare(a.Alarm, b.Alarm))
	})
	return events
}

// overtake puts the express lane at the event that waits at i. The alarms that changed in
// what it passes over are left to the main lane, unless the store has that stalled.
func (r *Receiver) overtake(i int, stalled bool) {
	if r.express == nil {
		r.express = &lane{Router: notify.NewRouter(r.route, r.main.Memory())}
	}
	r.express.next, r.adrift = i, false
	left := map[board.Key]bool{}
	for _, e := range r.differences(r.express.Router, i) {
		if left[keyOf(e)] = !stalled; stalled {
			r.express.Learn(e)
		}
	}
	r.express.Retain(func(e notify.Event) bool { return !left[keyOf(e)] })
}

// isNews reports whether the receiver is to hear of an event at once, as an alarm.
func (r *Receiver) isNews(e notify.Event) bool {
	return r.route.After == 0 && e.State == alarms.Unacknowledged && r.route.Matches(e.Name, e.Priority)
}

// delayedNews finds the first alarm that came after a long backlog, and would be late behind it.
func (r *Receiver) delayedNews(now time.Time) (int, bool) {
	lead, missed, unknown := cmp.Or(r.express, r.main), 0, false
	if r.express == nil {
		missed, unknown = len(r.missed), r.behind()
	}
	if lead.holding || lead.next == len(r.waiting) {
		return 0, false
	}
	since := r.failed
	if first := r.arrivals[lead.next].at; missed == 0 && !unknown && first.After(since) {
		since = first.Add(overdue)
	}
	long := shortBacklog
	if r.route.Group > 0 {
		long = batch // which is one message
	}
	fresh := max(lead.next, sort.Search(len(r.arrivals), func(i int) bool { return r.arrivals[i].at.After(since) }))
	i := slices.IndexFunc(r.waiting[fresh:], r.isNews)
	if i < 0 {
		return 0, false
	}
	i += fresh
	return i, (unknown || missed+i-lead.next > long) && now.Sub(r.arrivals[i].at)+r.took >= newsPatience
}
