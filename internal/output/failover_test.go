package output

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/zap"
)

func TestFailoverRestsLongOnlyAfterUselessRounds(t *testing.T) {
	for name, c := range map[string]struct {
		up, delivered, eager bool
		lasts                time.Duration
	}{
		"refused":         {},
		"slow to refuse":  {lasts: time.Minute},
		"dropped at once": {up: true, lasts: time.Second},
		"steady":          {up: true, lasts: time.Minute, eager: true},
		"brief, of use":   {up: true, delivered: true, eager: true},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				const rounds = 10
				ctx, stop := context.WithCancel(t.Context())
				defer stop()
				tracker := NewTracker(zap.NewNop())
				var tried string
				var ended time.Time
				var rest time.Duration
				Failover(ctx, tracker, []string{"a", "b"}, func(_ context.Context, url string) (bool, error) {
					if tried += url; url == "a" {
						rest = time.Since(ended)
					}
					if c.up {
						tracker.Up(url)
					}
					time.Sleep(c.lasts) // on the bubble's clock
					if ended = time.Now(); len(tried) == 2*rounds {
						stop()
					}
					return c.delivered, errors.New("lost")
				})
				if tried != strings.Repeat("ab", rounds) || tracker.Status().Connected {
					t.Errorf("tried %s, and ended as %+v", tried, tracker.Status())
				}
				if c.eager && rest > firstDelay || !c.eager && rest < maxDelay/2 {
					t.Errorf("the last rest was %v", rest)
				}
			})
		})
	}
}
