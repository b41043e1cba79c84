// Package well watches a pumping unit's dynamometer, cuts its samples into
// strokes, and holds each against the well's design.
package well

import (
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/record"
)

// Kind is the pumping unit as a kind of asset.
var Kind = &monitor.Kind{
	Key: "wells", Noun: "well", Read: read,
	Files: map[string]func(*config.Value){
		"well": func(v *config.Value) { wellfile.Read(v) },
		"bolt": func(v *config.Value) { wellfile.ReadBolt(v) },
	},
	Live: live, Records: []*record.Layout{strokerecord.Strokes, strokerecord.Cards, monitor.Action},
	Alarms: &specs, Services: services,
	Operations: []monitor.Operation{monitor.View("/design", (*watcher).design)},
}

var live = &record.Layout{Kind: record.Well, Title: "Well", Meaning: "A well's live load and torque."}

// The live fields. Those of strokes and cards are in strokerecord.
var (
	Load     = live.Quantity("load", units.Lbf, "Polished-rod load.")
	Position = live.Quantity("position", units.In, "Polished-rod position, as measured.")
	Torque   = live.Quantity("torque", units.InLbf, "Net gearbox torque.")
	Speed    = live.Number("spm", "spm", "Strokes a minute of the last stroke.")
)

var services = []upkeep.Item{
	{Name: "oil_sample", Task: "sample the gearbox oil", Months: 6},
	{Name: "grease", Task: "grease the bearings", Months: 6},
	{Name: "crank_pins", Task: "inspect the crank pins and bearings", Months: 36},
	{Name: "retighten_24h", Task: "retighten the bolts, 24 hours after installation", After: config.Day},
	{Name: "retighten_48h", Task: "retighten the bolts, 48 hours after installation", After: 2 * config.Day},
	{Name: "retighten_7d", Task: "retighten the bolts, 7 days after installation", After: 7 * config.Day},
	{Name: "retighten_30d", Task: "retighten the bolts, 30 days after installation", After: 30 * config.Day},
}
