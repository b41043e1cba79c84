package alarmlog

import (
	"context"
	"slices"
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

const (
	// maxMeasured bounds the events that are read for one set of figures.
	maxMeasured = 250_000
	// lookBack is how far before a period the start of a stale alarm is sought.
	lookBack = 31 * 24 * time.Hour
)

// Stats measures a period, or as much of its end as maxMeasured allows. present is the state of
// the alarms that now exist: only they can be stale, and one may have stood since before lookBack.
func Stats(ctx context.Context, h Store, present []board.Alarm, from, to time.Time) (Figures, error) {
	start, err := h.Reach(ctx, Filter{From: from.Add(-lookBack), To: to}.query(), maxMeasured)
	if err != nil {
		return Figures{}, err
	}
	truncated := start.After(from)
	if truncated {
		from = start
	}
	meter, exists := alarms.NewMeter(from, to), map[string]bool{}
	for _, a := range present {
		e := eventOf(a.Time, a.Name, a.Alarm, a.State)
		if exists[e.Tag] = true; e.Time.Before(start) {
			meter.Add(e)
		}
	}
	add := func(r *record.Record) error {
		meter.Add(eventOf(r.Time.UTC(), r.Name, r.Alarm, board.StateField.Of(r)))
		return nil
	}
	for _, name := range suspects(present, to) {
		if _, err := h.Scan(ctx, record.Alarm, name, start, from, add); err != nil {
			return Figures{}, err
		}
	}
	if _, err := h.Scan(ctx, record.Alarm, "", from, to, add); err != nil {
		return Figures{}, err
	}
	p := meter.Performance()
	s := Figures{
		From: from.UTC(), To: to.UTC(), Truncated: truncated, Alarms: p.Alarms, Per10Min: p.Per10Min, Peak10Min: p.Peak10Min,
		Floods: []Flood{}, Chattering: counts(p.Chattering), Stale: []StaleAlarm{}, Frequent: counts(p.Frequent),
	}
	for _, f := range p.Floods {
		s.Floods = append(s.Floods, Flood(f))
	}
	for _, a := range p.Stale {
		if name, alarm, _ := strings.Cut(a.Tag, "/"); exists[a.Tag] {
			s.Stale = append(s.Stale, StaleAlarm{Name: name, Alarm: alarm, Since: a.Since})
		}
	}
	return s, nil
}

// suspects returns the names whose alarms may have stood at a time. Only their
// earlier events need be unpacked. In place of many it returns "", which is all.
func suspects(present []board.Alarm, at time.Time) (names []string) {
	const most = 4 // each costs a pass over the index
	for _, a := range present {
		standing := a.State == alarms.Unacknowledged.String() || a.State == alarms.Acknowledged.String()
		if (standing || !a.Time.Before(at)) && !slices.Contains(names, a.Name) {
			if names = append(names, a.Name); len(names) > most {
				return []string{""}
			}
		}
	}
	return names
}

func eventOf(t time.Time, name, alarm, state string) alarms.Event {
	e := alarms.Event{Time: t, Tag: name + "/" + alarm}
	_ = e.State.UnmarshalText([]byte(state)) // an unknown one stays normal
	return e
}

func counts(all []alarms.Tally) []AlarmCount {
	named := make([]AlarmCount, len(all))
	for i, c := range all {
		name, alarm, _ := strings.Cut(c.Tag, "/")
		named[i] = AlarmCount{Name: name, Alarm: alarm, Count: c.Count}
	}
	return named
}

// Figures are the performance figures of a period.
type Figures struct {
	From       time.Time    `json:"from"`
	To         time.Time    `json:"to"`
	Alarms     int          `json:"alarms"`
	Per10Min   float64      `json:"per_10_min"`
	Peak10Min  int          `json:"peak_10_min"`
	Floods     []Flood      `json:"floods"`
	Chattering []AlarmCount `json:"chattering"`
	Stale      []StaleAlarm `json:"stale"`
	Frequent   []AlarmCount `json:"most_frequent"`
	// Truncated says that From is later than was asked, because the period had too many events.
	Truncated bool `json:"truncated,omitempty"`
}

// Flood is a run of more alarms than an operator can handle.
type Flood struct {
	Start  time.Time `json:"start"`
	End    time.Time `json:"end"`
	Alarms int       `json:"alarms"`
}

// AlarmCount is a number of occurrences of one alarm.
type AlarmCount struct {
	Name  string `json:"name"`
	Alarm string `json:"alarm"`
	Count int    `json:"count"`
}

// StaleAlarm has stood for over a day.
type StaleAlarm struct {
	Name  string    `json:"name"`
	Alarm string    `json:"alarm"`
	Since time.Time `json:"since"`
}
