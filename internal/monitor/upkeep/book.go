// Package upkeep counts an asset's running hours and strokes, and says which
// services are due.
package upkeep

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// Plan is the services that an asset needs.
type Plan struct {
	Items []Item
	// Installed is zero if it is not known.
	Installed time.Time
}

// Item is one service. Exactly one of its intervals is set.
type Item struct {
	Name, Task string
	Months     int           // recurs by the calendar
	Running    time.Duration // recurs by running time
	After      time.Duration // once, this long after installation
}

// settledIn is how long after installation a unit that is seen for the first
// time is taken to have had its retightening.
const settledIn = 60 * 24 * time.Hour

// earliest guards against a box that starts in 1970.
var earliest = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)

// ErrNoItem means that a plan has no such service.
var ErrNoItem = errors.New("no such service")

// Book is an asset's counts and service history. It is stored as JSON.
type Book struct {
	FirstSeen time.Time       `json:"first_seen,omitzero"`
	Running   time.Duration   `json:"running_ns"`
	Strokes   int64           `json:"strokes"`
	Done      map[string]Done `json:"done,omitempty"` // by item
}

// Done is the last time that a service was done.
type Done struct {
	Time    time.Time     `json:"time"`
	By      string        `json:"by"`
	Running time.Duration `json:"running_ns"`
}

// Notice is the state of one service.
type Notice struct {
	Item string `json:"item"`
	Task string `json:"task"`
	Due  bool   `json:"due"`
	// It falls due at a date, or at a count of running hours.
	DueAt    time.Time `json:"due_at,omitzero"`
	DueHours float64   `json:"due_running_h,omitzero"`
	DoneAt   time.Time `json:"done_at,omitzero"`
	DoneBy   string    `json:"done_by,omitempty"`
}

// Open starts the calendar of a new book, once the clock can be believed.
// It reports whether the book changed.
func (b *Book) Open(now time.Time) bool {
	if !b.FirstSeen.IsZero() || now.Before(earliest) {
		return false
	}
	b.FirstSeen = now.UTC()
	return true
}

// Notices returns the services that lie ahead or are due.
func (b *Book) Notices(p Plan, now time.Time) []Notice {
	notices := []Notice{}
	for _, item := range p.Items {
		done, wasDone := b.Done[item.Name]
		n := Notice{Item: item.Name, Task: item.Task, DoneAt: done.Time, DoneBy: done.By}
		switch {
		case item.Running > 0:
			n.DueHours, n.Due = (done.Running + item.Running).Hours(), b.Running >= done.Running+item.Running
		case b.FirstSeen.IsZero():
			continue
		case item.Months > 0:
			n.DueAt = b.countedFrom(p, done).AddDate(0, item.Months, 0)
		case p.Installed.IsZero() || b.FirstSeen.Sub(p.Installed) > settledIn || wasDone && !done.Time.Before(p.Installed):
			continue
		default:
			n.DueAt = p.Installed.Add(item.After)
		}
		n.Due = n.Due || !n.DueAt.IsZero() && !now.Before(n.DueAt)
		notices = append(notices, n)
	}
	return notices
}

func (b *Book) countedFrom(p Plan, done Done) time.Time {
	switch {
	case done.Time.After(p.Installed):
		return done.Time
	case !p.Installed.IsZero():
		return p.Installed
	}
	return b.FirstSeen
}

// MarkDone records a service.
func (b *Book) MarkDone(p Plan, item, by string, now time.Time) error {
	var names []string
	for _, i := range p.Items {
		if names = append(names, i.Name); i.Name != item {
			continue
		}
		if b.Done == nil {
			b.Done = map[string]Done{}
		}
		b.Done[item] = Done{Time: now.UTC(), By: by, Running: b.Running}
		return nil
	}
	return fmt.Errorf("%w %q; there are %s", ErrNoItem, item, strings.Join(names, ", "))
}
