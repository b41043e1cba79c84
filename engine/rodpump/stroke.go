package rodpump

import (
	"fmt"
	"math"
	"slices"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
)

// Stroke is what one card shows. Whatever is nil is not known.
type Stroke struct {
	Speed             units.Speed
	Length            units.Length
	PeakLoad, MinLoad units.Force

	// Crank and Torque have an entry for each point of the card.
	Crank  []units.Angle
	Torque []units.Torque
	// PeakTorque is the largest torque in either direction. PeakTorqueUp and
	// PeakTorqueDown are the largest that the motor drives in each half stroke.
	PeakTorque, PeakTorqueUp, PeakTorqueDown *units.Torque

	// CounterbalanceOptimum is the counterweight moment with the least peak
	// torque, which is OptimumPeakTorque. An air-balanced unit has no moment;
	// OptimumEffect gives the same setting as a load, for every unit.
	CounterbalanceOptimum, OptimumPeakTorque *units.Torque
	OptimumEffect                            *units.Force
	// CounterbalanceError is the percentage by which the fitted counterbalance
	// exceeds the optimum: positive is weight-heavy, negative rod-heavy.
	CounterbalanceError *float64

	// GearboxLoad and StructureLoad are percentages of the ratings.
	GearboxLoad, StructureLoad *float64
	// These are signed percentages above Mills's figures at the measured speed.
	// CounterbalanceVsDesign compares the effect that the card calls for, the
	// mean of its peak and minimum loads, with the one designed.
	PeakLoadVsDesign, MinLoadVsDesign, PeakTorqueVsDesign, CounterbalanceVsDesign *float64

	// BoltFatigue is the fatigue safety factor of the pitman joint's bolts.
	BoltFatigue *float64

	// Pump is the pump card and what it shows. It needs a model, and a card that runs forwards.
	Pump *PumpCard

	Warnings []string
	// Doubts are the warnings with their codes and values.
	Doubts  []phrase.Text
	Missing []string // well-file paths, as from Model.Missing
}

// Warn adds to the stroke's warnings and doubts.
func (s *Stroke) Warn(doubts ...phrase.Text) {
	for _, d := range doubts {
		s.Warnings, s.Doubts = append(s.Warnings, d.String()), append(s.Doubts, d)
	}
}

// Analyze gives every result that the card and the model allow. The model may
// be nil. It returns an error if the card is not one whole stroke.
func Analyze(m *Model, c Card) (Stroke, error) {
	if err := c.check(); err != nil {
		return Stroke{}, err
	}
	t, err := measureTravel(c.Position)
	if err != nil {
		return Stroke{}, err
	}
	s := Stroke{
		Speed: units.Speed(1 / c.Period.Minutes()), Length: t.length,
		PeakLoad: slices.Max(c.Load), MinLoad: slices.Min(c.Load),
	}
	// A parted string does next to no work, so a slightly negative area is only noise.
	backwards := c.work() < -0.05*float64(s.Length)*float64(s.PeakLoad-s.MinLoad)-1
	if backwards {
		s.Warn(phrase.Say("warning_backwards", "the card's area is negative: its points run backwards in time, or its position grows downward"))
	}
	if len(c.Crank) != 0 {
		s.Crank = slices.Clone(c.Crank)
	}
	if m == nil {
		s.Missing = []string{"design"}
		return s, nil
	}
	s.Missing = m.Missing()
	s.Warn(m.lengthWarnings(s.Length)...)
	if l := m.linkage; l != nil {
		if s.Crank != nil && !t.follows(l, s.Crank) {
			s.Crank = nil
			s.Warn(phrase.Say("warning_crank_sensor", "the crank sensor disagrees with the rod's position, which is used instead: check the sensor's zero and direction"))
		}
		if s.Crank == nil {
			s.Crank = t.crankAngles(l)
		}
	}
	if m.gearbox != nil {
		s.addTorque(m.gearbox, c.Load)
	}
	s.addBolts(m.pitman, c.Load)
	s.compare(m)
	if !backwards {
		s.Pump = m.pumpCard(c)
	}
	return s, nil
}

func (s *Stroke) addTorque(g *gearbox, load []units.Force) {
	points := make([]torquePoint, len(load))
	for i := range points {
		points[i] = g.at(s.Crank[i], load[i])
	}
	best := optimum(points)
	_, least := worst(points, best)
	s.OptimumPeakTorque, s.OptimumEffect = new(units.Torque(least)), new(g.effect(best))
	if !g.air {
		s.CounterbalanceOptimum = new(units.Torque(best))
	}
	if g.setting == nil {
		return
	}
	s.CounterbalanceError = departure(*g.setting, best)
	s.Torque = make([]units.Torque, len(points))
	var peak, up, down units.Torque
	for i, p := range points {
		torque := units.Torque(p.net(*g.setting))
		s.Torque[i], peak = torque, max(peak, torque, -torque)
		if p.up {
			up = max(up, torque)
		} else {
			down = max(down, torque)
		}
	}
	s.PeakTorque, s.PeakTorqueUp, s.PeakTorqueDown = &peak, &up, &down
}

// compare holds the stroke against the ratings and the design.
func (s *Stroke) compare(m *Model) {
	stroke := s.Length
	if u := m.unit; u != nil {
		s.StructureLoad = percentOf(s.PeakLoad, u.StructureRating)
		if s.PeakTorque != nil {
			s.GearboxLoad = percentOf(*s.PeakTorque, u.GearboxRating)
		}
		if u.Stroke != 0 {
			stroke = u.Stroke
		}
	}
	d, err := m.mills(s.Speed, stroke)
	if err != nil {
		s.Warn(phrase.Say("warning_not_compared", "the measured speed or length is out of range, so the stroke is not compared with the design"))
		return
	}
	s.PeakLoadVsDesign = departure(s.PeakLoad, d.PeakLoad)
	s.MinLoadVsDesign = departure(s.MinLoad, d.MinLoad)
	s.CounterbalanceVsDesign = departure((s.PeakLoad+s.MinLoad)/2, d.CounterbalanceEffect)
	if s.PeakTorque != nil && d.PeakTorque != nil {
		s.PeakTorqueVsDesign = departure(*s.PeakTorque, *d.PeakTorque)
	}
}

// lengthWarnings says so when the measured stroke is not the unit's. The text
// leaves the measurement out, so that it stays the same from stroke to stroke.
func (m *Model) lengthWarnings(length units.Length) []phrase.Text {
	if m.unit == nil || m.unit.Stroke == 0 {
		return nil
	}
	own := m.unit.Stroke
	miss := func(stroke units.Length) float64 { return math.Abs(float64(length - stroke)) }
	best, radius := own, units.Length(0)
	for _, hole := range m.holes {
		if s := hole.stroke(); miss(s) < miss(best) && !near(s, own, strokeSlack) {
			best, radius = s, hole.R
		}
	}
	switch {
	case radius != 0 && near(length, best, 0.1):
		return []phrase.Text{phrase.Say("warning_crank_hole",
			"the measured stroke fits the crank hole at R = {radius} ({stroke}) better than the design's R = {design_radius} ({design_stroke})",
			fmt.Sprintf("%.2f in", radius), fmt.Sprintf("%.1f in", best), fmt.Sprintf("%.2f in", m.unit.Dimensions.R), fmt.Sprintf("%.1f in", own))}
	case !near(length, own, 0.05):
		return []phrase.Text{phrase.Say("warning_stroke_length",
			"the measured stroke is more than 5% from the unit's {stroke}: check the crank hole and the position sensor's scale", fmt.Sprintf("%.1f in", own))}
	}
	return nil
}
