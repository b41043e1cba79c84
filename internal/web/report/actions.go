package report

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

const maxActions = 5000

// action is something that an operator did.
type action struct {
	Time           time.Time
	Name, By, What string
	// English ends What, where the record has no translation.
	English string
}

// actions returns what operators did to the named assets and to their alarms.
func (j *job) actions(ctx context.Context, names []string) (all []action, err error) {
	total := 0
	for _, kind := range []record.Kind{record.Action, record.Alarm} {
		kept := 0
		err := j.scan(ctx, kind, j.From, func(r *record.Record) error {
			if slices.Contains(names, r.Name) && (kind == record.Action || board.OperatorEvent(board.EventField.Of(r))) {
				if total++; kept < maxActions {
					a := action{Time: r.Time, Name: r.Name, By: monitor.ActionBy.Of(r), What: j.describe(r)}
					j.addOrigin(&a, tong.NewOrigin.Said(r))
					all, kept = append(all, a), kept+1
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
		switch f.Key {
		case monitor.ActionName.Name, monitor.ActionBy.Name, tong.NewOrigin.Code.Name, tong.NewOrigin.Values.Name:
		default:
			if f.Key != tong.NewOrigin.Name || j.lang == language.English {
				details = append(details, j.detail(f))
			}
		}
	}
	return strings.TrimSuffix(j.lang.Say(label("did_", monitor.ActionName.Of(r)))+": "+strings.Join(details, ", "), ": ")
}

// addOrigin ends a translated action with where its window comes from. English has that among its fields.
func (j *job) addOrigin(a *action, origin phrase.Text) {
	if j.lang == language.English || origin.IsZero() {
		return
	}
	a.What += ", " + j.lang.Say(label("field_", tong.NewOrigin.Name)) + " "
	if origin.Code() == "" {
		a.English = origin.String()
	} else {
		a.What += j.lang.Say(origin)
	}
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
