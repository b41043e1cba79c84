package alarms

import (
	"slices"
	"time"
)

// The customary measures of ISA-18.2.
const (
	rateWindow    = 10 * time.Minute
	floodAbove    = 10 // alarms in rateWindow
	floodEndBelow = 5
	chatterWindow = time.Minute
	chatterCount  = 3
	staleAfter    = 24 * time.Hour
	topCount      = 10
)

// Event is one transition in an alarm's history. Each one to Unacknowledged
// called for an operator, and so counts as an alarm.
type Event struct {
	Time  time.Time
	Tag   string // tells one alarm from another
	State State
}

// Performance is the load that alarms put on an operator over a period.
type Performance struct {
	Alarms int
	// Per10Min is the mean rate, and Peak10Min the most in any 10 minutes.
	Per10Min  float64
	Peak10Min int
	Floods    []Flood
	// Chattering holds those that came 3 times within a minute, with their most in one.
	Chattering []Tally
	// Stale holds those that had stood for over 24 hours at the end, oldest first.
	Stale []Standing
	// Frequent holds the ten most frequent.
	Frequent []Tally
}

// Flood begins with more than 10 alarms in 10 minutes, and lasts until there
// are fewer than 5. Start and End are the times of its first and last alarms.
type Flood struct {
	Start, End time.Time
	Alarms     int
}

// Tally is a number of occurrences of one alarm.
type Tally struct {
	Tag   string
	Count int
}

// Standing is an alarm that is active and not silenced.
type Standing struct {
	Tag   string
	Since time.Time
}

// Measure returns the performance from from up to, but not including, to.
// Events may be in any order. Earlier ones count only towards Stale.
func Measure(events []Event, from, to time.Time) Performance {
	m := NewMeter(from, to)
	for _, e := range slices.SortedStableFunc(slices.Values(events), func(a, b Event) int { return a.Time.Compare(b.Time) }) {
		m.Add(e)
	}
	return m.Performance()
}
