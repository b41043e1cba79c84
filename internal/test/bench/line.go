//go:build linux

package main

import (
	"slices"
	"sync"
	"time"

	"rigfloor/internal/sim"
	"rigfloor/internal/test/peertest"
)

// fastBaud is the rate of every line but those of the wire measure.
const fastBaud = 115200

// period includes from and not to.
type period struct{ from, to time.Time }

func (p period) has(t time.Time) bool { return !t.Before(p.from) && t.Before(p.to) }
func (p period) seconds() float64     { return p.to.Sub(p.from).Seconds() }

// hold waits, and returns the period that it waited.
func (t *trial) hold(d time.Duration) period {
	from := time.Now()
	t.sleep(d)
	return period{from, time.Now()}
}

// line is a paced line that remembers its transactions.
type line struct {
	sim.PacedLine
	port    string
	mu      sync.Mutex
	replies []sim.Reply
}

func startLine(t *trial, paced sim.PacedLine) *line {
	l := &line{PacedLine: paced}
	l.Replied = func(r sim.Reply) {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.replies = append(l.replies, r)
	}
	var err error
	l.port, err = l.Serve(t.ctx)
	t.must(err)
	return l
}

// all returns the transactions so far, which are not to be changed.
func (l *line) all() []sim.Reply {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clip(l.replies)
}

func (l *line) during(p period) (replies []sim.Reply) {
	for _, r := range l.all() {
		if p.has(r.Ended) {
			replies = append(replies, r)
		}
	}
	return replies
}

// awaitPolls waits until a master is polling.
func (l *line) awaitPolls(master *peertest.Process) {
	master.Await("the first polls", func() bool { return len(l.all()) >= 2 })
}
