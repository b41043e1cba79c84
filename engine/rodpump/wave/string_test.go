package wave

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"rigfloor/engine/units"
	"rigfloor/internal/test/proptest"
)

func steel(diameter, feet, lbPerFoot float64) Section {
	return Section{
		Length: units.Length(feet) * units.Foot, Area: units.Area(math.Pi / 4 * diameter * diameter),
		Weight: units.LinearWeight(lbPerFoot) * units.PoundPerFoot, Modulus: 30e6,
	}
}

func well5910(damping float64) Rods {
	return Rods{
		Sections:        []Section{steel(1, 1560, 2.904), steel(0.875, 1770, 2.224), steel(0.75, 4170, 1.634)},
		SpecificGravity: 1, Damping: damping,
	}
}

const (
	fluidLoad5910 = 3985.0 // 0.433 x 7,500 ft on a 1-1/4 in plunger
	buoyed5910    = 15280.5 * (1 - 0.127)
	step          = 5 * time.Millisecond

	// The uniform rod is 5,000 ft of 7/8 in steel.
	uniformLength = 60000.0
	uniformEA     = 30e6 * math.Pi / 4 * 0.875 * 0.875
)

var uniformSpeed = math.Sqrt(uniformEA * 386.0886 / (2.224 / 12))

func uniform(damping float64) Rods {
	return Rods{Sections: []Section{steel(0.875, 5000, 2.224)}, Damping: damping}
}

// run drives a string for some seconds and returns the state after each step.
func run(tb testing.TB, rods Rods, pump Pump, seconds float64, top func(t float64) float64) []Point {
	tb.Helper()
	s, err := New(rods, pump, step)
	if err != nil {
		tb.Fatal(err)
	}
	points := make([]Point, steps(seconds))
	for i := range points {
		points[i] = s.Step(units.Length(top(float64(i+1) * step.Seconds())))
	}
	return points
}

func steps(seconds float64) int { return int(math.Round(seconds / step.Seconds())) }

func harmonic(stroke, period float64) func(float64) float64 {
	return func(t float64) float64 { return stroke / 2 * (1 - math.Cos(2*math.Pi*t/period)) }
}

func extent[P any, T ~float64](points []P, of func(P) T) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range points {
		low, high = min(low, float64(of(p))), max(high, float64(of(p)))
	}
	return low, high
}

func load(p Point) units.Force     { return p.Load }
func plunger(p Point) units.Length { return p.PumpPosition }

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	t.Logf("%s: %.6g against %.6g", name, got, want)
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is off by more than %g%%", name, 100*tolerance)
	}
}

func TestSlowStrokeLosesTheStaticStretch(t *testing.T) {
	const rodStretch = 22.9 // in, from 5.20 G D Ap / E x sum(L/A)
	for _, tubingStretch := range []float64{0, 9} {
		pump := &FullPump{FluidLoad: fluidLoad5910, Compliance: tubingStretch / fluidLoad5910}
		card := run(t, well5910(1), pump, 1200, harmonic(100, 600))[steps(600):]
		low, high := extent(card, plunger)
		// Against the casing, the plunger loses the rods' stretch alone.
		near(t, "lost stroke", 100-(high-low), rodStretch, 0.005)
		low, high = extent(card, load)
		near(t, "least load", low, buoyed5910, 0.005)
		near(t, "peak load", high, buoyed5910+fluidLoad5910, 0.005)
		for _, p := range card {
			if p.PumpLoad == fluidLoad5910 {
				near(t, "lift that opens the standing valve", float64(p.Position), rodStretch+tubingStretch, 0.01)
				break
			}
		}
	}
}

func TestPulseArrivesOnTimeAndDoubles(t *testing.T) {
	const centre = 0.2
	pulse := func(t float64) float64 { return math.Exp(-(t - centre) * (t - centre) / (0.05 * 0.05)) }
	points := run(t, uniform(0), &FullPump{}, 0.8, pulse)
	_, height := extent(points, plunger)
	near(t, "height at a free end", height, 2, 0.005)
	var moment, sum float64
	for i, p := range points {
		moment += float64(i+1) * step.Seconds() * float64(p.PumpPosition)
		sum += float64(p.PumpPosition)
	}
	near(t, "travel time", moment/sum-centre, uniformLength/uniformSpeed, 0.002)
}

// A free-ended rod has u(L)/u(0) = 1/cos(kL) and a top load of EA k tan(kL),
// with k² = (ω² - icω)/a². It resonates at a period of 4L/a.
func TestFrequencyResponse(t *testing.T) {
	const damping = 0.4
	resonance := 4 * uniformLength / uniformSpeed
	for _, period := range []float64{5, 2, resonance, 0.8, resonance / 3} {
		w := 2 * math.Pi / period
		k := cmplx.Sqrt(complex(w*w, -damping*w)) / complex(uniformSpeed, 0)
		settled := run(t, uniform(damping), &FullPump{}, 80, harmonic(1, period))[steps(70):]
		low, high := extent(settled, plunger)
		near(t, "gain", high-low, 1/cmplx.Abs(cmplx.Cos(k*uniformLength)), 0.005)
		low, high = extent(settled, load)
		near(t, "load range", high-low, uniformEA*cmplx.Abs(k*cmplx.Tan(k*uniformLength)), 0.005)
	}
}

