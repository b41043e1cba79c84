package rodpump

import (
	"cmp"
	"errors"
	"math"
	"time"

	"rigfloor/engine/rodpump/wave"
	"rigfloor/engine/units"
)

// DefaultDampingFactor is Gibbs's dimensionless factor for a well that states none.
const DefaultDampingFactor = 0.1

const (
	minDamping, maxDamping = 0.02, 1
	predictedPoints        = 180
	waveElements           = 50
	maxWaveSteps           = 100 * predictedPoints // in a stroke; short rods get fewer elements
	maxWaveStrokes         = 200
)

// ErrNoLinkage is returned by Predict when the unit's dimensions are not known.
var ErrNoLinkage = errors.New("the linkage is not known: state a catalog model or the unit's dimensions")

var errNoWaves = errors.New("the rods are too short for the wave equation at so slow a speed")

// Prediction is the steady stroke that the wave equation gives. Pass its Card
// to Analyze for the torque curve and the optimum counterbalance.
type Prediction struct {
	Card                       // 180 points from the bottom of the stroke, with crank angles
	PlungerStroke units.Length // within the barrel
	Production    units.Flow
}

// Predict solves the damped wave equation for a crank that turns steadily and
// a full pump with tight valves. A speed of zero means the well's own. It
// takes some milliseconds, so keep the result rather than ask at each stroke.
func (m *Model) Predict(speed units.Speed) (Prediction, error) {
	if m.linkage == nil {
		return Prediction{}, ErrNoLinkage
	}
	speed = cmp.Or(speed, m.well.Speed)
	var f findings
	if !f.bound("speed", float64(speed), minSpeed, maxSpeed, " spm") {
		return Prediction{}, f.err()
	}
	period, pump := time.Duration(float64(time.Minute)/float64(speed)), m.well.fullPump()
	points, err := m.steadyStroke(period, pump)
	if err != nil {
		return Prediction{}, err
	}
	p := Prediction{Card: Card{Period: period}}
	for i := range predictedPoints {
		point := points[i*len(points)/predictedPoints]
		p.Position, p.Load = append(p.Position, point.Position), append(p.Load, point.Load)
		p.Crank = append(p.Crank, m.crankAt(i, predictedPoints))
	}
	// Loose tubing shortens as the plunger takes the load, and the barrel rises with it.
	low, high := math.Inf(1), math.Inf(-1)
	for _, point := range points {
		inBarrel := float64(point.PumpPosition) - pump.Compliance*float64(point.PumpLoad)
		low, high = min(low, inBarrel), max(high, inBarrel)
	}
	p.PlungerStroke = units.Length(high - low)
	p.Production = displacement(m.well.Pump.Plunger, p.PlungerStroke, speed)
	return p, nil
}

func (m *Model) crankAt(step, steps int) units.Angle {
	return units.Angle(wrap(m.linkage.bottom + turn*float64(step)/float64(steps)))
}

// steadyStroke pumps from rest until one stroke repeats the last.
func (m *Model) steadyStroke(period time.Duration, pump *wave.FullPump) ([]wave.Point, error) {
	rods, travel, err := m.well.waveRods()
	if err != nil {
		return nil, err
	}
	crossings := period.Seconds() / travel.Seconds()
	steps := min(predictedPoints*math.Ceil(waveElements*crossings/predictedPoints), maxWaveSteps)
	if steps < 5*crossings {
		return nil, errNoWaves
	}
	s, err := wave.New(rods, pump, period/time.Duration(steps))
	if err != nil {
		return nil, err
	}
	points := make([]wave.Point, int(steps))
	for i := range points {
		points[i].Position = m.linkage.Position(m.crankAt(i, len(points)))
	}
	for stroke := range maxWaveStrokes {
		var change units.Force
		for i, last := range points {
			points[i] = s.Step(last.Position)
			change = max(change, points[i].Load-last.Load, last.Load-points[i].Load)
		}
		// Lightly damped rods never quite repeat, so the tolerance widens from 0.05% to 2%.
		if change < (m.static.RodWeight+pump.FluidLoad)*units.Force(5+stroke)/10_000 {
			return points, nil
		}
	}
	return nil, errors.New("the rods do not settle into a steady stroke at this speed")
}

// waveRods returns the damped string, and the time that a wave takes down it.
func (w Well) waveRods() (wave.Rods, time.Duration, error) {
	rods := wave.Rods{SpecificGravity: w.Fluid.SpecificGravity}
	for _, r := range w.Rods {
		r = r.WithDefaults()
		rods.Sections = append(rods.Sections, wave.Section{Length: r.Length, Area: r.area(), Weight: r.Weight, Modulus: r.Modulus})
	}
	travel, err := rods.TravelTime()
	if err != nil {
		return wave.Rods{}, 0, err
	}
	factor := cmp.Or(w.DampingFactor, DefaultDampingFactor)
	rods.Damping = math.Pi * factor / (2 * travel.Seconds())
	return rods, travel, nil
}

func (w Well) fullPump() *wave.FullPump {
	head := waterGradient * w.Fluid.SpecificGravity * feet(w.lift())
	pump := &wave.FullPump{FluidLoad: units.Force(head * float64(circle(w.Pump.Plunger)))}
	if w.TubingArea != 0 {
		pump.Compliance = float64(w.Pump.Depth) / (float64(w.TubingArea) * float64(steelModulus))
	}
	return pump
}

func (w Well) lift() units.Length {
	if w.Fluid.Level != nil {
		return *w.Fluid.Level
	}
	return w.Pump.Depth
}

func displacement(plunger, stroke units.Length, speed units.Speed) units.Flow {
	return units.Flow(float64(circle(plunger)) * float64(stroke) * float64(speed) / 60)
}

// Downhole returns the damped rods and the full pump that Predict solves, for
// a caller that drives package wave itself.
func (m *Model) Downhole() (wave.Rods, *wave.FullPump, error) {
	rods, _, err := m.well.waveRods()
	return rods, m.well.fullPump(), err
}
