package upkeep

import (
	"cmp"
	"time"

	"rigfloor/internal/config"
)

// settledIn is how long after installation a unit that is seen for the first
// time is taken to have had its retightening.
const settledIn = 60 * config.Day

// Status is an asset's counts and services.
type Status struct {
	Name    string  `json:"name"`
	Running float64 `json:"running_h"`
	Strokes int64   `json:"strokes"`
	// Services lie ahead or are due. Done were done, and have no next date.
	Services []Notice `json:"services"`
	Done     []Notice `json:"done"`
}

// Notice is the state of one service.
type Notice struct {
	Item string `json:"item"`
	Task string `json:"task"`
	Due  bool   `json:"due"`
	// It falls due at a date, or at a count of running hours.
	DueAt time.Time `json:"due_at,omitzero"`
	// DueOn is the day of DueAt in the site's calendar, where that comes from the date of installation.
	DueOn    string    `json:"due_on,omitempty"`
	DueHours float64   `json:"due_running_h,omitzero"`
	DoneAt   time.Time `json:"done_at,omitzero"`
	DoneBy   string    `json:"done_by,omitempty"`
	CanUndo  bool      `json:"can_undo"`
}

// Status returns the services as they stand at the book's time.
func (b *Book) Status(name string, p Plan) Status {
	s := Status{Name: name, Running: b.Running.Hours(), Strokes: b.Strokes, Services: []Notice{}, Done: []Notice{}}
	for _, item := range p.Items {
		done, wasDone := b.Done[item.Name]
		n := Notice{Item: item.Name, Task: item.Task, DoneAt: done.Time, DoneBy: done.By}
		_, n.CanUndo = b.Replaced[item.Name]
		if b.schedule(&n, p, item, done) {
			s.Services = append(s.Services, n)
		} else if wasDone {
			s.Done = append(s.Done, n)
		}
	}
	return s
}

// schedule says when a service next falls due, and reports whether it does.
func (b *Book) schedule(n *Notice, p Plan, item Item, done Done) bool {
	zone := cmp.Or(p.Zone, time.Local)
	counts := !done.Time.IsZero() && (done.For.Equal(p.Installed) || !done.Time.Before(p.Installed))
	switch {
	case item.Running > 0:
		n.DueHours, n.Due = (done.Running + item.Running).Hours(), b.Running >= done.Running+item.Running
		return true
	case b.FirstSeen.IsZero():
		return false
	case item.Months > 0 && counts:
		n.DueAt = item.after(done.Time.In(zone)).UTC()
	case item.Months > 0 && p.Installed.IsZero():
		n.DueAt = item.after(b.FirstSeen.In(zone)).UTC()
	case item.Months == 0 && (p.Installed.IsZero() || b.FirstSeen.Sub(p.Installed) > settledIn || counts):
		return false
	default:
		due := item.after(p.Installed.In(zone))
		n.DueAt, n.DueOn = due.UTC(), due.Format(time.DateOnly)
	}
	n.Due = !b.Clock.Before(n.DueAt)
	return true
}

// after returns the end of the item's interval by the calendar of t's zone. A month that is too short gives its last day.
func (i Item) after(t time.Time) time.Time {
	year, month, day := t.Date()
	month += time.Month(i.Months)
	day = min(day, time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()) + int(i.After/config.Day)
	due := time.Date(year, month, day, t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), t.Location())
	if due.Hour() > t.Hour()+12 {
		due = due.Add(time.Hour) // the clocks skip that midnight
	}
	return due.Add(i.After % config.Day)
}
