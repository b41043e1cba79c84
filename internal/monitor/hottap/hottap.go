// Package hottap watches a hot-tap machine's hydraulics, and records each cut.
package hottap

import (
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
)

// Kind is the hot-tap machine as a kind of asset.
var Kind = &monitor.Kind{
	Key: "hottaps", Noun: "hot tap", Read: read,
	Files: map[string]func(*config.Value){"machine": func(v *config.Value) { ReadMachine(v) }},
	Live:  live, Records: []*record.Layout{cuts, monitor.Action}, Trace: Torque, Alarms: &specs, Services: services,
	Operations: []monitor.Operation{monitor.View("", (*watcher).state)},
}

var services = []upkeep.Item{{Name: "oil_change", Task: "change the gearbox oil", Running: 100 * time.Hour}}
