package rodpump

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"rigfloor/engine/units"
)

// Target is what a well is meant to lift.
type Target struct {
	Production units.Flow
	Efficiency float64 // of the pump, in percent; zero means 100
	RodGrade   string  // for Propose: C, K or D; empty means D
}

// displacement returns what a full pump must move to give the production.
func (t Target) displacement() units.Flow {
	return t.Production * units.Flow(100/cmp.Or(t.Efficiency, 100))
}

func (f *findings) checkTarget(t Target) {
	f.optional("production", float64(t.Production/units.BarrelPerDay), 0.1, 50_000, " bbl/day")
	f.optional("pump.efficiency", t.Efficiency, 10, 100, "%")
	if _, known := tensileStrengths[strings.ToUpper(t.RodGrade)]; !known && t.RodGrade != "" {
		f.fail("rod_grade", "%.20q is not known; use C, K or D", t.RodGrade)
	}
}

// A proposed speed is a whole number of tenths of a stroke a minute.
const slowestTenths, fastestTenths = 40, 200

var (
	plungers   = []units.Length{1.0625, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3.25, 3.75}
	rodStrings = [][]units.Length{
		{0.75, 0.625}, {0.75}, {0.875, 0.75}, {0.875}, {1, 0.875, 0.75}, {1, 0.875}, {1}, {1.125, 1, 0.875},
	}
)

// Proposal is a wish made whole.
type Proposal struct {
	Well Well
	// WithinLimits is false if nothing met every limit; Well then comes nearest.
	WithinLimits bool
}

// Propose fills in what a wish leaves out of its plunger, rods, speed, unit and
// counterbalance, so as to lift its Target. What is stated is kept.
//
// It takes the smallest catalog unit, then the shortest crank hole, that is
// within every rating both by Mills's method and by the wave equation. On that
// hole it takes the plunger and rods whose worst loading is least.
func Propose(wish Well) (Proposal, error) {
	if err := wish.checkWish(); err != nil {
		return Proposal{}, err
	}
	var nearest *candidate
	for _, frame := range wish.frames() {
		candidates := frame.candidates(wish)
		for _, c := range candidates {
			if c.worst <= 100 && c.passesWave() {
				return Proposal{c.balanced(), true}, nil
			}
		}
		if len(candidates) > 0 && (nearest == nil || candidates[0].worst < nearest.worst) {
			nearest = &candidates[0]
		}
	}
	if nearest == nil {
		var f findings
		f.fail("unit", "no unit with a known stroke fits these keys; state a catalog model or its dimensions, or leave unit out")
		return Proposal{}, f.err()
	}
	return Proposal{Well: nearest.balanced()}, nil
}

// standIn fills the gaps of a wish, so that the rest of it can be checked.
func (w Well) standIn() Well {
	w.Speed, w.Pump.Plunger = cmp.Or(w.Speed, 10), cmp.Or(w.Pump.Plunger, plungers[0])
	if len(w.Rods) == 0 {
		w.Rods = []Rod{{Diameter: 1, Length: 1000 * units.Foot}}
		if within(feet(w.Pump.Depth), 10, maxDepth) {
			w.Rods[0].Length = w.Pump.Depth
		}
	}
	return w
}

func (w Well) checkWish() error {
	_, f := w.standIn().resolve()
	if w.Target.Production == 0 {
		f.fail("production", "missing; a proposal needs the production that is wanted")
	}
	return f.err()
}

// frames returns a model for each unit and crank hole that the wish allows, smallest first.
func (w Well) frames() []*Model {
	stated := *cmp.Or(w.Unit, &Unit{})
	name, _ := parseDesignation(stated.Model)
	_, listed := findUnit(name)
	holeStated := stated.Stroke != 0 || stated.Dimensions.R != 0
	var frames []*Model
	try := func(u Unit) {
		w.Unit = &u
		m, err := NewModel(w.standIn())
		if err == nil && m.unit.Stroke != 0 {
			frames = append(frames, m)
		}
	}
	if stated.Dimensions != (Dimensions{}) || stated.Model != "" && (holeStated || !listed) {
		try(stated)
		return frames
	}
	for _, c := range catalog {
		if d, _ := parseDesignation(c.model); listed && d != name {
			continue
		}
		for _, c.dimensions.R = range c.holes {
			if u := stated; u.Stroke == 0 || near(u.Stroke, c.dimensions.stroke(), strokeSlack) {
				u.Model, u.Dimensions.R = c.model, c.dimensions.R
				try(u)
			}
		}
	}
	slices.SortStableFunc(frames, func(a, b *Model) int {
		return cmp.Or(cmp.Compare(a.unit.GearboxRating, b.unit.GearboxRating),
			cmp.Compare(a.unit.StructureRating, b.unit.StructureRating), cmp.Compare(a.unit.Stroke, b.unit.Stroke))
	})
	return frames
}

