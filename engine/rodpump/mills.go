package rodpump

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"rigfloor/engine/units"
)

// ErrNoStroke is returned by Design when neither the well nor the caller gives a stroke.
var ErrNoStroke = errors.New("the stroke is not known: state the unit's model, dimensions or stroke")

const (
	waterGradient  = 0.433 // psi a foot
	unitEfficiency = 0.93
)

// Static holds the figures that need neither a stroke nor a speed.
type Static struct {
	RodWeight       units.Force // in air
	BuoyedRodWeight units.Force
	// FluidLoad is Mills's: the column on the plunger, less what the rods displace.
	FluidLoad units.Force
	// Stretch is that of the rods, and of unanchored tubing, under the fluid.
	Stretch units.Length
}

// Design is what Mills's method predicts.
type Design struct {
	Static
	Speed  units.Speed
	Stroke units.Length
	// Acceleration is the rods' peak acceleration, as a share of gravity.
	Acceleration float64

	PeakLoad, MinLoad    units.Force
	CounterbalanceEffect units.Force   // the ideal one
	PeakTorque           *units.Torque // when ideally balanced
	// GearboxLoad and StructureLoad are percentages of the ratings.
	GearboxLoad, StructureLoad *float64

	Overtravel, PlungerStroke units.Length
	Production                units.Flow // of a full pump that does not leak
	// HighestSpeed is 70% of the speed at which the rods would fall freely.
	HighestSpeed units.Speed
	// SynchronousSpeed is the nearest at which the rods' ringing builds up.
	SynchronousSpeed units.Speed
	NearSynchronous  bool

	Rods  []*RodLoading // for each section; nil where the grade gives no strength
	Drive DriveDesign

	Missing  []string // well-file paths, as from Model.Missing
	Warnings []string
}

// Static returns the well's static loads.
func (m *Model) Static() Static { return m.static }

func staticLoads(w Well) Static {
	var weight, volume, buoyancy, compliance float64 // lbf, ft·in², lbf in water, in/lbf
	for _, r := range w.Rods {
		r = r.WithDefaults()
		section := float64(r.Weight) * float64(r.Length)
		weight += section
		compliance += float64(r.Length) / (float64(r.area()) * float64(r.Modulus))
		if r.fibreglass() {
			body := float64(r.area()) * feet(r.Length)
			volume, buoyancy = volume+body, buoyancy+waterGradient*body
		} else { // Mills's constants assume the density of steel
			volume, buoyancy = volume+0.294*section, buoyancy+0.127*section
		}
	}
	if w.TubingArea != 0 {
		compliance += float64(w.Pump.Depth) / (float64(w.TubingArea) * float64(steelModulus))
	}
	gravity, plunger := w.Fluid.SpecificGravity, float64(circle(w.Pump.Plunger))
	return Static{
		RodWeight:       units.Force(weight),
		BuoyedRodWeight: units.Force(weight - gravity*buoyancy),
		FluidLoad:       units.Force(waterGradient * gravity * (feet(w.Pump.Depth)*plunger - volume)),
		Stretch:         units.Length(waterGradient * gravity * feet(w.lift()) * plunger * compliance),
	}
}

// Design applies Mills's method at a speed and stroke; zero means the well's
// own. For another stroke the torque factors are scaled in proportion.
//
// The method treats the rods as one mass in harmonic motion. It leaves out
// friction and stress waves, so it suits slow pumping at moderate depth best.
func (m *Model) Design(speed units.Speed, stroke units.Length) (Design, error) {
	d, err := m.rate(speed, stroke)
	if err != nil {
		return Design{}, err
	}
	d.Drive = m.sizeDrive(d.Speed, d.Production)
	d.Missing = m.Missing()
	d.Warnings = append(m.Warnings(), m.designWarnings(d)...)
	return d, nil
}

// rate adds each load's share of its rating to Mills's figures.
func (m *Model) rate(speed units.Speed, stroke units.Length) (Design, error) {
	d, err := m.mills(speed, stroke)
	if err != nil {
		return Design{}, err
	}
	if u := m.unit; u != nil {
		d.StructureLoad = percentOf(d.PeakLoad, u.StructureRating)
		if d.PeakTorque != nil {
			d.GearboxLoad = percentOf(*d.PeakTorque, u.GearboxRating)
		}
	}
	d.Rods = m.rodLoadings(d.Acceleration)
	return d, nil
}

