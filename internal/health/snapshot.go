// Package health says how the daemon itself is doing: as a verdict, as
// metrics, as a series and as alarms.
package health

import (
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/phrase"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// Name is what the daemon's own series and alarms are published under.
const Name = "daemon"

const (
	// stallAfter is far beyond any pause of a loop that works.
	stallAfter = 15 * time.Second
	// quietAfter is the least time without a good sample that counts as blind.
	quietAfter = 3 * time.Second
)

// Snapshot is the daemon's state at one instant.
type Snapshot struct {
	Time         time.Time
	Uptime       time.Duration
	CoreProgress time.Time // when the monitors last ran
	// DroppedReadings counts polls that the monitors had no room for.
	DroppedReadings int64
	Buses           []Bus
	Destinations    []Destination
	Store           store.Stats
}

// Bus is one line's state.
type Bus struct {
	Name string
	acquisition.Stats
	LastGood time.Time     // of a sample, or the start
	Slowest  time.Duration // of its polls and timeouts
	// Intervals are the times between each device's polls, by its name.
	Intervals map[string]time.Duration
}

// dead reports whether a device was tried, and has missed too many polls to
// blame noise. A poll that back-off skips counts as missed.
func (b Bus) dead(d acquisition.DeviceStats, now time.Time) bool {
	return d.Fault != acquisition.Good && now.Sub(d.LastGood) > quietAfter+2*b.Intervals[d.Name]
}

// deadDevices names each dead device.
func (s Snapshot) deadDevices() (problems []phrase.Text) {
	for _, b := range s.Buses {
		for _, d := range b.Devices {
			if b.dead(d, s.Time) {
				problems = append(problems, phrase.Say("device_dead", "device {device} on bus {bus} gives no good data: {reason}", d.Name, b.Name).
					With("reason", phrase.Term(d.Fault.String())))
			}
		}
	}
	return problems
}

// Destination is the state of one place that records go to.
type Destination struct {
	Name string
	output.Status
	Backlog int64
	Oldest  time.Time // of the backlog
}

// BacklogAge returns the age of the oldest record that waits.
func (d Destination) BacklogAge(now time.Time) time.Duration {
	if d.Backlog == 0 || d.Oldest.IsZero() {
		return 0
	}
	return max(0, now.Sub(d.Oldest))
}

// classNames are the labels of store.Stats.Dropped.
var classNames = [...]string{record.Series: "series", record.Summary: "summary", record.Event: "event"}

// Status is the overall verdict.
type Status string

// Statuses, best first.
const (
	OK Status = "ok"
	// Degraded means that it is measuring and keeping records, with some fault.
	Degraded Status = "degraded"
	// Down means that nothing is being measured, or nothing kept.
	Down Status = "down"
	// Stalled means that the daemon itself has stuck. Only this is cured by a restart.
	Stalled Status = "stalled"
)

// Verdict returns the status, and what is wrong in words.
func (s Snapshot) Verdict() (Status, []phrase.Text) {
	var stalled, down, degraded []phrase.Text
	if s.Time.Sub(s.CoreProgress) > stallAfter {
		stalled = append(stalled, phrase.Say("monitors_stopped", "the monitors have stopped"))
	}
	blind := 0
	for _, b := range s.Buses {
		if s.Time.Sub(b.Progress) > stallAfter+2*b.Slowest {
			stalled = append(stalled, phrase.Say("bus_stopped", "bus {bus} has stopped polling", b.Name))
		} else if s.Time.Sub(b.LastGood) > quietAfter+3*b.Slowest {
			degraded = append(degraded, phrase.Say("bus_blind", "bus {bus} gives no good data", b.Name))
			blind++
		}
	}
	if blind > 0 && blind == len(s.Buses) {
		down, degraded = degraded, nil
	}
	degraded = append(degraded, s.deadDevices()...)
	if s.Store.WriteError != nil {
		down = append(down, phrase.Say("store_cannot_write", "the store cannot write"))
	}
	if s.Store.Salvaging {
		degraded = append(degraded, phrase.Say("store_salvaging", "the store is damaged, and a salvage of its records is under way"))
	}
	if s.Store.Damage == store.Removed {
		degraded = append(degraded, phrase.Say("store_was_removed", "the store was deleted, moved or replaced while in use"))
	}
	if s.Store.Full {
		degraded = append(degraded, phrase.Say("store_is_full", "the store is full"))
	}
	for _, d := range s.Destinations {
		if !d.Connected {
			degraded = append(degraded, phrase.Say("not_connected", "{destination} is not connected", d.Name))
		}
	}
	status, problems := OK, []phrase.Text{}
	for _, level := range []struct {
		status Status
		found  []phrase.Text
	}{{Degraded, degraded}, {Down, down}, {Stalled, stalled}} {
		if len(level.found) > 0 {
			status, problems = level.status, append(level.found, problems...)
		}
	}
	return status, problems
}
