// Package tong watches a tong's load cell, and judges each make-up against
// the window of the connection that the tong runs.
package tong

import (
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
)

// Kind is the tong as a kind of asset.
var Kind = &monitor.Kind{
	Key: "tongs", Noun: "tong", Read: read,
	Files: map[string]func(*config.Value){"connection": func(v *config.Value) { ReadConnectionFile(v) }},
	Live:  live, Records: []*record.Layout{makeups, actions}, Trace: Torque, Alarms: &specs,
	Operations: []monitor.Operation{
		monitor.View("", func(t *watcher, _ time.Time) monitor.Reply { return monitor.ReplyWith(t.state()) }),
		monitor.Act("/connection", (*watcher).switchConnection),
		monitor.Act("/zero", (*watcher).zero),
	},
}
