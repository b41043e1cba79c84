package release

import (
	"encoding/json"
	"fmt"
	"strings"
)

// operation is a command to an alarm, with the members that it needs beside `by`.
type operation struct{ verb, members string }

// operations can be repeated for ever, and leave the alarm shelved in between.
var operations = []operation{
	{"unshelve", ""},
	{"out-of-service", `, "reason": "repair"`},
	{"in-service", ""},
	{"ack", ""},
	{"shelve", `, "reason": "repair", "duration": "1h"`},
}

// topicWatcher notes the JSON topics, and the alarms that they announce.
type topicWatcher struct {
	site          string
	add, addAlarm note
}

func (w topicWatcher) take(m message) {
	levels := strings.Split(m.topic, "/")
	if len(levels) < 3 || levels[1] != w.site {
		return
	}
	var payload struct {
		Priority, Command string
		OK                bool
	}
	_ = json.Unmarshal(m.payload, &payload) // noteJSON shows a member of another type
	levels[1] = "{site}"
	if len(levels) == 5 && levels[3] == "alarm" {
		w.addAlarm("%s %s = %s", levels[2], levels[4], payload.Priority)
		levels[4] = "{alarm}"
	}
	if len(levels) > 3 && levels[3] != "live" { // only live values differ by name
		levels[2] = "{name}"
	}
	pattern := strings.Join(levels, "/")
	m.noteTopic(w.add, pattern)
	noteJSON(w.add, pattern, m.payload)
	if strings.HasSuffix(pattern, "/alarm-result") && payload.OK {
		w.add("rigfloor/{site}/{name}/alarm-command obeys %s", payload.Command)
	}
}

func (w topicWatcher) command(b *broker) {
	send := func(name, alarm string, o operation) {
		b.publish(fmt.Sprintf("rigfloor/%s/%s/alarm-command", w.site, name),
			fmt.Appendf(nil, `{"alarm": %q, "command": %q, "by": "scada", "request": "1"%s}`, alarm, o.verb, o.members))
	}
	for _, o := range operations {
		send("cell", "line_low", o)
	}
	send("cell", "no_such_alarm", operations[0])
	// A change to one of the daemon's own alarms makes Sparkplug send NDATA.
	send("daemon", "config_refused", operations[1])
	send("daemon", "config_refused", operations[2])
}
