// Package alarmlog reads the stored history of alarms: its events, and the
// performance figures that they give.
package alarmlog

import (
	"context"
	"slices"
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

const (
	// page bounds the whole records that are in memory at once.
	page = 2000
	// lookBack is how far before a period the start of a stale alarm is sought.
	lookBack = 31 * 24 * time.Hour
)

// History is the store.
type History interface {
	History(context.Context, store.Query) ([]*record.Record, error)
}

// Events returns the newest events of a period, oldest first.
func Events(ctx context.Context, h History, from, to time.Time, limit int) ([]board.Alarm, error) {
	records, err := h.History(ctx, store.Query{Kind: record.Alarm, From: from, To: to, Limit: limit, Newest: true})
	events := make([]board.Alarm, 0, len(records))
	for _, r := range slices.Backward(records) {
		events = append(events, board.AlarmOf(r))
	}
	return events, err
}

// Stats measures a period. present is the state of the alarms that now exist:
// only they can be stale, and one may have stood since before lookBack.
func Stats(ctx context.Context, h History, present []board.Alarm, from, to time.Time) (Figures, error) {
	start, exists := from.Add(-lookBack), map[string]bool{}
	events, err := transitions(ctx, h, start, to)
	if err != nil {
		return Figures{}, err
	}
	for _, a := range present {
		e := eventOf(a)
		if exists[e.Tag] = true; e.Time.Before(start) {
			events = append(events, e)
		}
	}
	p := alarms.Measure(events, from, to)
	s := Figures{
		From: from.UTC(), To: to.UTC(), Alarms: p.Alarms, Per10Min: p.Per10Min, Peak10Min: p.Peak10Min,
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

func transitions(ctx context.Context, h History, from, to time.Time) (events []alarms.Event, err error) {
	q := store.Query{Kind: record.Alarm, From: from, To: to, Limit: page}
	for {
		records, err := h.History(ctx, q)
		if err != nil || len(records) == 0 {
			return events, err
		}
		// A page may end among events of one instant, so that instant is read whole.
		last := records[len(records)-1].Time
		q.From = last.Add(time.Nanosecond)
		tied, err := h.History(ctx, store.Query{Kind: record.Alarm, From: last, To: q.From})
		if err != nil {
			return nil, err
		}
		records = slices.DeleteFunc(records, func(r *record.Record) bool { return r.Time.Equal(last) })
		for _, r := range append(records, tied...) {
			events = append(events, eventOf(board.AlarmOf(r)))
		}
	}
}

func eventOf(a board.Alarm) alarms.Event {
	e := alarms.Event{Time: a.Time, Tag: a.Name + "/" + a.Alarm}
	_ = e.State.UnmarshalText([]byte(a.State)) // an unknown one stays normal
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
