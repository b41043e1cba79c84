package monitor

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/sensor"
)

const (
	noDataAlarm = "no_data"
	noDataOn    = 2 * time.Second
	noDataOff   = time.Second
)

// feed is the inputs of a device or asset, with their no_data alarm.
type feed struct {
	inputs []*input
	noData *board.Point
	// fault, if set, says why data that arrives cannot be used.
	fault string
	now   time.Time
}

func newFeed(inputs ...*input) feed {
	return feed{inputs: slices.DeleteFunc(inputs, func(in *input) bool { return in == nil })}
}

// fed lets findCauses reach the feed that a watcher embeds.
func (f *feed) fed() *feed { return f }

func (f *feed) defineNoData(p *board.Panel, priority alarms.Priority, action string) {
	f.noData = p.Add(noDataAlarm, board.Spec{
		Priority:   priority,
		Definition: alarms.Definition{On: alarms.Delay{Time: noDataOn}, Off: alarms.Delay{Time: noDataOff}},
		Origin:     "no good sample",
		Message:    func(_, _ string) string { return f.describe() },
		Action:     action,
	})
}

func (f *feed) describe() string {
	const most = 4
	var names []string
	advice := ""
	for _, in := range f.inputs {
		if in.missing(f.now) && len(names) < most {
			names = append(names, fmt.Sprintf("%s.%s (%s)", in.Device, in.Name, in.at(f.now).bad))
			advice = cmp.Or(advice, sensor.Explain(in.latest.bad))
		}
	}
	if len(names) == 0 {
		return f.fault
	}
	return strings.TrimSpace("No good data from " + strings.Join(names, ", ") + ". " + advice)
}

func (f *feed) watchData(now time.Time) {
	f.now = now
	missing, waiting := f.fault != "", false
	for _, in := range f.inputs {
		missing = missing || in.missing(now)
		waiting = waiting || !in.seen
	}
	if waiting && !missing {
		f.noData.Gap() // an alarm from before the start needs data to clear
		return
	}
	f.noData.Set(now, missing)
}
