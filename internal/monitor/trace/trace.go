// Package trace keeps the torque of a job in bounded memory, for its record.
package trace

import (
	"math"
	"slices"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/record"
)

const (
	margin    = 500 * time.Millisecond // of slack kept each side of the pulls
	maxPoints = 1000                   // in a finished trace
	maxHeld   = 8 * maxPoints
)

// Point is one sample of a trace. NaN marks a gap.
type Point struct {
	Time   time.Time
	Torque float64
}

// Trace holds the recent samples, in bounded memory.
type Trace struct{ points []Point }

// Add appends a point. Unless keep is set, only a margin's worth stays.
func (tr *Trace) Add(p Point, keep bool) {
	if !keep {
		old := 0
		for old < len(tr.points) && p.Time.Sub(tr.points[old].Time) > margin {
			old++
		}
		tr.points = slices.Delete(tr.points, 0, old)
	}
	if len(tr.points) >= maxHeld {
		tr.points = thin(tr.points, maxHeld/2)
	}
	tr.points = append(tr.points, p)
}

// Cut returns a copy of the points from start to end, with their margins.
func (tr *Trace) Cut(start, end time.Time) []Point {
	return thin(slices.DeleteFunc(slices.Clone(tr.points), func(p Point) bool {
		return start.Sub(p.Time) > margin || p.Time.Sub(end) > margin
	}), maxPoints)
}

// thin keeps at most n points, in place: the highest of each even share of
// the time, so that the peak survives.
func thin(points []Point, n int) []Point {
	if len(points) <= n {
		return points
	}
	first := points[0].Time
	width := points[len(points)-1].Time.Sub(first)/time.Duration(n) + 1
	kept, bucket := points[:0], time.Duration(-1)
	for _, p := range points {
		if b := p.Time.Sub(first) / width; b != bucket {
			kept, bucket = append(kept, p), b
		} else if top := &kept[len(kept)-1]; p.Torque > top.Torque || math.IsNaN(top.Torque) {
			*top = p
		}
	}
	return kept
}

// Layout declares a trace.
var Layout = &record.Layout{Title: "trace", Meaning: "Torque against time, thinned to 1,000 points with the peaks kept."}

// Torque is the trace's one column.
var Torque = Layout.Quantity("torque", units.FtLbf, "Torque, or null for a gap.")

// AddTo gives a record the points as its curve.
func AddTo(d record.Draft, points []Point) {
	offsets, torques := make([]time.Duration, len(points)), make([]float64, len(points))
	for i, p := range points {
		offsets[i], torques[i] = p.Time.Sub(d.Time), p.Torque
	}
	Layout.AddCurve(d, offsets)
	record.AddColumn(d, Torque, torques, record.Single)
}
