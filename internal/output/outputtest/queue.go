// Package outputtest helps to test destinations without a store.
package outputtest

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"rigfloor/internal/record"
)

// Queue is an output.Queue in memory.
type Queue struct {
	added chan struct{}

	mu      sync.Mutex
	waiting []*record.Record
	aside   []*record.Record
}

// NewQueue returns a queue that holds records.
func NewQueue(records ...*record.Record) *Queue {
	return &Queue{added: make(chan struct{}, 1), waiting: slices.Clone(records)}
}

// Add appends records.
func (q *Queue) Add(records ...*record.Record) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting = append(q.waiting, records...)
	select {
	case q.added <- struct{}{}:
	default:
	}
}

// Next implements output.Queue.
func (q *Queue) Next(ctx context.Context, limit int) ([]*record.Record, error) {
	for ctx.Err() == nil {
		q.mu.Lock()
		records := slices.Clone(q.waiting[:min(limit, len(q.waiting))])
		q.mu.Unlock()
		if len(records) > 0 {
			return records, nil
		}
		select {
		case <-q.added:
		case <-ctx.Done():
		}
	}
	return nil, ctx.Err()
}

// Ack implements output.Queue.
func (q *Queue) Ack(n int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting = q.waiting[n:]
}

// Skip implements output.Queue.
func (q *Queue) Skip() { q.Ack(q.Len()) }

// SetAside implements output.Queue.
func (q *Queue) SetAside(r *record.Record, _ string) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.aside = append(q.aside, r)
}

// Len returns the number of records not yet acknowledged.
func (q *Queue) Len() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.waiting)
}

// Backlog implements output.Queue.
func (q *Queue) Backlog() (count int64, oldest time.Time) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.waiting) > 0 {
		oldest = q.waiting[0].Time
	}
	return int64(len(q.waiting)), oldest
}

// Empty reports whether every record is acknowledged.
func (q *Queue) Empty() bool { return q.Len() == 0 }

// Aside returns the records that were set aside.
func (q *Queue) Aside() []*record.Record {
	q.mu.Lock()
	defer q.mu.Unlock()
	return slices.Clone(q.aside)
}

// Run starts a destination. The function returned stops it and waits, as the
// end of the test does.
func Run(t testing.TB, run func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { run(ctx) })
	stop = func() {
		cancel()
		running.Wait()
	}
	t.Cleanup(stop)
	return stop
}
