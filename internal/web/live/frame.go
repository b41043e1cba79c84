package live

import (
	"time"

	"rigfloor/internal/record"
)

// Frame is what has changed since a viewer's last one.
type Frame struct {
	// Clock is the present on the traces' time axis.
	Clock float64 `json:"clock_s"`
	// Site and Alarms change when these are worth fetching again.
	Site    uint64             `json:"site"`
	Alarms  uint64             `json:"alarms"`
	Updates []Update           `json:"updates"`
	Traces  map[string][]Point `json:"traces"`
	// Change is the argument that gets the next frame.
	Change uint64 `json:"-"`
}

// Update is the latest record of its name and kind, without its curve.
type Update struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	// Age is by the monotonic clock, so that no two clocks have to agree.
	Age    float64        `json:"age_s"`
	Record *record.Record `json:"record"`
}

// Since returns what came after a change. Zero gets everything.
func (t *Table) Since(now time.Time, change uint64) Frame {
	t.mu.Lock()
	defer t.mu.Unlock()
	f := Frame{
		Clock: now.Sub(t.origin).Seconds(), Site: t.applied, Alarms: t.alarms, Change: t.change,
		Updates: []Update{}, Traces: map[string][]Point{},
	}
	for k, e := range t.latest {
		if e.change > change && k.kind != record.Card {
			brief := *e.record
			brief.Curve = nil
			f.Updates = append(f.Updates, Update{k.name, k.kind.String(), max(0, now.Sub(e.taken).Seconds()), &brief})
		}
	}
	for name, trace := range t.traces {
		if points := trace.since(change); len(points) > 0 {
			f.Traces[name] = points
		}
	}
	return f
}
