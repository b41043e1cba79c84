package output

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
)

// failing is a queue whose first reads fail.
type failing struct {
	Queue
	failures int
}

func (q *failing) Next(ctx context.Context, limit int) ([]*record.Record, error) {
	if q.failures--; q.failures >= 0 {
		return nil, errors.New("unreadable")
	}
	return q.Queue.Next(ctx, limit)
}

func TestReader(t *testing.T) {
	// Three records wait. A send takes 400 ms, and is offered two at most.
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		reader   Reader
		failures int
		stopAt   time.Duration
		acks     int // by each send
		refusal  error
		want     []string
		left     int
	}{
		"it waits until the stop":           {stopAt: time.Minute, acks: 2, want: []string{"0s 2", "400ms 1", "1m0s end"}},
		"a stop takes what is queued":       {reader: Reader{Flush: time.Second}, acks: 2, want: []string{"0s 2", "400ms 1", "900ms end"}},
		"without a flush it takes nothing":  {acks: 2, want: []string{"0s end"}, left: 3},
		"the unacknowledged come again":     {reader: Reader{Flush: time.Second}, want: []string{"0s 2", "400ms 2", "800ms 2", "1s end"}, left: 3},
		"a failed send ends it":             {stopAt: time.Minute, refusal: errors.New("no"), want: []string{"0s 2", "400ms end"}, left: 3},
		"a failing store is read again":     {failures: 1, stopAt: 2000 * ms, acks: 2, want: []string{"0s unreadable", "1s 2", "1.4s 1", "2s end"}},
		"a glance comes without any record": {reader: Reader{Glance: 250 * ms}, stopAt: 1500 * ms, acks: 2, want: []string{"0s 2", "400ms 1", "1.05s 0", "1.5s end"}},
	} {
		synctest.Test(t, func(t *testing.T) {
			var got []string
			began, q, r := time.Now(), outputtest.NewQueue(&record.Record{}, &record.Record{}, &record.Record{}), c.reader
			note := func(what string) { got = append(got, time.Since(began).String()+" "+what) }
			r.Queue, r.Limit, r.Unreadable = &failing{q, c.failures}, func() int { return 2 }, func(err error) { note(err.Error()) }
			stop, cancel := context.WithTimeout(t.Context(), c.stopAt)
			defer cancel()
			err := r.Run(stop, func(ctx context.Context, records []*record.Record) error {
				note(fmt.Sprint(len(records)))
				Sleep(ctx, 400*ms)
				q.Ack(min(c.acks, len(records)))
				return c.refusal
			})
			if note("end"); !slices.Equal(got, c.want) || !errors.Is(err, c.refusal) || q.Len() != c.left {
				t.Errorf("%s: got %q, %v and %d left; want %q and %d", name, got, err, q.Len(), c.want, c.left)
			}
		})
	}
}
