package report

import (
	"context"
	"slices"
	"strings"
	"time"

	"strconv"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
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
					all, kept = append(all, action{r.Time, r.Name, monitor.ActionBy.Of(r), j.describe(r)}), kept+1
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
		j.note(phrase.Say("report_actions_cut", "Only the first {most} of {count} operator actions are listed.", strconv.Itoa(maxActions), strconv.Itoa(total)))
	}
	return all[:min(len(all), maxActions)], nil
}

func (j *job) describe(r *record.Record) string {
	if r.Kind == record.Alarm {
		s := j.lang.Say(phrase.Say("report_alarm_event", "alarm {alarm}: {event}").With("alarm", alarmTitle(r.Alarm)).With("event", term(board.EventField.Of(r))))
		if reason := board.ReasonField.Of(r); reason != "" {
			s += " (" + reason + ")"
		}
		return s
	}
	var details []string
	for _, f := range r.Fields {
		if f.Key == monitor.ActionName.Name || f.Key == monitor.ActionBy.Name {
			continue
		}
		if detail := j.detail(f); detail != "" {
			details = append(details, detail)
		}
	}
	return strings.TrimSuffix(j.lang.Say(label("did_", monitor.ActionName.Of(r)))+": "+strings.Join(details, ", "), ": ")
}

// detail writes a field of an action: in English under its published key, and otherwise in words.
func (j *job) detail(f record.Field) string {
	value := f.Text
	if f.Type != record.Text {
		value = string(numberCell(f.Number))
	}
	name, unit := declared(f.Key)
	switch {
	case j.lang == language.English:
		return f.Key + " " + value
	case name == "origin": // English without a code, beside the window that it explains
		return ""
	case name == "item":
		value = j.lang.Say(term(value))
	case f.Type != record.Text && !j.csv:
		value = group(j.lang, figure{value: f.Number, unit: unit}.String())
	case unit != units.None:
		value += " " + unit.String()
	}
	return j.lang.Say(label("field_", name)) + " " + value
}

// declared parts the key of an action's field into its name and unit.
func declared(key string) (name string, unit units.Unit) {
	for _, system := range []units.System{units.Oilfield, units.Metric} {
		if name, ok := strings.CutSuffix(key, system.Unit(units.FtLbf).Suffix()); ok {
			return name, system.Unit(units.FtLbf)
		}
	}
	return key, units.None
}
