package notify

import (
	"slices"
	"time"

	"rigfloor/alarms"
)

const (
	// floodSize is the most notices in one window that are sent one by one.
	floodSize = 10
	// maxNotices is the most in one message.
	maxNotices = 500
)

// flood paces the messages to one receiver.
type flood struct {
	window  time.Duration
	recent  []time.Time // when each notice of the last window was sent
	holding bool
}

type pace uint8

const (
	singly pace = iota
	together
	hold
)

func (f *flood) judge(now time.Time, waiting []Notice) pace {
	f.recent = slices.DeleteFunc(f.recent, func(t time.Time) bool { return now.Sub(t) >= f.window || t.After(now) })
	critical := slices.ContainsFunc(waiting, func(n Notice) bool { return n.urgency() == alarms.Critical })
	switch {
	case len(waiting) == maxNotices:
		return together
	case len(waiting) == 0:
		f.holding = false
		return together
	case !critical && (len(f.recent) >= floodSize || f.holding && len(f.recent) > 0):
		f.holding = true
		return hold
	case f.holding || len(f.recent)+len(waiting) > floodSize:
		return together
	}
	return singly
}

func (f *flood) sent(now time.Time, notices int) {
	if f.window == 0 {
		return
	}
	for range min(notices, floodSize) {
		f.recent, f.holding = append(f.recent, now), false
	}
}
