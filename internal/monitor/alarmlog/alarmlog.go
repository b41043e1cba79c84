// Package alarmlog reads the stored history of alarms: its events, as a list or
// as CSV, and the performance figures that they give.
package alarmlog

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/text/language"
)

// Store holds the history.
type Store interface {
	History(context.Context, store.Query) ([]*record.Record, error)
	Before(ctx context.Context, q store.Query, id string) ([]*record.Record, error)
	Scan(ctx context.Context, kind record.Kind, name string, from, to time.Time, visit func(*record.Record) error) (damaged int, err error)
	Reach(ctx context.Context, q store.Query, most int) (time.Time, error)
}

// ErrBadQuery marks a question that must be put in another way.
var ErrBadQuery = errors.New("bad query")

// Filter selects events. Each part that is zero selects all.
type Filter struct {
	Name, Alarm string
	From, To    time.Time
}

// SpelledAs gives the filter's names the letter case of a site's alarms, since
// an empty list for a slip of the shift key would read as a quiet week.
func (f Filter) SpelledAs(present []board.Alarm) Filter {
	for _, a := range present {
		if strings.EqualFold(a.Name, f.Name) {
			f.Name = a.Name
		}
	}
	// Two devices may spell a channel differently.
	own := slices.DeleteFunc(slices.Clone(present), func(a board.Alarm) bool {
		return f.Name != "" && a.Name != f.Name || !strings.EqualFold(a.Alarm, f.Alarm)
	})
	if len(own) > 0 && !slices.ContainsFunc(own, func(a board.Alarm) bool { return a.Alarm == f.Alarm }) {
		f.Alarm = own[0].Alarm
	}
	return f
}

func (f Filter) query() store.Query {
	return store.Query{Kind: record.Alarm, Name: f.Name, Alarm: f.Alarm, From: f.From, To: f.To}
}

// Events returns the last events recorded, oldest first. If before is an
// event's id, they are the last before that one.
func Events(ctx context.Context, h Store, f Filter, before string, limit int) ([]board.Alarm, error) {
	q := f.query()
	q.Limit, q.Newest = limit, true
	var records []*record.Record
	var err error
	if before == "" {
		records, err = h.History(ctx, q)
	} else {
		records, err = h.Before(ctx, q, before)
	}
	switch {
	case errors.Is(err, store.ErrPartial):
		return nil, phrase.Say("search_too_long", "there are too many events to search for that alarm; choose an asset or a shorter period").Marked(ErrBadQuery)
	case errors.Is(err, store.ErrNoRecord):
		return nil, phrase.Say("no_event", "no event was found with the id {id}; start again from the newest", language.Quote(before)).Marked(ErrBadQuery)
	case err != nil:
		return nil, err
	}
	events := make([]board.Alarm, 0, len(records))
	for _, r := range slices.Backward(records) {
		events = append(events, entryOf(r))
	}
	return events, nil
}

// entryOf reads an event. Its record names whoever had silenced the alarm, who is not its author.
func entryOf(r *record.Record) board.Alarm {
	e := board.AlarmOf(r)
	if !board.OperatorEvent(e.Event) {
		e.By, e.Reason = "", ""
	}
	return e
}
