package board

import (
	"time"

	"rigfloor/internal/record"
)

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
	return Alarm{
		Name: r.Name, Alarm: r.Alarm, State: StateField.Of(r), Active: ActiveField.Of(r), Priority: PriorityField.Of(r),
		Value: number(ValueField), Limit: number(LimitField), Unit: UnitField.Of(r), Message: MessageField.Of(r), Action: ActionField.Of(r),
		Time: r.Time.UTC(), ShelvedUntil: until, By: ByField.Of(r), Reason: ReasonField.Of(r), ID: r.ID, Event: EventField.Of(r),
	}
}

// AlarmRequest is the body of an action on an alarm.
type AlarmRequest struct {
	By       string `json:"by"`
	Reason   string `json:"reason,omitempty"`
	Duration string `json:"duration,omitempty"`
}

// AlarmResult is an alarm's state after an action.
type AlarmResult struct {
	Alarm
	// Changed is false if there was nothing to do.
	Changed bool `json:"changed"`
}
