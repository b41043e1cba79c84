package board

import (
	"cmp"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
)

// Record declares an alarm's record. Its value and limit are in its own unit.
var Record = &record.Layout{Kind: record.Alarm, Title: "Alarm", Meaning: "An alarm's present state, or one transition of it."}

// The fields of an alarm.
var (
	StateField = record.Always(Record.Text("state", "The state, as in ISA-18.2.",
		"normal", "unacknowledged", "acknowledged", "returned_unacknowledged", "shelved", "suppressed", "out_of_service"))
	ActiveField   = record.Always(Record.Flag("active", "Whether the condition stands, or is latched."))
	PriorityField = record.Always(Record.Text("priority", "How soon someone must act.", "low", "medium", "high", "critical"))
	ValueField    = Record.Number("value", "", "What was measured, in the worst of the occurrences. Absent for a plain condition.")
	LimitField    = Record.Number("limit", "", "What it was held against.")
	UnitField     = Record.Text("unit", "The unit of the value and the limit.")
	MessageField  = record.Always(Record.Words("message", "What happened."))
	ActionField   = record.Always(Record.Words("action", "What to do."))
	ShelvedField  = Record.Text("shelved_until", "When a shelving ends, in RFC 3339.").In("date-time")
	ByField       = Record.Text("by", "Who acknowledged or silenced it. It stays while that holds.")
	ReasonField   = Record.Text("reason", "Why they did.")
	EventField    = Record.Text("event", "The kind of transition.",
		"raised", "cleared", "suppressed", "unsuppressed", "shelving_expired", "acknowledged", "shelved", "unshelved", "out_of_service", "in_service")
	OccurrencesField  = Record.Count("occurrences", "How many times it has come, counted afresh after each acknowledgement.")
	OccurrenceField   = Record.Text("occurrence_id", "Changes with each occurrence. An acknowledgement may name it.")
	LatestValueField  = Record.Number("latest_value", "", "What was measured in the latest occurrence.")
	PresentLimitField = Record.Number("present_limit", "", "The limit in force, if it has changed since the occurrence that `value` and `limit` describe.")
)

func (p *Point) record() *record.Record {
	m, s, worst := p.alarm.Memory(), &p.spec, p.worst()
	limit, message := record.Known(cmp.Or(worst.Limit, s.Limit)), p.message()
	r := record.Draft{Record: &record.Record{Kind: record.Alarm, Name: s.Name, Alarm: s.Alarm, Time: p.since}}
	StateField.Add(r, m.State().String())
	ActiveField.Add(r, m.Active())
	PriorityField.Add(r, s.Priority.String())
	ValueField.Add(r, s.Unit.FromBase(record.Known(worst.Value)))
	LimitField.Add(r, s.Unit.FromBase(limit))
	UnitField.AddIfAny(r, s.Unit.String())
	switch {
	case message.IsZero():
		MessageField.Say(r, phrase.Say("normal", "Normal."))
	case m.Active():
		MessageField.Say(r, message)
	default:
		MessageField.Say(r, phrase.Say("cleared", "Cleared: {message}").With("message", message))
	}
	ActionField.Say(r, s.Action)
	if !m.ShelvedUntil.IsZero() {
		ShelvedField.Add(r, m.ShelvedUntil.UTC().Format(time.RFC3339Nano))
	}
	ByField.AddIfAny(r, p.signed.By)
	ReasonField.AddIfAny(r, p.signed.Reason)
	if p.tally.Occurrences > 0 {
		OccurrencesField.Add(r, float64(p.tally.Occurrences))
	}
	OccurrenceField.AddIfAny(r, p.tally.OccurrenceID)
	LatestValueField.Add(r, s.Unit.FromBase(record.Known(p.tally.Value)))
	if p.outdated(worst) {
		PresentLimitField.Add(r, s.Unit.FromBase(*s.Limit))
	}
	return r.Record
}

// Alarm is an alarm's present state or, with an ID, one event in its history.
type Alarm struct {
	Name         string    `json:"name"`
	Alarm        string    `json:"alarm"`
	State        string    `json:"state"`
	Active       bool      `json:"active"`
	Priority     string    `json:"priority"`
	Value        *float64  `json:"value,omitempty"`
	Limit        *float64  `json:"limit,omitempty"`
	Unit         string    `json:"unit,omitempty"`
	Message      string    `json:"message"`
	Action       string    `json:"action"`
	Time         time.Time `json:"time"`
	ShelvedUntil time.Time `json:"shelved_until,omitzero"`
	By           string    `json:"by,omitempty"`
	Reason       string    `json:"reason,omitempty"`
	ID           string    `json:"id,omitempty"`
	Event        string    `json:"event,omitempty"`
	// Value, Limit and Message are those of the worst of the Occurrences.
	Occurrences  int      `json:"occurrences,omitempty"`
	OccurrenceID string   `json:"occurrence_id,omitempty"`
	LatestValue  *float64 `json:"latest_value,omitempty"`
	PresentLimit *float64 `json:"present_limit,omitempty"`
	// The codes and values of Message and Action, as in the record.
	MessageCode   string `json:"message_code,omitempty"`
	MessageValues string `json:"message_values,omitempty"`
	ActionCode    string `json:"action_code,omitempty"`
	ActionValues  string `json:"action_values,omitempty"`
}

// AlarmOf reads a record of kind Alarm.
func AlarmOf(r *record.Record) Alarm {
	number := func(field record.NumberField) *float64 {
		if f, ok := r.Field(field.Name); ok {
			return &f.Number
		}
		return nil
	}
	until, _ := time.Parse(time.RFC3339, ShelvedField.Of(r)) // zero if absent
	count, _ := r.Field(OccurrencesField.Name)
	return Alarm{
		Name: r.Name, Alarm: r.Alarm, State: StateField.Of(r), Active: ActiveField.Of(r), Priority: PriorityField.Of(r),
		Value: number(ValueField), Limit: number(LimitField), Unit: UnitField.Of(r), Message: MessageField.Of(r), Action: ActionField.Of(r),
		Time: r.Time.UTC(), ShelvedUntil: until, By: ByField.Of(r), Reason: ReasonField.Of(r), ID: r.ID, Event: EventField.Of(r),
		Occurrences: int(count.Number), OccurrenceID: OccurrenceField.Of(r), LatestValue: number(LatestValueField), PresentLimit: number(PresentLimitField),
		MessageCode: MessageField.Code.Of(r), MessageValues: MessageField.Values.Of(r),
		ActionCode: ActionField.Code.Of(r), ActionValues: ActionField.Values.Of(r),
	}
}

// AlarmRequest is the body of an action on an alarm.
type AlarmRequest struct {
	By       string `json:"by"`
	Reason   string `json:"reason,omitempty"`
	Duration string `json:"duration,omitempty"`
	// OccurrenceID, in an acknowledgement, names the occurrence that was seen.
	OccurrenceID string `json:"occurrence_id,omitempty"`
}

// Command returns the request as a command.
func (r AlarmRequest) Command(k Key, verb Verb) Command {
	return Command{Key: k, Verb: verb, By: r.By, Reason: r.Reason, Duration: r.Duration, OccurrenceID: r.OccurrenceID}
}

// AlarmResult is an alarm's state after an action.
type AlarmResult struct {
	Alarm
	// Changed is false if there was nothing to do.
	Changed bool `json:"changed"`
}
