package wave

import (
	"math"
	"testing"

	"rigfloor/engine/units"
	"rigfloor/internal/test/cardtest"
)

const period004 = 60 / 6.872852

func well004() Rods {
	rods := Rods{
		Sections: []Section{
			steel(1, 1575, 2.904), steel(0.875, 1600, 2.224), steel(0.75, 1300, 1.634), steel(1.5, 300, 6.626),
		},
		SpecificGravity: 1, Damping: 0.03,
	}
	for i := range rods.Sections {
		rods.Sections[i].Modulus = 30.5e6
	}
	return rods
}

// cycle is one stroke of well 004, sampled evenly in time.
type cycle []float64

func (c cycle) at(t float64) float64 {
	whole, part := math.Modf(t / period004 * float64(len(c)))
	i := int(whole)
	return c[i%len(c)]*(1-part) + c[(i+1)%len(c)]*part
}

// smooth keeps 20 harmonics: corners between samples are not in the rod's motion.
func (c cycle) smooth() cycle {
	out := make(cycle, 8*len(c))
	for h := -20.0; h <= 20; h++ {
		var a, b float64
		for i, v := range c {
			sin, cos := math.Sincos(2 * math.Pi * h * float64(i) / float64(len(c)))
			a, b = a+v*cos, b+v*sin
		}
		for i := range out {
			sin, cos := math.Sincos(2 * math.Pi * h * float64(i) / float64(len(out)))
			out[i] += (a*cos + b*sin) / float64(len(c))
		}
	}
	return out
}

func readCard(t *testing.T, name string) (position, load cycle) {
	t.Helper()
	c := cardtest.Load(t, name)
	return c.Position, c.Load
}

// replay is a pump that exerts recorded loads.
type replay struct {
	loads cycle
	t     float64
}

func (r *replay) Load(p Plunger) units.Force {
	defer func() { r.t += p.Seconds }()
	return units.Force(r.loads.at(r.t))
}

// The card is measured, and its pump card is another program's. Given that
// pump's loads and the measured motion, the rods must give the measured loads.
func TestFieldCardFromItsPumpLoads(t *testing.T) {
	position, measured := readCard(t, "well_004")
	_, pumpLoads := readCard(t, "well_004.downhole")
	const strokes = 60
	points := run(t, well004(), &replay{loads: pumpLoads.smooth()}, strokes*period004, position.smooth().at)
	first := steps((strokes - 1) * period004)
	var squares float64
	for i, p := range points[first:] {
		squares += math.Pow(float64(p.Load)-measured.at(float64(first+i+1)*step.Seconds()), 2)
	}
	low, high := extent(measured, func(v float64) float64 { return v })
	rms := math.Sqrt(squares/float64(len(points)-first)) / (high - low)
	t.Logf("RMS error is %.1f%% of the load range", 100*rms)
	if !(rms < 0.02) {
		t.Error("that is over 2%")
	}
}

// The same rods and motion with an ideal pump overstate the load range, so the
// excess lies in the pump, whose valves shut at once and which has no friction.
func TestFieldCardWithAnIdealPump(t *testing.T) {
	position, measured := readCard(t, "well_004")
	low, high := extent(measured, func(v float64) float64 { return v })
	for _, damping := range []float64{0.03, 0.53} { // the second is a damping factor of 0.1
		rods := well004()
		rods.Damping = damping
		const strokes = 20
		points := run(t, rods, &FullPump{FluidLoad: 0.433 * 4838 * math.Pi}, strokes*period004, position.smooth().at)
		least, peak := extent(points[steps((strokes-1)*period004):], func(p Point) float64 { return float64(p.Load) })
		excess := (peak-least)/(high-low) - 1
		t.Logf("at %g/s the load range is %+.1f%% from the measured one", damping, 100*excess)
		if !within(excess, 0, 0.3) {
			t.Error("that is not from 0 to 30%")
		}
	}
}
