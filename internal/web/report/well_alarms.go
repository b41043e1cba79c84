package report

import (
	"context"
	"slices"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// lookBack is how many earlier events are searched for alarms that stood at the day's start.
const lookBack = 5000

// alarmTotal is one alarm's day.
type alarmTotal struct {
	Alarm, Priority, Message, Action string
	Raised                           int
	First                            time.Time
	Active                           time.Duration
	Carried, Standing                bool // active at the day's start, and at its end
	spells                           []Period
}

func (w *wellDay) gatherAlarms(ctx context.Context) error {
	before, err := w.store.History(ctx, store.Query{Kind: record.Alarm, Name: w.Name, To: w.From, Newest: true, Limit: lookBack})
	if err != nil {
		return err
	}
	seen := map[string]bool{}
	for _, r := range before {
		if !seen[r.Alarm] {
			seen[r.Alarm] = true
			w.addAlarm(r)
		}
	}
	// Damaged events are noted once, with the actions.
	_, err = w.store.Scan(ctx, record.Alarm, w.Name, w.From, w.Day.To, func(r *record.Record) error {
		w.addAlarm(r)
		return nil
	})
	for _, a := range w.Alarms {
		for _, spell := range a.spells {
			a.Active += spell.Length()
		}
	}
	return err
}

func (w *wellDay) addAlarm(r *record.Record) {
	active := board.ActiveField.Of(r)
	i := slices.IndexFunc(w.Alarms, func(a *alarmTotal) bool { return a.Alarm == r.Alarm })
	if i < 0 {
		if !active {
			return
		}
		i, w.Alarms = len(w.Alarms), append(w.Alarms, &alarmTotal{Alarm: r.Alarm, First: later(r.Time, w.From), Carried: r.Time.Before(w.From)})
	}
	a := w.Alarms[i]
	switch {
	case active && !a.Standing:
		a.spells = append(a.spells, Period{later(r.Time, w.From), w.Day.To})
		a.Priority, a.Message, a.Action = board.PriorityField.Of(r), w.lang.Say(board.MessageField.Said(r)), w.lang.Say(board.ActionField.Said(r))
		if !r.Time.Before(w.From) {
			a.Raised++
		}
	case !active && a.Standing:
		a.spells[len(a.spells)-1].To = r.Time
	}
	a.Standing = active
}

// Explain gives what is known of a gap.
func (w *wellDay) Explain(g gap) string {
	var facts []string
	for _, a := range w.Alarms {
		if (a.Alarm == "stopped" || a.Alarm == "no_data") && slices.ContainsFunc(a.spells, func(p Period) bool { return p.within(g.Period).Length() > 0 }) {
			facts = append(facts, w.lang.Say(phrase.Say("report_gap_alarm", "The {alarm} alarm was active.").With("alarm", alarmTitle(a.Alarm))))
		}
	}
	if g.Known {
		facts = append(facts, w.lang.Say(phrase.Say("report_gap_ran", "The unit was seen to run for {time} of it.", span(g.Counted))))
	}
	if len(facts) == 0 {
		return w.lang.Say(phrase.Say("report_gap_unknown", "Nothing is known."))
	}
	return strings.Join(facts, " ")
}
