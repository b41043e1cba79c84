package monitor

import (
	"cmp"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/sensor"
)

// feed is the inputs of a device or asset, with their no_data alarm.
type feed struct {
	inputs []*Input
	noData *board.Point
	// Fault, if set, says why data that arrives cannot be used.
	Fault phrase.Text
	// Now is the time of the last WatchData.
	Now time.Time
}

// NoData declares the alarm for the loss of a watcher's inputs.
func NoData(when string, priority alarms.Priority, action phrase.Text) board.Spec {
	return board.Spec{
		Alarm: "no_data", Title: "No data", When: when,
		Priority: priority, Origin: "no good sample",
		Definition: alarms.Definition{On: alarms.Delay{Time: 2 * time.Second}, Off: alarms.Delay{Time: time.Second}},
		Message:    phrase.Say("no_data", "No good data from {channels}. {advice}"), Action: action,
	}
}

// DefineNoData puts an alarm that NoData declared on the board.
func (f *feed) DefineNoData(p *board.Panel, s board.Spec) { f.noData = p.Add(s.Worded(f.describe)) }

func (f *feed) describe(o board.Occurrence) phrase.Text {
	const most = 4
	var names []phrase.Text
	var advice phrase.Text
	for _, in := range f.inputs {
		if in.Missing(f.Now) && len(names) < most {
			names = append(names, phrase.Say("bad_channel", "{channel} ({reason})", in.Device+"."+in.Name).With("reason", phrase.Term(in.At(f.Now).Bad)))
			advice = cmp.Or(advice, sensor.Explain(in.Latest.Bad))
		}
	}
	if len(names) == 0 {
		return f.Fault
	}
	return o.With("channels", phrase.Join(phrase.Raw(", "), names...)).With("advice", advice)
}

// WatchData judges no_data. A watcher calls it on each Tick.
func (f *feed) WatchData(now time.Time) {
	f.Now = now
	missing, waiting := !f.Fault.IsZero(), false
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
