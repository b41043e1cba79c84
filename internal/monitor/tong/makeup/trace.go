package makeup

import (
	"math"
	"slices"
	"time"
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

// trace holds the recent samples, in bounded memory.
type trace struct{ points []Point }

// add appends a point. Unless keep is set, only a margin's worth stays.
func (tr *trace) add(p Point, keep bool) {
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

// cut returns a copy of the points from start to end, with their margins.
func (tr *trace) cut(start, end time.Time) []Point {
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

// Tracer keeps a trace for a job that is not a make-up.
type Tracer struct{ trace trace }

// Add appends a point. Unless keep is set, only the last moments stay.
func (t *Tracer) Add(p Point, keep bool) { t.trace.add(p, keep) }

// Cut returns the points from start to end, with margins, thinned to their peaks.
func (t *Tracer) Cut(start, end time.Time) []Point { return t.trace.cut(start, end) }
