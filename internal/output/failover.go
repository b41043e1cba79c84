package output

import (
	"context"
	"time"
)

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
