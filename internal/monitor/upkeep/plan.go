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
