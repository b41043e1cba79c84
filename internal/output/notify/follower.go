package notify

import (
	"context"
	"time"

	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

const (
	batch = 500
	// recount is how often an idle follower looks whether what was left has been lost.
	recount = 5 * time.Second
	// lastWord is how long a stopping receiver waits for the store.
	lastWord = 300 * time.Millisecond
)

// page is the oldest records past the cursor.
type page struct {
	records []*record.Record
	last    bool // the store holds no more
}

// ack moves the cursor. A prompt one is committed at once, so that a crash repeats little.
type ack struct {
	records int
	prompt  bool
}

// follower makes every call that can wait for the store, so that the receiver makes none.
// It offers a page once all of the one before has been acknowledged.
type follower struct {
	pages  chan page
	acks   chan ack
	ended  chan struct{}
	cancel func()
}

// follow starts a follower, which first waits for the one before it.
func (r *Receiver) follow(ctx context.Context) *follower {
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	f := &follower{pages: make(chan page), acks: make(chan ack, batch), ended: make(chan struct{}), cancel: cancel}
	previous := r.followed
	r.followed = f.ended
	offer := func(records []*record.Record) {
		backlog, _ := r.queue.Backlog()
		select {
		case f.pages <- page{records, backlog <= int64(len(records))}:
		case <-ctx.Done():
		}
		for left := len(records); left > 0; {
			a, open := <-f.acks
			if !open {
				break
			}
			r.queue.Ack(a.records)
			if left -= a.records; a.prompt && ctx.Err() == nil {
				r.kept.commit()
			}
		}
	}
	go func() {
		defer close(f.ended)
		if previous != nil {
			<-previous
		}
		offer(nil)
		reader := output.Reader{Queue: r.queue, Limit: func() int { return batch }, Glance: recount, Unreadable: r.tracker.Unreadable}
		_ = reader.Run(ctx, func(_ context.Context, records []*record.Record) error {
			offer(records)
			return nil // and so Run never fails
		})
	}()
	return f
}

// stop lets the acknowledgements through, but does not wait for a store that hangs.
func (f *follower) stop(patience <-chan struct{}) {
	f.cancel()
	close(f.acks)
	select {
	case <-f.ended:
	case <-patience:
	}
}
