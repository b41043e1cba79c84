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

	// A new alarm cuts a wait short, down to these.
	hurriedRetry        = 500 * time.Millisecond
	hurriedRefusedRetry = 10 * time.Second

	finalTries = 3
	// patience gives someone time to correct a URL or a password.
	patience = time.Hour
)

// pause is the wait after a failed attempt.
type pause struct {
	until   time.Time
	hurried time.Time // its end if an alarm has come after since
	since   time.Time
}

func (p pause) end(lastAlarm time.Time) time.Time {
	if lastAlarm.After(p.since) {
		return p.hurried
	}
	return p.until
}

// retry paces the attempts at one message.
type retry struct {
	first        time.Time
	delay        time.Duration
	finals       int
	refusedSince time.Time
}

func isFinal(err error) bool {
	refusal, ok := errors.AsType[*notify.RefusalError](err)
	return ok && refusal.Final
}

// after returns the pause that follows a failed attempt, or false to give the message up.
func (r *retry) after(began, now time.Time, err error) (pause, bool) {
	if r.first.IsZero() {
		r.first = began
	}
	longest, least, since := longestRetry, hurriedRetry, began
	if refusal, ok := errors.AsType[*notify.RefusalError](err); ok {
		if r.refusedSince.IsZero() {
			r.refusedSince = began
		}
		if longest = longestRefusedRetry; refusal.Final {
			r.finals, since = r.finals+1, r.first // the alarm behind it may well be taken
		} else {
			least = hurriedRefusedRetry
		}
		if r.finals >= finalTries || now.Sub(r.refusedSince) >= patience {
			*r = retry{}
			return pause{}, false
		}
	} else {
		r.refusedSince = time.Time{}
	}
	r.delay = min(max(2*r.delay, firstRetry), longest)
	wait := r.delay
	if busy, ok := errors.AsType[*notify.BusyError](err); ok {
		asked := min(busy.Wait, longestBusy)
		wait, least = max(wait, asked), max(least, asked)
	}
	return pause{until: now.Add(wait), hurried: now.Add(min(wait, least)), since: since}, true
}
