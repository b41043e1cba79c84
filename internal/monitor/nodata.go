package monitor

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/sensor"
)

// feed is the inputs of a device or asset, with their no_data alarm.
type feed struct {
	inputs []*Input
	noData *board.Point
	// Fault, if set, says why data that arrives cannot be used.
	Fault string
	// Now is the time of the last WatchData.
	Now time.Time
}

// NoData declares the alarm for the loss of a watcher's inputs.
func NoData(when string, priority alarms.Priority, action string) board.Spec {
	return board.Spec{
		Alarm: "no_data", Title: "No data", When: when,
		Priority: priority, Origin: "no good sample",
		Definition: alarms.Definition{On: alarms.Delay{Time: 2 * time.Second}, Off: alarms.Delay{Time: time.Second}},
		Message:    "No good data from {channels}. {advice}", Action: action,
	}
}

// DefineNoData puts an alarm that NoData declared on the board.
func (f *feed) DefineNoData(p *board.Panel, s board.Spec) { f.noData = p.Add(s.Worded(f.describe)) }

func (f *feed) describe(o board.Occurrence) string {
	const most = 4
	var names []string
	advice := ""
	for _, in := range f.inputs {
		if in.Missing(f.Now) && len(names) < most {
			names = append(names, fmt.Sprintf("%s.%s (%s)", in.Device, in.Name, in.At(f.Now).Bad))
			advice = cmp.Or(advice, sensor.Explain(in.Latest.Bad))
		}
	}
	if len(names) == 0 {
		return f.Fault
	}
	return o.Say("{channels}", strings.Join(names, ", "), "{advice}", advice)
}

// WatchData judges no_data. A watcher calls it on each Tick.
func (f *feed) WatchData(now time.Time) {
	f.Now = now
	missing, waiting := f.Fault != "", false
	for _, in := range f.inputs {
		missing = missing || in.Missing(now)
		waiting = waiting || !in.seen
	}
	if waiting && !missing {
		f.noData.Gap() // an alarm from before the start needs data to clear
		return
	}
	f.noData.Set(now, missing)
}
