package notify

import (
	"maps"
	"time"

	"rigfloor/alarms/notify"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

// maxUnconfirmed bounds the ids that are remembered. It is more than a failing store keeps events.
const maxUnconfirmed = 1 << 16

// progress is how far an event has come. The zero value is one that the line does not know.
type progress uint8

const (
	fetched     progress = iota + 1 // it was missed, and the store has supplied it
	direct                          // it came from the board, and waits
	matched                         // it waits, and the store has shown it too
	unconfirmed                     // it is done with, and the store has yet to show it
)

// line joins the two paths into one order, in which each event comes once.
// The missed events, which only the store has, go before those that wait.
// A receiver that a reload replaces hands its line on.
type line struct {
	*inbox
	missed   []notify.Event
	waiting  []notify.Event
	arrivals []arrival // of those that wait

	progress map[string]progress // by id
	done     []string            // the unconfirmed, oldest first
	page     []*record.Record    // what the store has shown, and the cursor cannot pass yet
	passed   int                 // records to acknowledge

	unread  bool // the store may hold events from before the start
	gap     bool // the store has events that memory had no room for
	history bool // whatever only the store has is from before the receiver's time

	failed   time.Time // when the last attempt that found the receiver away began
	early    early
	followed <-chan struct{} // closed once the last follower has ended
}

// behind reports whether events that the store has yet to supply come before those that wait.
func (l *line) behind() bool { return l.unread || l.gap }

// level reports whether those that wait are next.
func (l *line) level() bool { return !l.behind() && len(l.missed) == 0 }

// reread starts again at the cursor.
func (l *line) reread() {
	maps.DeleteFunc(l.progress, func(_ string, p progress) bool { return p == fetched })
	for _, e := range l.waiting {
		l.progress[e.ID] = direct
	}
	l.missed, l.page, l.passed, l.unread = nil, nil, 0, true
}

// admit adds what has come from the board, and returns how many that waited have made room.
func (l *line) admit(p post) (dropped int) {
	if dropped = max(0, len(l.waiting)+len(p.arrivals)-maxWaiting); p.overflowed {
		dropped, l.gap = len(l.waiting), true
	}
	for _, e := range l.waiting[:dropped] {
		if l.progress[e.ID] == matched {
			l.progress[e.ID], l.missed = fetched, append(l.missed, e)
		} else {
			delete(l.progress, e.ID)
			l.gap = true
		}
	}
	l.history = l.history && !l.gap
	l.waiting, l.arrivals = l.waiting[dropped:], append(l.arrivals[dropped:], p.arrivals...)
	for _, a := range p.arrivals {
		l.waiting, l.progress[a.ID] = append(l.waiting, a.event()), direct
	}
	return dropped
}

// read takes the store's next records. Whatever came from the board before them must have been admitted.
func (l *line) read(p page) {
	for _, r := range p.records {
		if r.Kind != record.Alarm {
			continue
		}
		switch l.progress[r.ID] {
		case direct:
			l.progress[r.ID] = matched
			l.unread, l.gap, l.history = false, false, false
		case unconfirmed:
			l.history = false
		case fetched, matched:
		default:
			if !l.history {
				l.progress[r.ID], l.missed = fetched, append(l.missed, output.EventOf(r))
			}
		}
	}
	l.page, l.unread = append(l.page, p.records...), l.unread && !p.last
	l.pass()
}

// finish is done with the next n events.
func (l *line) finish(n int) {
	if len(l.missed) > 0 {
		for _, e := range l.missed[:n] {
			if l.progress[e.ID] == fetched {
				delete(l.progress, e.ID)
			}
		}
		l.missed = l.missed[n:]
	} else {
		for _, e := range l.waiting[:n] {
			l.progress[e.ID], l.done = unconfirmed, append(l.done, e.ID)
		}
		l.waiting, l.arrivals = l.waiting[n:], l.arrivals[n:]
	}
	for len(l.done) > maxUnconfirmed {
		l.forgetOldest()
	}
	l.pass()
}

// pass moves over the records that are done with.
func (l *line) pass() {
	for ; len(l.page) > 0; l.page, l.passed = l.page[1:], l.passed+1 {
		id := l.page[0].ID
		for l.progress[id] == unconfirmed { // the store has lost any that are older
			l.forgetOldest()
		}
		if l.progress[id] != 0 {
			return
		}
	}
}

func (l *line) forgetOldest() {
	delete(l.progress, l.done[0])
	l.done = l.done[1:]
}
