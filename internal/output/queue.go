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
	// Skip marks all that is queued as done with, without reading it. It comes before any Next.
	Skip()
	// SetAside keeps a record that the destination refuses. The caller still
	// acknowledges it.
	SetAside(r *record.Record, reason string)
	// Backlog counts the records not yet acknowledged, and dates the oldest.
	Backlog() (count int64, oldest time.Time)
}

const (
	// lastLook is how long a stopping destination waits for one more record.
	lastLook = 100 * time.Millisecond
	// rereadAfter spaces out the reads of a failing store.
	rereadAfter = time.Second
)

// Reader hands a queue's records to a destination.
type Reader struct {
	Queue Queue
	// Limit says how many records to ask for next.
	Limit func() int
	// Flush is how long after a stop it goes on with what is already queued.
	Flush time.Duration
	// Glance, if set, has send called without records when none come for so long.
	Glance time.Duration
	// Unreadable is told when the store fails. The reader then tries again,
	// since live values and alarms must outlast a failing store.
	Unreadable func(error)
}

// Run calls send with the oldest records, until stop ends or send fails. It
// never moves the cursor: send acknowledges what has arrived, and gets the rest
// again. The context that send gets ends Flush after stop.
func (r Reader) Run(stop context.Context, send func(context.Context, []*record.Record) error) error {
	flush, cancel := Grace(stop, r.Flush)
	defer cancel()
	for stop.Err() == nil {
		records, err := r.next(stop, r.Glance)
		if err != nil {
			r.Unreadable(err)
			Sleep(stop, rereadAfter)
		} else if stop.Err() == nil {
			if err := send(flush, records); err != nil {
				return err
			}
		}
	}
	for r.Flush > 0 && flush.Err() == nil {
		records, _ := r.next(flush, lastLook) // what cannot be read stays for the next start
		if len(records) == 0 {
			break
		}
		if err := send(flush, records); err != nil {
			return err
		}
	}
	return nil
}

// next waits for records, for ever if wait is zero. An end of the wait is no error.
func (r Reader) next(ctx context.Context, wait time.Duration) ([]*record.Record, error) {
	if wait > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, wait)
		defer cancel()
	}
	records, err := r.Queue.Next(ctx, r.Limit())
	if ctx.Err() != nil {
		err = nil
	}
	return records, err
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
