package rodpump

import (
	"cmp"
	"slices"

	"rigfloor/engine/phrase"
	"rigfloor/engine/rodpump/diagnosis"
	"rigfloor/engine/units"
)

// PumpCard is the stroke as the pump saw it. Whatever is nil is not known.
type PumpCard struct {
	// Position and Load have an entry for each point of the surface card.
	// Position is the polished rod's, less the stretch that the pump's load and
	// the rods' motion cause. Load leaves out the buoyed weight of the rods.
	Position []units.Length
	Load     []units.Force

	// GrossStroke is the plunger's whole travel. NetStroke is the part of it
	// with the travelling valve open, and Fillage that as a percentage.
	GrossStroke units.Length
	NetStroke   *units.Length
	Fillage     *float64
	FluidLoad   *units.Force
	// Production is what the net stroke displaces, running all day with no slippage.
	Production     *units.Flow
	IntakePressure *units.Pressure
	// PolishedRodPower is the surface card's area over its period.
	PolishedRodPower units.Power
	// Rods has the loading at the top of each section; nil where the grade gives no strength.
	Rods []*RodLoading

	Diagnosis diagnosis.Class
	Evidence  string // why, in a sentence with no units but percentages
	// Grounds is the evidence with its code and values.
	Grounds phrase.Text
}

// pumpCard returns nil if the card's speed is beyond any pumping unit's.
func (m *Model) pumpCard(c Card) *PumpCard {
	if !within(1/c.Period.Minutes(), minSpeed, maxSpeed) {
		return nil
	}
	s, damping := m.transform(c), cmp.Or(m.well.CardDamping, defaultCardDamping)
	p := &PumpCard{PolishedRodPower: units.Power(c.work() / c.Period.Seconds()), Rods: m.rateRods(s, c.Load, damping)}
	p.Position, p.Load = m.pumpMotion(s, damping)
	p.GrossStroke = slices.Max(p.Position) - slices.Min(p.Position)
	position, load := p.Position, p.Load
	if m.well.CardDamping == 0 {
		position, load = m.pumpMotion(s, m.fitDamping(s, position, load))
	}
	m.diagnose(p, position, load, units.Speed(1/c.Period.Minutes()))
	return p
}

// diagnose reads the pump card, and adds the figures that follow from its valve points.
func (m *Model) diagnose(p *PumpCard, position []units.Length, load []units.Force, speed units.Speed) {
	w := m.well
	plunger := float64(circle(w.Pump.Plunger))
	gradient := waterGradient * w.Fluid.SpecificGravity
	var wellhead float64
	if w.TubingPressure != nil {
		wellhead = float64(*w.TubingPressure)
	}
	found := diagnosis.Classify(diagnosis.Card{
		Position: position, Load: load, RodWeight: max(m.static.BuoyedRodWeight, 1),
		FluidLoad: max(units.Force((wellhead+gradient*feet(w.lift()))*plunger), 1),
	})
	p.Diagnosis, p.Evidence, p.Grounds, p.Fillage, p.FluidLoad = found.Class, found.Evidence, found.Grounds, found.Fillage, found.FluidLoad
	if found.Friction != nil {
		// Friction on the rods, taken for load at the pump, overstates their
		// stretch and so shifts the downstroke up. The plunger's own does not,
		// and the card cannot part the two, so a middling share is assumed.
		shift := min(0.4*float64(*found.Friction)*w.rodCompliance()/float64(p.GrossStroke), 0.1)
		p.Fillage = new(max(*p.Fillage-100*shift, *p.Fillage/2) / (1 - shift))
	}
	if p.Fillage != nil {
		p.NetStroke = new(p.GrossStroke * units.Length(*p.Fillage/100))
		p.Production = new(displacement(w.Pump.Plunger, *p.NetStroke, speed))
	}
	if p.FluidLoad != nil && w.TubingPressure != nil {
		// Friction counts as fluid load, and enough of it gives a pressure that cannot be.
		if intake := wellhead + gradient*feet(w.Pump.Depth) - float64(*p.FluidLoad)/plunger; intake >= 0 {
			p.IntakePressure = new(units.Pressure(intake))
		}
	}
}
