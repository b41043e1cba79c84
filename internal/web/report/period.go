package report

import (
	"cmp"
	"fmt"
	"time"
	_ "time/tzdata" // a small box may have no zone files

	"rigfloor/internal/text/timespan"
)

const maxPeriod = 366 * 24 * time.Hour

// Period runs from From up to but not including To, both in the report's zone.
type Period struct{ From, To time.Time }

// Stamp writes a time in full.
func (p Period) Stamp(t time.Time) string {
	return t.In(p.From.Location()).Format("2006-01-02 15:04:05 (UTC-07:00)")
}

// Clock writes a time for a table. It has its offset only where the period has two.
func (p Period) Clock(t time.Time) string {
	layout := time.DateTime
	if !p.change().IsZero() {
		layout += " -07:00"
	}
	return t.In(p.From.Location()).Format(layout)
}

// change returns the first instant of the period at which the clocks change, or zero.
func (p Period) change() time.Time {
	if _, t := p.From.Add(-1).ZoneBounds(); t.Before(p.To) {
		return t
	}
	return time.Time{}
}

// Zone says which clock the times are on.
func (p Period) Zone() string {
	name := p.From.Location().String()
	if p.From.Location() == time.Local {
		name = "the reporting computer's zone, " + p.From.Format("MST")
	}
	s := "Times are in " + name + "."
	if t := p.change(); !t.IsZero() {
		s += fmt.Sprintf(" The clocks change from UTC%s at %s; the period is %.5g hours long.",
			t.Add(-1).Format("-07:00"), p.Stamp(t), p.To.Sub(p.From).Hours())
	}
	return s
}

func (q Request) localNow() (time.Time, error) {
	zone, err := time.LoadLocation(cmp.Or(q.Zone, "Local"))
	if err != nil {
		return time.Time{}, badRequest("time zone %q: write a name such as America/Chicago or UTC", q.Zone)
	}
	return q.Now.In(zone), nil
}

func (q Request) day() (Period, error) {
	now, err := q.localNow()
	if err != nil {
		return Period{}, err
	}
	day, ok := timespan.Day(cmp.Or(q.Day, "today"), now)
	p := Period(day)
	if !ok {
		return p, badRequest("day %q: write a date such as 2026-03-08, today or yesterday", q.Day)
	}
	return p, p.check(now)
}

func (q Request) period() (p Period, err error) {
	now, err := q.localNow()
	if err != nil {
		return p, err
	}
	to, err := timespan.Parse("to", cmp.Or(q.To, "now"), now)
	if err != nil {
		return p, badRequest("%v", err)
	}
	p = Period{to.To.Add(-24 * time.Hour), to.To}
	if q.From != "" {
		from, err := timespan.Parse("from", q.From, now)
		if err != nil {
			return p, badRequest("%v", err)
		}
		p.From = from.From
	} else if to.From.Before(to.To) {
		p = Period(to)
	}
	return p, p.check(now)
}

func (p Period) check(now time.Time) error {
	switch {
	case p.From.After(now):
		return badRequest("%s is in the future: it is now %s", p.Stamp(p.From), p.Stamp(now))
	case p.From.Year() < 1969:
		return badRequest("%s is too long ago: records start in 1970 at the earliest", p.Stamp(p.From))
	case !p.From.Before(p.To):
		return badRequest("from, %s, must be before to, %s", p.Stamp(p.From), p.Stamp(p.To))
	case p.To.Sub(p.From) > maxPeriod:
		return badRequest("the period is longer than 366 days: report it in parts")
	}
	return nil
}
