package generate

import (
	"fmt"

	"rigfloor/alarms"
	alarm "rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// announced picks what the daemon's own statistics count as one alarm.
var announced = is(alarm.StateField, alarms.Unacknowledged.String())

var (
	raised   = is(alarm.EventField, "raised")
	priority = field(alarm.PriorityField.Spec, "Priority").worded(priorities)
	state    = field(alarm.StateField.Spec, "State").worded(states).with(property{Id: "custom.minWidth", Value: 190})
	message  = field(alarm.MessageField.Spec, "Message").wide()
)

func alarmsBoard() board {
	s := scope{variable: "asset", label: "Asset", from: measurements(record.Alarm), manySites: true, manyAssets: true}
	frequent := list("Most frequent", order{"Count", true}, source(record.Alarm, and(s.during(), announced), `GROUP BY "site", "name", "alarm"`),
		given("site", "Site"), given("name", "Asset"), given("alarm", "Alarm"), field(alarm.StateField.Spec, "Count").over("count"))
	frequent.transforms = append(frequent.transforms, hidden("Time"))
	return board{
		name: "alarms", title: "Alarms", about: "Standing alarms, the load on operators, and the journal.",
		since: "24h", refresh: "30s", scope: s,
		panels: []panel{
			standingAlarms(s),
			alarmRate(s).sized(half, 9),
			frequent.sized(half, 9),
			journal("Journal", record.Alarm, s.during(),
				plain("site", "Site"), plain("name", "Asset"), plain("alarm", "Alarm"), field(alarm.EventField.Spec, "Event"),
				priority, state, message, field(alarm.ByField.Spec, "By"), field(alarm.ReasonField.Spec, "Reason")).sized(full, 12),
		},
	}
}

// standingAlarms has no time range, so that an alarm raised before it still shows.
func standingAlarms(s scope) panel {
	p := list("Standing alarms", order{"Last change", true}, source(record.Alarm, s.chosen(), `GROUP BY "site", "name", "alarm"`, newest(1)),
		age("Last change"), given("site", "Site"), given("name", "Asset"), given("alarm", "Alarm"),
		priority, state, message, field(alarm.ActionField.Spec, "Action").wide())
	p.transforms = append(p.transforms, without(state.name, alarms.Normal.String()))
	return p.noting("Each alarm whose last reported state is not normal, whatever the time range. A site that is cut off reports nothing.")
}

func alarmRate(s scope) panel {
	return family("Alarms in each 10 minutes", limitAt(10, counts("10m")),
		fmt.Sprintf("SELECT count(%q) ", state.name)+source(record.Alarm, and(s.during(), announced), `GROUP BY "site", time(10m) fill(null)`), "$tag_site").
		noting("By site, without silenced alarms. More than 10 is a flood.")
}
