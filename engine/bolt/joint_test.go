package bolt

import (
	"errors"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/engine"
	"rigfloor/engine/units"
	"rigfloor/internal/test/proptest"
)

func tighten(t rapid.TB, j Joint) Assembly {
	t.Helper()
	a, err := j.Tighten()
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func rate(t rapid.TB, a Assembly, low, high units.Force) Rating {
	t.Helper()
	r, err := a.Rate(low, high)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near[T ~float64](t *testing.T, what string, got, want T) {
	t.Helper()
	if !within(got/want, 0.995, 1.005) {
		t.Errorf("%s is %.6g, want %.6g", what, got, want)
	}
}

func TestTheStudysJoint(t *testing.T) {
	const low, high = 5425.21 * units.Newton, 9092.16 * units.Newton
	j := Joint{Size: "M10 x 1.5", Class: "5.8", Bolts: 4, Grip: 50 * units.Millimetre}
	a := tighten(t, j)
	near(t, "At", units.Mm2.FromBase(float64(a.Thread.StressArea)), 57.99)
	near(t, "dr", a.Thread.RootDiameter, 8.16*units.Millimetre)
	near(t, "Se", a.Joint.EnduranceLimit, 133.5*units.Megapascal)
	near(t, "C", a.Joint.StiffnessFactor, 0.1472)
	near(t, "Fi", a.Preload, 16527*units.Newton)
	near(t, "T", a.Torque, 34.7*units.NewtonMetre)
	r := rate(t, a, low, high)
	near(t, "fatigue", r.Fatigue, 3.23)
	near(t, "yield", r.Yield, 1.44)
	near(t, "separation", r.Separation, 8.53)
	near(t, "thread shear", r.ThreadShear, 1.16)
	near(t, "torsion", r.Torsion, 1.49)

	j.TorqueShare, j.StressConcentration = 1, 5.7+0.02682*10
	r = rate(t, tighten(t, j), low, high)
	near(t, "torsion at a share of 1", r.Torsion, 0.745)
	near(t, "fatigue with Norton's Kf", r.Fatigue, 3.38)
}

// The loads, in newtons, are those tabulated, to three digits, in ISO 898-1.
func TestPublishedProofAndTensileLoads(t *testing.T) {
	for _, tc := range []struct {
		size, class    string
		proof, tensile float64
	}{
		{"M3", "4.6", 1130, 2010}, {"M5", "4.8", 4400, 5960}, {"M20", "5.6", 68600, 122000}, {"M10", "5.8", 22000, 30200},
		{"M12", "6.8", 37100, 50600}, {"M16", "8.8", 91000, 125000}, {"M18", "8.8", 115000, 159000},
		{"M14", "9.8", 74800, 104000}, {"M24", "10.9", 293000, 367000}, {"M27", "12.9", 445000, 560000},
	} {
		a := tighten(t, Joint{Size: tc.size, Class: tc.class, Bolts: 1})
		newtons := float64(a.Thread.StressArea) / float64(units.Newton)
		near(t, tc.size+" proof load", float64(a.Class.Proof)*newtons, tc.proof)
		near(t, tc.size+" tensile load", float64(a.Class.Tensile)*newtons, tc.tensile)
	}
}

func TestPublishedStressAreas(t *testing.T) {
	for size, want := range map[string]float64{
		"M3.5": 6.78, "M4": 8.78, "M7": 28.9, "m 8": 36.6, "M20": 245, "M22": 303, "M30": 561, "M33": 694, "M36": 817,
		"M39": 976, "M42": 1120, "M48": 1470, "M56": 2030, "M64": 2680,
		"M8x1": 39.2, "M10 × 1,25": 61.2, "M10X1.0": 64.5, "M12-1.25": 92.1, "M14*1.5": 125, "M16 x 1.5": 167,
	} {
		a := tighten(t, Joint{Size: size, Class: "8,8", Bolts: 1})
		near(t, size, units.Mm2.FromBase(float64(a.Thread.StressArea)), want)
	}
}

func TestFaultsNameTheirField(t *testing.T) {
	for want, j := range map[string]Joint{
		"size: no M11 is listed":   {Size: "M11", Class: "8.8", Bolts: 1},
		"leave out the bolt's len": {Size: "M10x40", Class: "8.8", Bolts: 1},
		"not an ISO metric size":   {Size: "3/4-10", Class: "8.8", Bolts: 1},
		"class: class 9.8 is made": {Size: "M20", Class: "9.8", Bolts: 1},
		"bolts: 0":                 {Size: "M10", Class: "8.8"},
		"grip: 508 mm is outside":  {Size: "M10", Class: "8.8", Bolts: 1, Grip: 20},
		"grip: give this or":       {Size: "M10", Class: "8.8", Bolts: 1, Grip: 2, StiffnessFactor: 0.2},
		"stiffness_factor: 1 ":     {Size: "M10", Class: "8.8", Bolts: 1, StiffnessFactor: 1},
		"endurance_limit":          {Size: "M10", Class: "8.8", Bolts: 1, EnduranceLimit: 133.5},
		"preload: NaN":             {Size: "M10", Class: "8.8", Bolts: 1, PreloadShare: math.NaN()},
	} {
		_, err := j.Tighten()
		if _, typed := errors.AsType[*engine.FieldError](err); !typed || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := (Assembly{}).Rate(0, 1); err == nil {
		t.Error("an empty assembly was rated")
	}
}

func TestAnOpenJointPutsTheWholeLoadOnTheBolts(t *testing.T) {
	a := tighten(t, Joint{Size: "M10", Class: "5.8", Bolts: 2})
	r := rate(t, a, 0, 4*a.Preload)
	near(t, "bolt force", r.MaxForce, 2*a.Preload)
	if r.Separation >= 1 || r.Yield >= 1 || r.Fatigue > 0.2 || r.MeanConcentration != 0 {
		t.Errorf("%+v", r)
	}
	if r := rate(t, a, 0, 0); r.Fatigue != MaxFactor || r.Separation != MaxFactor {
		t.Errorf("without a load: %+v", r)
	}
}

// Without yield at the root, the factor is Shigley's with Se/Kf for the thread.
func TestElasticRoot(t *testing.T) {
	a := tighten(t, Joint{Size: "M12", Class: "10.9", Bolts: 1, StiffnessFactor: 0.25, StressConcentration: 1, EnduranceLimit: 162 * units.Megapascal})
	const alternating, initial = 0.25 * 20000 / 2 / 84.3, 0.75 * 830
	near(t, "fatigue", rate(t, a, 0, 20000*units.Newton).Fatigue, 162*(1040-initial)/(alternating*(1040+162)))
}

func drawJoint(t *rapid.T) Joint {
	return Joint{
		Size:  rapid.SampledFrom([]string{"M3", "M10x1", "M24", "M64"}).Draw(t, "size"),
		Class: rapid.SampledFrom([]string{"4.6", "8.8", "12.9"}).Draw(t, "class"),
		Bolts: rapid.IntRange(1, 20).Draw(t, "bolts"),
	}
}

func TestMoreLoadIsNeverSafer(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		j := drawJoint(t)
		j.StressConcentration = rapid.Float64Range(1, 20).Draw(t, "kf")
		a := tighten(t, j)
		load := func(name string) units.Force {
			return a.Preload * units.Force(float64(j.Bolts)*rapid.Float64Range(0, 0.6).Draw(t, name))
		}
		low := load("low")
		high := low + load("range")
		r, worse := rate(t, a, low, high), rate(t, a, low, high+load("more"))
		if worse.Fatigue > r.Fatigue*(1+1e-6) || worse.Yield > r.Yield || worse.Separation > r.Separation {
			t.Fatalf("%+v, then %+v", r, worse)
		}
	})
}

func TestAnyInputGivesFiniteFactorsOrAnError(t *testing.T) {
	figure := rapid.OneOf(rapid.Just(0.0), rapid.Just(0.0), rapid.Float64Range(0.05, 0.6), rapid.Float64(),
		rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), -1e9, 1e9}))
	proptest.Check(t, func(t *rapid.T) {
		j := drawJoint(t)
		fields := []*float64{&j.StiffnessFactor, &j.StressConcentration, &j.PreloadShare, &j.NutFactor, &j.TorqueShare, (*float64)(&j.Grip), (*float64)(&j.EnduranceLimit)}
		*fields[rapid.IntRange(0, len(fields)-1).Draw(t, "field")] = figure.Draw(t, "figure")
		a, err := j.Tighten()
		if err != nil {
			return
		}
		x, y := units.Force(figure.Draw(t, "x")), units.Force(figure.Draw(t, "y"))
		r, err := a.Rate(min(x, y), max(x, y))
		for _, f := range []float64{r.Fatigue, r.Yield, r.Separation, r.ThreadShear, r.Torsion} {
			if err == nil && (!within(f, 1e-12, MaxFactor) || !within(r.Mean+r.Alternating, 0, math.MaxFloat64)) {
				t.Fatalf("%+v", r)
			}
		}
	})
}

func FuzzSize(f *testing.F) {
	f.Add("M10 x 1,25", "8.8")
	f.Fuzz(func(t *testing.T, size, class string) {
		if a, err := (Joint{Size: size, Class: class, Bolts: 1}).Tighten(); err == nil {
			if again := tighten(t, Joint{Size: a.Thread.Name, Class: a.Class.Name, Bolts: 1}); again.Preload != a.Preload || a.Preload <= 0 {
				t.Errorf("%+v, then %+v", a, again)
			}
		}
	})
}