func TestUndampedRodsDeliverAllTheWork(t *testing.T) {
	const strokes = 200
	points := run(t, well5910(0), &FullPump{FluidLoad: fluidLoad5910}, 5*(strokes+20), harmonic(111.76, 5))
	var surface, pump float64
	for i := steps(5 * 20); i < len(points); i++ {
		a, b := points[i-1], points[i]
		surface += float64(a.Load+b.Load) / 2 * float64(b.Position-a.Position)
		pump += float64(b.PumpLoad) * float64(b.PumpPosition-a.PumpPosition)
	}
	near(t, "work a stroke", surface/strokes, pump/strokes, 0.005)
}

// Mills takes the rods as rigid, which a short string nearly is: its load is
// then W (1 ± α), with α = S N² / 70500.
func TestShortStringMeetsMills(t *testing.T) {
	const weight, alpha = 500 * 2.224, 111.76 * 12 * 12 / 70500
	rods := Rods{Sections: []Section{steel(0.875, 500, 2.224)}, Damping: 0.05}
	low, high := extent(run(t, rods, &FullPump{}, 405, harmonic(111.76, 5))[steps(400):], load)
	near(t, "peak load", high, weight*(1+alpha), 0.005)
	near(t, "least load", low, weight*(1-alpha), 0.005)
}

// The exact answer for tapers carries displacement and force up from the free
// end, through each section's transfer matrix.
func TestTaperedFrequencyResponse(t *testing.T) {
	rods := well5910(0.4)
	for _, period := range []float64{5, 1.65, 1} {
		w := 2 * math.Pi / period
		u, force := complex(1, 0), complex(0, 0)
		for _, s := range slices.Backward(rods.Sections) {
			ea := float64(s.Modulus) * float64(s.Area)
			k := cmplx.Sqrt(complex(w*w, -rods.Damping*w) * complex(float64(s.Weight)/(ea*386.0886), 0))
			z, kl := complex(ea, 0)*k, k*complex(float64(s.Length), 0)
			u, force = u*cmplx.Cos(kl)+force/z*cmplx.Sin(kl), force*cmplx.Cos(kl)-u*z*cmplx.Sin(kl)
		}
		settled := run(t, rods, &FullPump{}, 80, harmonic(1, period))[steps(70):]
		low, high := extent(settled, plunger)
		near(t, "gain", high-low, 1/cmplx.Abs(u), 0.005)
		low, high = extent(settled, load)
		near(t, "load range", high-low, cmplx.Abs(force/u), 0.005)
	}
}

// tagging is a rigid floor under a pump.
type tagging struct {
	FullPump
	floor units.Length
}

func (g *tagging) Load(p Plunger) units.Force {
	return min(g.FullPump.Load(p), units.Force(float64(p.Free-g.floor)/p.Compliance))
}

func TestAnyStringIsStable(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		rods := Rods{Sections: []Section{steel(0.875, 500, 2.224)}, Damping: rapid.Float64Range(0, 2).Draw(t, "damping")}
		for range rapid.IntRange(0, 5).Draw(t, "sections") {
			d := rapid.Float64Range(0.5, 2).Draw(t, "diameter")
			s := steel(d, rapid.Float64Range(1, 3000).Draw(t, "feet"), 2.904*d*d)
			if rapid.Bool().Draw(t, "fibreglass") {
				s.Modulus, s.Weight = 7e6, s.Weight/3
			}
			rods.Sections = append(rods.Sections, s)
		}
		travel, _ := rods.TravelTime()
		pump := &tagging{FullPump{FluidLoad: units.Force(rapid.Float64Range(0, 1e4).Draw(t, "load"))}, -0.1}
		s, err := New(rods, pump, travel/time.Duration(rapid.IntRange(4, 60).Draw(t, "elements")))
		if err != nil {
			t.Fatal(err)
		}
		// One jerk stirs every mode, and then nothing adds energy.
		for i := range 3000 {
			p := s.Step(units.Length(max(0, 1-float64(i))))
			if !within(float64(p.PumpPosition), -0.1-1e-9, 100) {
				t.Fatalf("step %d: %+v", i, p)
			}
		}
	})
}

func TestFibreglassFloatsByItsVolume(t *testing.T) {
	rods := Rods{Sections: []Section{{Length: 12000, Area: 1.2, Weight: 0.1, Modulus: 7e6}}, SpecificGravity: 1}
	still := run(t, rods, &FullPump{}, 1, func(float64) float64 { return 0 })
	near(t, "hanging weight", float64(still[len(still)-1].Load), 1200-0.433*1000*1.2, 1e-9)
}

func TestNewRefusesBadInput(t *testing.T) {
	for name, c := range map[string]struct {
		rods Rods
		pump Pump
		step time.Duration
	}{
		"no rods":     {Rods{}, &FullPump{}, step},
		"no weight":   {Rods{Sections: []Section{steel(1, 5000, 0)}}, &FullPump{}, step},
		"NaN length":  {Rods{Sections: []Section{steel(1, math.NaN(), 2)}}, &FullPump{}, step},
		"endless":     {Rods{Sections: []Section{steel(1, 1e7, 2)}}, &FullPump{}, step},
		"damping":     {uniform(-1), &FullPump{}, step},
		"gravity":     {Rods{Sections: uniform(0).Sections, SpecificGravity: -1}, &FullPump{}, step},
		"no pump":     {uniform(0), nil, step},
		"no step":     {uniform(0), &FullPump{}, 0},
		"coarse step": {uniform(0), &FullPump{}, time.Second},
		"fine step":   {uniform(0), &FullPump{}, time.Microsecond},
	} {
		if _, err := New(c.rods, c.pump, c.step); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func BenchmarkStroke(b *testing.B) {
	for b.Loop() {
		run(b, well5910(0.2), &FullPump{FluidLoad: fluidLoad5910}, 5, harmonic(111.76, 5))
	}
}