// candidate is one whole design, with its worst loading by Mills's method in percent.
type candidate struct {
	*Model
	worst float64
}

// candidates returns each plunger and string under this frame, best first.
func (m *Model) candidates(wish Well) []candidate {
	sizes := plungers
	if wish.Pump.Plunger != 0 {
		sizes = []units.Length{wish.Pump.Plunger}
	}
	var all []candidate
	pump := wish.Pump
	for _, pump.Plunger = range sizes {
		for _, rods := range wish.stringsFor(pump) {
			c := *m
			c.well.Pump, c.well.Rods = pump, rods
			c.static = staticLoads(c.well)
			if wish.Speed == 0 {
				c.well.Speed = c.speedForTarget()
			}
			if d, err := c.rate(0, 0); err == nil {
				all = append(all, candidate{&c, d.worst(wish.Target)})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(a.worst, b.worst) })
	return all
}

func (w Well) stringsFor(p Pump) [][]Rod {
	if len(w.Rods) != 0 {
		return [][]Rod{w.Rods}
	}
	var all [][]Rod
	for _, diameters := range rodStrings {
		if rods := taper(p, cmp.Or(w.Target.RodGrade, "D"), diameters); rods != nil {
			all = append(all, rods)
		}
	}
	return all
}

// speedForTarget returns the slowest safe speed that lifts the target, or else the fastest safe one.
func (m *Model) speedForTarget() units.Speed {
	best := units.Speed(slowestTenths) / 10
	for tenths := slowestTenths; tenths <= fastestTenths; tenths++ {
		speed := units.Speed(tenths) / 10
		d, err := m.mills(speed, 0)
		if err != nil || speed > d.HighestSpeed {
			break
		}
		if d.NearSynchronous {
			continue
		}
		if best = speed; d.Production >= m.well.Target.displacement() {
			break
		}
	}
	return best
}

func (d Design) worst(t Target) float64 {
	var worst float64
	for _, share := range []*float64{d.GearboxLoad, d.StructureLoad} {
		if share != nil {
			worst = max(worst, *share)
		}
	}
	for _, l := range d.Rods {
		if l != nil {
			worst = max(worst, l.Load)
		}
	}
	// These have no margin worth ranking by, and count only when broken.
	for _, ratio := range []float64{
		float64(t.displacement() / max(d.Production, 1e-9)), float64(d.Speed / d.HighestSpeed), 1 - float64(d.MinLoad/d.RodWeight),
	} {
		if ratio > 1 {
			worst = max(worst, 100*ratio)
		}
	}
	return worst
}

func (m *Model) predictedStroke() (Stroke, error) {
	p, err := m.Predict(0)
	if err != nil {
		return Stroke{}, err
	}
	return Analyze(m, p.Card)
}

func (c candidate) passesWave() bool {
	s, err := c.predictedStroke()
	if errors.Is(err, ErrNoLinkage) || errors.Is(err, errNoWaves) {
		return true // Mills's figures are all there is
	}
	if err != nil || s.MinLoad <= 0 {
		return false
	}
	top, _ := RateRod(c.well.Rods[0], s.MinLoad, s.PeakLoad, c.well.ServiceFactor)
	torque, rating := cmp.Or(s.PeakTorque, s.OptimumPeakTorque), c.unit.GearboxRating
	// The last percent is room for rounding the counterbalance.
	return top.Load <= 100 && (s.StructureLoad == nil || *s.StructureLoad <= 100) &&
		(torque == nil || rating == 0 || *torque <= 0.99*rating)
}

// balanced returns the well with the counterbalance that its predicted card calls for, unless one is stated.
func (c candidate) balanced() Well {
	w := c.Well()
	if _, stated := c.CounterbalanceEffect(); stated || w.Unit.CounterbalanceMoment != nil {
		return w
	}
	if s, err := c.predictedStroke(); err == nil && s.OptimumEffect != nil {
		w.Unit.CounterbalanceEffect = new(units.Force(10 * math.Ceil(float64(*s.OptimumEffect)/10)))
		if w.Validate() != nil {
			return c.Well()
		}
	}
	return w
}
