package report

import (
	"cmp"
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // a small box may have no zone files

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/text/language"
	"rigfloor/internal/text/timespan"
)

const maxPeriod = 366 * 24 * time.Hour

// Period runs from From up to but not including To, both in the report's zone.
type Period struct{ From, To time.Time }

const offsetLayout = " (UTC-07:00)"

// typed writes a time in full, as a request takes it.
func (p Period) typed(t time.Time) string {
	return t.In(p.From.Location()).Format(time.DateTime + offsetLayout)
}

// Stamp writes a time in full.
func (j *job) Stamp(t time.Time) string {
	return j.Date(t) + t.In(j.From.Location()).Format(" "+time.TimeOnly+offsetLayout)
}

// Clock writes a time for a table. It has its offset only where the period has two.
func (j *job) Clock(t time.Time) string {
	layout := " " + time.TimeOnly
	if !j.change().IsZero() {
		layout += " -07:00"
	}
	return j.Date(t) + t.In(j.From.Location()).Format(layout)
}

// Date writes a day. Spanish names the month, since its readers differ on whether that or the day comes first.
func (j *job) Date(t time.Time) string {
	if t = t.In(j.From.Location()); j.lang != language.Spanish {
		return t.Format(time.DateOnly)
	}
	months := strings.Fields(j.lang.Say(phrase.Say("report_months", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")))
	return fmt.Sprintf("%d %s %d", t.Day(), months[t.Month()-1], t.Year())
}

// change returns the first instant of the period at which the clocks change, or zero.
func (p Period) change() time.Time {
	if _, t := p.From.Add(-1).ZoneBounds(); t.Before(p.To) {
		return t
	}
	return time.Time{}
}

// Zone says which clock the times are on.
func (j *job) Zone() string {
	zone := phrase.Say("report_zone", "Times are in {zone}.", j.From.Location().String())
	if j.From.Location() == time.Local {
		zone = phrase.Say("report_local_zone", "Times are in the reporting computer's zone, {zone}.", j.From.Format("MST"))
	}
	s := j.lang.Say(zone)
	if t := j.change(); !t.IsZero() {
		s += " " + j.lang.Say(phrase.Say("report_clocks_change", "The clocks change from UTC{offset} at {time}; the period is {hours} hours long.",
			t.Add(-1).Format("-07:00"), j.Stamp(t), fmt.Sprintf("%.5g", j.To.Sub(j.From).Hours())))
	}
	return s
}

func (q Request) localNow() (time.Time, error) {
	zone, err := alarmlog.ParseZone(q.Zone)
	if err != nil {
		return time.Time{}, badRequest(err)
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
		return p, badRequest(phrase.Say("report_bad_day", "day {day}: write a date such as 2026-03-08, today or yesterday", language.Quote(q.Day)))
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
		return p, badRequest(err)
	}
	p = Period{to.To.Add(-24 * time.Hour), to.To}
	if q.From != "" {
		from, err := timespan.Parse("from", q.From, now)
		if err != nil {
			return p, badRequest(err)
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
		return badRequest(phrase.Say("report_future", "{time} is in the future: it is now {now}", p.typed(p.From), p.typed(now)))
	case p.From.Year() < 1969:
		return badRequest(phrase.Say("report_too_old", "{time} is too long ago: records start in 1970 at the earliest", p.typed(p.From)))
	case !p.From.Before(p.To):
		return badRequest(phrase.Say("report_backwards", "from, {from}, must be before to, {to}", p.typed(p.From), p.typed(p.To)))
	case p.To.Sub(p.From) > maxPeriod:
		return badRequest(phrase.Say("report_too_long", "the period is longer than 366 days: report it in parts"))
	}
	return nil
}
