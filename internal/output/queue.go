package output

import (
	"context"
	"time"

	"rigfloor/internal/record"
)

// Queue is one destination's view of the store. It has a single reader.
type Queue interface {
	// Next blocks until there are records and returns up to limit of the oldest.
	// It returns the same ones again until they are acknowledged.
	Next(ctx context.Context, limit int) ([]*record.Record, error)
	// Ack marks the n oldest records as done with.
	Ack(n int)
	// SetAside keeps a record that the destination refuses. The caller still
	// acknowledges it.
	SetAside(r *record.Record, reason string)
	// Backlog counts the records not yet acknowledged, and dates the oldest.
	Backlog() (count int64, oldest time.Time)
}

// lastLook is how long a stopping destination waits for one more record.
const lastLook = 100 * time.Millisecond

// NextOrLast is q.Next until stop ends. After that it returns only what is
// already queued, and nothing once the queue is empty.
func NextOrLast(stop context.Context, q Queue, limit int) ([]*record.Record, error) {
	if stop.Err() == nil {
		records, err := q.Next(stop, limit)
		if err == nil || stop.Err() == nil {
			return records, err
		}
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(stop), lastLook)
	defer cancel()
	if records, err := q.Next(ctx, limit); err == nil {
		return records, nil
	}
	return nil, nil // whatever is left stays in the store for the next start
}

// Grace returns a context that ends d after stop does, for work that should
// finish if it can.
func Grace(stop context.Context, d time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(stop))
	release := context.AfterFunc(stop, func() {
		Sleep(ctx, d)
		cancel()
	})
	return ctx, func() {
		release()
		cancel()
	}
}
