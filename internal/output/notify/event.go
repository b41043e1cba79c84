package notify

import (
	"cmp"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// eventOf reads an alarm record.
func eventOf(r *record.Record) notify.Event {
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

// recordOf is the record to set aside for a notice that was refused.
func recordOf(n notify.Notice) *record.Record {
	r := &record.Record{Kind: record.Alarm, ID: n.ID, Time: n.Time, Name: n.Name, Alarm: n.Alarm}
	r.AddText("notice", string(n.Kind))
	r.AddText("state", n.State.String())
	r.AddText("priority", n.Priority.String())
	r.AddText("message", n.Message)
	return r
}
