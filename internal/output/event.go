package output

import (
	"cmp"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// EventOf reads an alarm record.
func EventOf(r *record.Record) notify.Event {
	a := board.AlarmOf(r)
	e := notify.Event{
		ID: a.ID, Time: r.Time, Name: a.Name, Alarm: a.Alarm, Active: a.Active, Value: a.Value, Limit: a.Limit,
		Unit: a.Unit, Message: a.Message, Action: a.Action, Cause: a.Event, By: a.By,
	}
	_ = e.State.UnmarshalText([]byte(a.State))       // an unknown one stays normal
	_ = e.Priority.UnmarshalText([]byte(a.Priority)) // an unknown one stays unset
	e.Priority = cmp.Or(e.Priority, alarms.Low)
	return e
}