func (m *Model) mills(speed units.Speed, stroke units.Length) (Design, error) {
	speed = cmp.Or(speed, m.well.Speed)
	if stroke == 0 && m.unit != nil {
		stroke = m.unit.Stroke
	}
	if stroke == 0 {
		return Design{}, ErrNoStroke
	}
	var f findings
	f.bound("speed", float64(speed), minSpeed, maxSpeed, " spm")
	f.bound("unit.stroke", float64(stroke), minStroke, maxStroke, " in")
	if err := f.err(); err != nil {
		return Design{}, err
	}
	s, n, depth := float64(stroke), float64(speed), feet(m.well.Pump.Depth)/1000
	d := Design{Static: m.static, Speed: speed, Stroke: stroke, Acceleration: s * n * n / 70500}
	d.PeakLoad, d.MinLoad = millsLoads(m.geometry(), d.Static, d.Acceleration)
	d.CounterbalanceEffect = (d.PeakLoad + d.MinLoad) / 2
	if l := m.linkage; l != nil {
		scale := s / l.stroke
		if t := millsTorque(d.PeakLoad, d.MinLoad, scale*l.maxUp, scale*l.maxDown); t > 0 {
			d.PeakTorque = &t
		}
	}
	d.Overtravel = units.Length(1.55 * d.Acceleration * depth * depth)
	d.PlungerStroke = max(stroke+d.Overtravel-d.Stretch, 0)
	d.Production = displacement(m.well.Pump.Plunger, d.PlungerStroke, speed)
	d.HighestSpeed = units.Speed(0.7 * math.Sqrt(60000/s))
	d.SynchronousSpeed, d.NearSynchronous = synchronous(m.well.Pump.Depth, speed)
	return d, nil
}

func (m *Model) geometry() Geometry {
	if m.unit == nil {
		return 0
	}
	return m.unit.Geometry
}

// millsLoads weights the acceleration by geometry: units that lift slowly and
// fall fast lower both loads.
func millsLoads(g Geometry, s Static, acceleration float64) (peak, least units.Force) {
	up, down := 1.0, 1.0
	switch g {
	case MarkII:
		up, down = 0.6, 1.4
	case AirBalanced:
		up, down = 0.7, 1.3
	}
	return s.FluidLoad + s.RodWeight*units.Force(1+up*acceleration),
		s.BuoyedRodWeight - s.RodWeight*units.Force(down*acceleration)
}

func millsTorque(peak, least units.Force, factorUp, factorDown float64) units.Torque {
	return units.Torque((factorUp*float64(peak) - math.Abs(factorDown)*float64(least)) / (2 * unitEfficiency))
}

func (m *Model) designWarnings(d Design) []string {
	var warnings []string
	warn := func(applies bool, text string) {
		if applies {
			warnings = append(warnings, text)
		}
	}
	over := func(share *float64) bool { return share != nil && *share > 100 }
	warn(m.geometry() == 0, "the geometry is not known, so the loads are those of plain harmonic motion, as for a conventional unit")
	warn(slices.ContainsFunc(m.well.Rods, Rod.fibreglass), "Mills's overtravel is that of steel, so with fibreglass rods the plunger stroke and production are rough")
	warn(over(d.StructureLoad), "the peak load is above the structure's rating")
	warn(over(d.GearboxLoad), "the peak torque is above the gearbox's rating")
	warn(d.Speed > d.HighestSpeed, fmt.Sprintf("the speed is above %.1f spm, the highest at which the rods keep up on this stroke", d.HighestSpeed))
	warn(d.MinLoad <= 0, "the minimum load is not positive: the rods would leave the carrier bar on the downstroke")
	warn(d.PlungerStroke == 0, "stretch takes up the whole stroke, so the plunger would not move")
	warn(m.linkage != nil && d.PeakTorque == nil, "the load range is too small for Mills's torque formula to apply to this linkage")
	return warnings
}

// synchronous returns the nearest speed of 237,000 / (L n), at which each
// stroke of steel rods reinforces the ringing of the last. A speed is near it
// when n is within 0.2 of a whole number; past n = 10 the ringing dies first.
func synchronous(depth units.Length, speed units.Speed) (nearest units.Speed, isNear bool) {
	natural := 237_000 / feet(depth)
	order := natural / float64(speed)
	whole := max(math.Round(order), 1)
	return units.Speed(natural / whole), whole <= 10 && math.Abs(order-whole) < 0.2
}
