package rodpump

import (
	"math"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/engine/units"
	"rigfloor/internal/test/proptest"
)

func TestMarkIILinkage(t *testing.T) {
	long := withUnit(t, &Unit{Model: "M-320D-253-144", Dimensions: Dimensions{R: 53.75}}).Linkage()
	start, sweep := long.Upstroke()
	closeTo(t, "stroke", long.Stroke(), 144.08, 0.01)
	closeTo(t, "factor at 90 degrees", long.TorqueFactor(90*units.Degree), 65.80, 0.01)
	closeTo(t, "upstroke", sweep/units.Degree, 196.1, 0.1)
	closeTo(t, "bottom", start/units.Degree, 328.5, 0.1)

	short := model(t, well5910()).Linkage()
	up, down := short.LargestTorqueFactors()
	closeTo(t, "stroke", short.Stroke(), 111.76, 0.01)
	closeTo(t, "largest factor up", up, 51.77, 0.01)
	closeTo(t, "largest factor down", down, -64.50, 0.01)
}

// The figures are those listed with the dimensions, for the longest crank hole.
func TestCatalogAgreesWithListedFigures(t *testing.T) {
	for _, tc := range []struct {
		model          string
		stroke, factor units.Length // zero where none is listed
	}{
		{"M320D-253-144", 144.08, 65.8}, {"M320D-256-144", 144.08, 0}, {"M320D-298-100", 100, 46},
		{"M320D-304-120", 120.02, 55.1}, {"M456D-356-168", 168.05, 78.8}, {"M640D-305-216", 216, 100.615},
		{"M228D-200-86", 86.05, 38.55}, {"A456D-305-144", 144.39, 0}, {"A320D-305-100", 100.88, 0},
		{"RM-320D-256-120", 120, 0}, {"C-114D-133-54", 0, 26.45}, {"C-P57D-76-54", 0, 25.8},
		{"C-80D-133-48", 0, 23.51}, {"C-80D-109-48", 0, 23.3}, {"C-40D-76-48", 0, 23.1},
		{"C-57D-89-42", 0, 20.27}, {"C-40D-89-36", 0, 17.37}, {"C-25D-67-30", 0, 14.53},
	} {
		l := withUnit(t, &Unit{Model: tc.model}).Linkage()
		if tc.stroke != 0 {
			closeTo(t, tc.model+" stroke", l.Stroke(), tc.stroke, 0.25)
		}
		if tc.factor != 0 {
			closeTo(t, tc.model+" factor", l.TorqueFactor(90*units.Degree), tc.factor, 0.1)
		}
	}
}

// beamTilt draws the unit on a plane, with the crankshaft at the origin and
// the well on the right. It shares no step with the API formulas.
func beamTilt(u *Unit, theta float64) float64 {
	d := u.Dimensions
	if u.Rotation == Clockwise {
		theta = -theta
	}
	height := math.Sqrt(float64(d.K*d.K - d.I*d.I))
	bearing, pin, side := complex(float64(d.I), height), cmplx.Rect(float64(d.R), math.Pi/2+theta), -1.0
	if u.Geometry == MarkII || u.Geometry == AirBalanced {
		bearing, pin, side = complex(-float64(d.I), height), -pin, 1
	}
	c, p, j := float64(d.C), float64(d.P), cmplx.Abs(pin-bearing)
	along := (c*c - p*p + j*j) / (2 * j)
	beam := (pin - bearing) * complex(along/j, side*math.Sqrt(c*c-along*along)/j)
	return cmplx.Phase(beam * complex(side, 0))
}

func TestPositionAgreesWithADrawing(t *testing.T) {
	for _, name := range CatalogUnits() {
		for _, rotation := range []Rotation{0, Counterclockwise} {
			m := withUnit(t, &Unit{Model: name, Rotation: rotation})
			u, l := m.Unit(), m.Linkage()
			bottom, _ := l.Upstroke()
			for theta := 0.0; theta < turn; theta += 0.3 {
				want := u.Dimensions.A * units.Length(beamTilt(u, theta)-beamTilt(u, float64(bottom)))
				closeTo(t, name+" "+u.Rotation.String(), l.Position(units.Angle(theta)), want, 1e-6)
			}
		}
	}
}

func anyLinkage(t *rapid.T) *Linkage {
	base := rapid.SampledFrom(catalog).Draw(t, "unit")
	name, _ := parseDesignation(base.model)
	d := base.dimensions
	d.R = base.holes[0]
	for _, link := range d.links() {
		*link.length *= units.Length(rapid.Float64Range(0.9, 1.1).Draw(t, link.field))
	}
	if !new(findings).checkDimensions(d) || d.R > 0.9*d.longestCrank() {
		t.Skip("the linkage locks, or nearly")
	}
	return newLinkage(name.geometry, rapid.SampledFrom([]Rotation{Clockwise, Counterclockwise}).Draw(t, "rotation"), d)
}

func TestTorqueFactorsIntegrateToZero(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		l := anyLinkage(t)
		const steps = 720
		var net, travel float64
		for i := range steps {
			ds := float64(l.TorqueFactor(units.Angle(turn*float64(i)/steps))) * turn / steps
			net, travel = net+ds, travel+math.Abs(ds)
		}
		if !(math.Abs(net) < 1e-6) || !near(travel, 2*float64(l.Stroke()), 1e-4) {
			t.Fatalf("one turn nets %g in and travels %g in, on a stroke of %g", net, travel, l.Stroke())
		}
	})
}

func TestFactorIsTheSlopeAndCrankAngleTheInverse(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		l := anyLinkage(t)
		theta := units.Angle(rapid.Float64Range(-20, 20).Draw(t, "theta"))
		const h = 1e-5
		factor := l.TorqueFactor(theta)
		if slope := (l.Position(theta+h) - l.Position(theta-h)) / (2 * h); !within(slope-factor, -1e-4, 1e-4) {
			t.Fatalf("slope %g, factor %g", slope, factor)
		}
		back := l.crankAngle(float64(l.Position(theta)/l.Stroke()), factor > 0)
		if miss := math.Remainder(float64(back-theta), turn); !within(units.Angle(miss)/units.Degree, -0.02, 0.02) {
			t.Fatalf("the inverse misses by %g rad", miss)
		}
	})
}

func TestLinkageTakesAnyNumber(t *testing.T) {
	m := model(t, well5910())
	l := m.Linkage()
	for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e300, -1e-300} {
		theta := units.Angle(v)
		if !within(l.Position(theta), 0, l.Stroke()) || !within(l.TorqueFactor(theta), -65, 52) || !within(l.crankAngle(v, true), 0, turn) {
			t.Errorf("%g gives a result out of range", v)
		}
	}
	if _, ok := m.NetTorque(units.Angle(math.NaN()), 1); ok {
		t.Error("a torque at no angle")
	}
	if _, ok := m.NetTorque(1, units.Force(math.Inf(1))); ok {
		t.Error("a torque from an infinite load")
	}
}

func BenchmarkLiveTorque(b *testing.B) {
	m := model(b, well5910())
	for b.Loop() {
		m.NetTorque(m.Linkage().crankAngle(0.4, true), 18000)
	}
}

func BenchmarkNewModel(b *testing.B) {
	w := well5910()
	for b.Loop() {
		model(b, w)
	}
}
