package mqtt

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/record"
)

// Without a throttle, samples queue up to these limits. Past either, only the
// latest of each name is kept.
const (
	maxLiveQueue = 8192
	maxLiveWait  = 2 * time.Second
)

// liveValues holds the samples that wait to be published.
type liveValues struct {
	interval time.Duration
	wake     chan struct{}
	dropped  atomic.Int64

	// The sender's scratch space.
	payload []byte
	batch   mqttconn.Batch

	mu sync.Mutex
	// Without a throttle.
	queue  []*record.Record
	queued time.Time // when the first was
	// With one, a slot is idle, ready or resting. All rest equally long, so
	// resting stays in order of due time.
	slots          map[string]*liveSlot
	ready, resting []*liveSlot
}

type liveSlot struct {
	latest *record.Record // not yet sent
	due    time.Time
	busy   bool // ready or resting
}

func newLiveValues(interval time.Duration) *liveValues {
	return &liveValues{interval: interval, wake: make(chan struct{}, 1), slots: map[string]*liveSlot{}}
}

func (l *liveValues) put(r *record.Record) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.interval <= 0 {
		l.enqueue(r)
		return
	}
	s := l.slots[r.Name]
	if s == nil {
		s = &liveSlot{}
		l.slots[r.Name] = s
	}
	switch now := time.Now(); {
	case !s.busy:
		s.busy, s.due = true, now
		l.ready = append(l.ready, s)
		output.Signal(l.wake)
	case s.latest != nil && now.Sub(s.due) >= l.interval: // it missed its turn
		s.due = now
		l.dropped.Add(1)
	}
	s.latest = r
}

func (l *liveValues) enqueue(r *record.Record) {
	if len(l.queue) == 0 {
		l.queued = time.Now()
	}
	if l.queue = append(l.queue, r); len(l.queue)%maxLiveQueue == 0 {
		l.keepLatest()
	}
	output.Signal(l.wake)
}

func (l *liveValues) keepLatest() {
	last := map[string]int{}
	for i, r := range l.queue {
		last[r.Name] = i
	}
	kept := make([]*record.Record, 0, len(last))
	for i, r := range l.queue {
		if last[r.Name] == i {
			kept = append(kept, r)
		}
	}
	l.dropped.Add(int64(len(l.queue) - len(kept)))
	l.queue = kept
}

// take returns the samples that are due at now, and when more may be. That
// time is zero if none can be before the next wake.
func (l *liveValues) take(now time.Time) (due []*record.Record, next time.Time) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.queue) > 0 && now.Sub(l.queued) > maxLiveWait {
		l.keepLatest()
	}
	due, l.queue = l.queue, nil
	for len(l.resting) > 0 && !l.resting[0].due.After(now) {
		s := l.resting[0]
		l.resting = l.resting[1:]
		if s.busy = s.latest != nil; s.busy {
			l.ready = append(l.ready, s)
		}
	}
	for _, s := range l.ready {
		due = append(due, s.latest)
		s.latest, s.due = nil, now.Add(l.interval)
	}
	l.resting = append(l.resting, l.ready...)
	l.ready = slices.Delete(l.ready, 0, len(l.ready))
	if len(l.resting) > 0 {
		next = l.resting[0].due
	}
	return due, next
}

// sendLive publishes samples until the context ends, and then the last ones.
func (p *Publisher) sendLive(until context.Context, c *mqttconn.Conn) error {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for c.Context().Err() == nil {
		now, last := time.Now(), until.Err() != nil
		if last {
			now = now.Add(p.live.interval) // makes every name due
		}
		due, next := p.live.take(now)
		if err := p.publishLive(c, due); err != nil || last {
			return err
		}
		if !next.IsZero() {
			timer.Reset(time.Until(next))
		}
		select {
		case <-p.live.wake:
		case <-timer.C:
		case <-until.Done():
		}
	}
	return nil
}

func (p *Publisher) publishLive(c *mqttconn.Conn, due []*record.Record) error {
	l := p.live
	for i, r := range due {
		topic, err := p.topics.join(r.Name, "live")
		if err == nil {
			l.payload = r.AppendJSON(l.payload[:0])
			err = l.batch.Add(topic, l.payload)
		}
		if err != nil {
			l.dropped.Add(1)
			p.tracker.Warn("live value not published", err)
		}
		if rest := len(due) - i - 1; rest == 0 || l.batch.Full() {
			unsent := l.batch.Len() + rest
			if err := c.Send(&l.batch); err != nil {
				l.dropped.Add(int64(unsent))
				return err
			}
		}
	}
	return nil
}
