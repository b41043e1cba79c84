// Package upkeep counts an asset's running hours and strokes, and says which
// services are due.
package upkeep

import "time"

// Plan is the services that an asset needs.
type Plan struct {
	Items []Item
	// Installed is zero if it is not known.
	Installed time.Time
}

// Item is one service. Exactly one of its intervals is set.
type Item struct {
	Name, Task string
	Months     int           // recurs by the calendar
	Running    time.Duration // recurs by running time
	After      time.Duration // once, this long after installation
}

const day = 24 * time.Hour

// PumpingUnit lists the services of a beam pumping unit.
var PumpingUnit = []Item{
	{Name: "oil_sample", Task: "sample the gearbox oil", Months: 6},
	{Name: "grease", Task: "grease the bearings", Months: 6},
	{Name: "crank_pins", Task: "inspect the crank pins and bearings", Months: 36},
	{Name: "retighten_24h", Task: "retighten the bolts, 24 hours after installation", After: day},
	{Name: "retighten_48h", Task: "retighten the bolts, 48 hours after installation", After: 2 * day},
	{Name: "retighten_7d", Task: "retighten the bolts, 7 days after installation", After: 7 * day},
	{Name: "retighten_30d", Task: "retighten the bolts, 30 days after installation", After: 30 * day},
}

// HotTap lists the services of a hot-tap machine.
var HotTap = []Item{{Name: "oil_change", Task: "change the gearbox oil", Running: 100 * time.Hour}}
