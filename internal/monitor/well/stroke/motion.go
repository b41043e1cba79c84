package stroke

import (
	"math"
	"time"
)

const (
	minMove    = 3.0
	moveShare  = 0.1    // of the stroke's length
	minSwing   = 1000.0 // lbf
	swingShare = 0.35   // of a stroke's range of load
	minStill   = 10 * time.Second
	// slowPeriod is assumed until a speed is known.
	slowPeriod = 20 * time.Second
)

// Motion tells a running unit from a stopped one, and from one whose
// position sensor has stuck.
type Motion struct {
	// What is expected of a stroke; zero if unknown.
	Length, LoadRange float64
	Period            time.Duration
	// Refresh is the time between beats, if that is more than a stroke.
	Refresh time.Duration
	// Pulsed allows a stroke more, as a unit may stop just short of its switch.
	Pulsed bool

	anchor float64
	last   time.Time
	still  time.Duration // seen within reach of the anchor
	moving bool

	loadAnchor float64
	swings     [3]time.Time // the latest of the load, oldest first
}

// Add takes a position. Time that passes in a gap, marked by NaN, is no
// evidence of a stop.
func (m *Motion) Add(t time.Time, position float64) {
	if math.IsNaN(position) {
		m.last = time.Time{}
		return
	}
	switch {
	case m.last.IsZero() && m.still == 0 && !m.moving:
		m.anchor = position
	case math.Abs(position-m.anchor) > max(minMove, moveShare*m.Length):
		m.anchor, m.still, m.moving = position, 0, true
	case !m.last.IsZero():
		m.still += t.Sub(m.last)
	}
	m.last = t
	if m.Still() {
		m.moving = false
	}
}

// Beat is Add for a signal that only shows when a stroke has passed.
func (m *Motion) Beat(t time.Time, signal float64, passed bool) {
	if passed {
		m.still, m.moving, m.last = 0, true, t
		return
	}
	if !math.IsNaN(signal) {
		signal = 0 // as a position that stands
	}
	m.Add(t, signal)
}

// Moving reports whether the unit has been seen to run, and not yet to stop.
func (m *Motion) Moving() bool { return m.moving }

// AddLoad takes a load.
func (m *Motion) AddLoad(t time.Time, load float64) {
	if math.Abs(load-m.loadAnchor) > max(minSwing, swingShare*m.LoadRange) {
		m.loadAnchor, m.swings = load, [3]time.Time{m.swings[1], m.swings[2], t}
	}
}

// Stuck reports whether position stands still while the load goes on cycling.
func (m *Motion) Stuck(now time.Time) bool { return m.Still() && now.Sub(m.swings[0]) < 2*m.Expected() }

// Still reports whether position has stood for two strokes' time.
func (m *Motion) Still() bool {
	limit := 2 * m.Expected()
	if m.Pulsed {
		limit += m.Expected()
	}
	return m.still > max(minStill, limit)
}

// Expected returns how long a stroke should take.
func (m *Motion) Expected() time.Duration {
	if m.Period == 0 {
		return max(slowPeriod, m.Refresh)
	}
	return max(m.Period, m.Refresh)
}
