package output

import (
	"context"
	"math/rand/v2"
	"time"
)

// The cap is low because an attempt is cheap and an alarm may be waiting.
const (
	firstDelay = 100 * time.Millisecond
	maxDelay   = 3 * time.Second
)

// Backoff spaces out attempts. The zero value is ready.
type Backoff struct{ ceiling time.Duration }

// Next returns the time to wait before the next attempt. It is jittered, so
// that a fleet does not return to a restarted server all at once.
func (b *Backoff) Next() time.Duration {
	b.ceiling = min(max(2*b.ceiling, firstDelay), maxDelay)
	return b.ceiling - rand.N(b.ceiling/4)
}

// Reset follows a success.
func (b *Backoff) Reset() { b.ceiling = 0 }

// Sleep waits for d, or until ctx ends.
func Sleep(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}

// Signal wakes a sender without waiting for it.
func Signal(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

// steadyAfter tells a connection that worked from one in a loop.
const steadyAfter = 5 * time.Second

// Attempt uses one server for as long as it lasts, telling the tracker once it
// is up. It reports whether the server acknowledged any record.
type Attempt func(stop context.Context, url string) (delivered bool, err error)

// Failover tries each URL in turn until ctx ends, and backs off between rounds.
func Failover(ctx context.Context, t *Tracker, urls []string, attempt Attempt) {
	var backoff Backoff
	for ctx.Err() == nil {
		for _, url := range urls {
			delivered, err := attempt(ctx, url)
			if ctx.Err() != nil {
				break
			}
			if s := t.Status(); delivered || s.Connected && time.Since(s.Since) > steadyAfter {
				backoff.Reset()
			}
			t.Down(err)
		}
		Sleep(ctx, backoff.Next())
	}
	t.Down(nil)
}
