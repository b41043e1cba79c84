package notify

import (
	"errors"
	"time"

	"rigfloor/alarms/notify"
)

const (
	firstRetry = time.Second
	// A receiver that is down is tried often, since an alarm waits. One that
	// refuses is tried less, since wrong logins get an account locked.
	longestRetry        = 10 * time.Second
	longestRefusedRetry = time.Minute
	longestBusy         = 5 * time.Minute

	finalTries = 3
	// patience gives someone time to correct a URL or a password.
	patience = time.Hour
)

// retry paces the attempts at one message.
type retry struct {
	delay        time.Duration
	finals       int
	refusedSince time.Time
}

// after returns the time until the next attempt, or zero to give the message up.
func (r *retry) after(now time.Time, err error) time.Duration {
	longest := longestRetry
	if refusal, ok := errors.AsType[*notify.RefusalError](err); ok {
		if r.refusedSince.IsZero() {
			r.refusedSince = now
		}
		if refusal.Final {
			r.finals++
		}
		if r.finals >= finalTries || now.Sub(r.refusedSince) >= patience {
			*r = retry{}
			return 0
		}
		longest = longestRefusedRetry
	} else {
		r.refusedSince = time.Time{}
	}
	r.delay = min(max(2*r.delay, firstRetry), longest)
	if busy, ok := errors.AsType[*notify.BusyError](err); ok {
		return max(r.delay, min(busy.Wait, longestBusy))
	}
	return r.delay
}
