package stroke

import (
	"math"
	"slices"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
)

const (
	// Shares of the period.
	maxDrift  = 0.02 // from one turn to the next, beyond what polling explains
	maxWindow = 0.04 // between the two polls that a pulse fell between
	maxLate   = 0.05 // of a pulse, before the live angle is given up
	// alike is the correlation above which two runs of load are the same cycle.
	alike = 0.85
)

// Pulse is how a switch's channel shows the crank passing.
type Pulse uint8

// Pulses.
const (
	Rising  Pulse = iota // zero to anything else
	Falling              // back to zero
	Counted              // any change
)

// SwitchSettings describe a switch that the crank trips once a turn.
type SwitchSettings struct {
	Angle units.Angle // of the crank at the pulse
	Pulse Pulse
	// Debounce is how long the channel must have rested before a pulse.
	Debounce time.Duration
}

// edge is a pulse, which came within half a window of its time.
type edge struct {
	time   time.Time
	window time.Duration
}

// Switch makes strokes from load and a crank switch, taking the crank to turn evenly.
//
// Pulses alone cannot show that they are one to a turn, so a period is believed
// only once the load has repeated with it, and with no part of it. From then on
// a turn of any other length is a gap.
type Switch struct {
	settings SwitchSettings
	linkage  *rodpump.Linkage
	spacing  time.Duration // expected between loads

	level             float64
	polled, changedAt time.Time

	loads  []Point
	edges  []edge // the start of the present turn, and any end that awaits its load
	before *Stroke
	period time.Duration // believed; zero if none
	inStep bool          // whether the last turn was a stroke
}

// NewSwitch returns a Switch for loads that come about spacing apart.
func NewSwitch(s SwitchSettings, l *rodpump.Linkage, spacing time.Duration) *Switch {
	return &Switch{settings: s, linkage: l, spacing: spacing}
}

// Reset forgets the turn under way.
func (s *Switch) Reset() { s.edges, s.before, s.inStep = nil, nil, false }

// AddLevel takes a good reading of the switch, and reports whether it is a pulse.
func (s *Switch) AddLevel(t time.Time, level float64) bool {
	if s.settings.Pulse != Counted && level != 0 {
		level = 1
	}
	was, polled := s.level, s.polled
	s.level, s.polled = level, t
	if polled.IsZero() || level == was {
		return false
	}
	rested := t.Sub(s.changedAt) >= s.settings.Debounce
	s.changedAt = t
	if !rested || s.settings.Pulse == Rising && level == 0 || s.settings.Pulse == Falling && level != 0 {
		return false
	}
	if len(s.edges) > 1 {
		s.Reset() // a whole turn without a load
	}
	window := t.Sub(polled)
	s.edges = append(s.edges, edge{t.Add(-window / 2), window})
	return true
}

// AddLoad takes a good load. turned is true once for each pulse but the first;
// the stroke runs from pulse to pulse, and is nil if it cannot be trusted.
func (s *Switch) AddLoad(t time.Time, load float64) (_ *Stroke, turned bool) {
	if n := len(s.loads); n > 0 && t.Sub(s.loads[n-1].Time) < minSpacing {
		return nil, false
	}
	if len(s.loads) > 0 && t.Sub(s.loads[0].Time) > longest {
		s.loads = s.loads[:0]
		s.Reset()
	}
	s.loads = append(s.loads, Point{Time: t, Load: load})
	if len(s.edges) < 2 || t.Before(s.edges[1].time) {
		return nil, false
	}
	from, to := s.edges[0], s.edges[1]
	turn := s.cut(from, to)
	s.edges, s.loads = s.edges[1:], slices.Delete(s.loads, 0, max(s.loadBefore(to.time), 0))
	s.inStep = turn != nil && s.believe(turn, max(from.window, to.window))
	if s.before = turn; !s.inStep {
		return nil, true
	}
	s.period = turn.Card.Period
	return turn, true
}

// loadBefore returns the index of the last load before t, or -1.
func (s *Switch) loadBefore(t time.Time) int {
	i, _ := slices.BinarySearchFunc(s.loads, t, func(p Point, t time.Time) int { return p.Time.Compare(t) })
	return i - 1
}

func (s *Switch) cut(from, to edge) *Stroke {
	period, first := to.time.Sub(from.time), s.loadBefore(from.time)
	if first < 0 || max(from.window, to.window) > share(maxWindow, period) {
		return nil
	}
	span := s.loads[first : s.loadBefore(to.time)+2]
	if len(span) < minSamples+2 {
		return nil
	}
	for i, p := range span[1:] {
		if p.Time.Sub(span[i].Time) > max(share(maxGapShare, period), s.spacing*3/2) {
			return nil
		}
	}
	turn := resample(span, from.time, period)
	for i := range turn.Card.Crank {
		theta := s.angle(float64(i) / cardPoints)
		turn.Card.Crank[i], turn.Card.Position[i] = theta, s.linkage.Position(theta)
	}
	return turn
}

func (s *Switch) believe(turn *Stroke, window time.Duration) bool {
	period, load := turn.Card.Period, turn.Card.Load
	near := func(other time.Duration) bool { return (period - other).Abs() <= share(maxDrift, period)+window }
	if near(s.period) {
		return true
	}
	if s.before == nil || !near(s.before.Card.Period) || correlation(load, s.before.Card.Load, 0) < alike {
		return false
	}
	for strokes := 2; strokes <= 5; strokes++ {
		if correlation(load, load, len(load)/strokes) >= alike {
			return false
		}
	}
	return true
}

// Angle returns where the crank should be, at the last stroke's speed.
func (s *Switch) Angle(t time.Time) (units.Angle, bool) {
	if !s.inStep {
		return 0, false
	}
	turns := float64(t.Sub(s.edges[0].time)) / float64(s.period)
	return s.angle(turns), turns <= 1+maxLate
}

func (s *Switch) angle(turns float64) units.Angle {
	_, f := math.Modf(float64(s.settings.Angle)/(2*math.Pi) + turns)
	return units.Angle(2 * math.Pi * math.Mod(f+1, 1))
}

func share(f float64, d time.Duration) time.Duration { return time.Duration(f * float64(d)) }

// correlation is Pearson's, of a with b turned on by shift points. A flat load has none.
func correlation(a, b []units.Force, shift int) float64 {
	var sa, sb, saa, sbb, sab float64
	for i := range a {
		x, y := float64(a[i]-a[0]), float64(b[(i+shift)%len(b)]-b[0])
		sa, sb, saa, sbb, sab = sa+x, sb+y, saa+x*x, sbb+y*y, sab+x*y
	}
	n := float64(len(a))
	spread := (n*saa - sa*sa) * (n*sbb - sb*sb)
	if spread <= 0 {
		return 0
	}
	return (n*sab - sa*sb) / math.Sqrt(spread)
}
