package report

import (
	"context"
	"slices"
	"strings"
	"time"

	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

const maxActions = 5000

// action is something that an operator did.
type action struct {
	Time           time.Time
	Name, By, What string
}

// actions returns what operators did to the named assets and to their alarms.
func (j *job) actions(ctx context.Context, names []string) (all []action, err error) {
	total := 0
	for _, kind := range []record.Kind{record.Action, record.Alarm} {
		kept := 0
		err := j.scan(ctx, kind, j.From, func(r *record.Record) error {
			if slices.Contains(names, r.Name) && (kind == record.Action || board.OperatorEvent(board.EventField.Of(r))) {
				if total++; kept < maxActions {
					all, kept = append(all, action{r.Time, r.Name, monitor.ActionBy.Of(r), describe(r)}), kept+1
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(all, func(a, b action) int { return a.Time.Compare(b.Time) })
	if total > maxActions {
		j.note("Only the first %d of %d operator actions are listed.", maxActions, total)
	}
	return all[:min(len(all), maxActions)], nil
}

func describe(r *record.Record) string {
	if r.Kind == record.Alarm {
		s := "alarm " + words(r.Alarm) + ": " + words(board.EventField.Of(r))
		if reason := board.ReasonField.Of(r); reason != "" {
			s += " (" + reason + ")"
		}
		return s
	}
	var details []string
	for _, f := range r.Fields {
		if f.Key != monitor.ActionName.Name && f.Key != monitor.ActionBy.Name {
			value := f.Text
			if f.Type != record.Text {
				value = string(numberCell(f.Number))
			}
			details = append(details, f.Key+" "+value)
		}
	}
	return strings.TrimSuffix(words(monitor.ActionName.Of(r))+": "+strings.Join(details, ", "), ": ")
}
