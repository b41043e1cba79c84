package connection

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/engine/units"
	"rigfloor/internal/test/proptest"
)

func rateBy(t *testing.T, name string, od, id units.Length, service Service, p Practice) Rating {
	t.Helper()
	r, err := Joint{mustLookup(t, name), od, id, service}.RateBy(p)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestFieldWindow(t *testing.T) {
	w := rateBy(t, "4-1/2 FH", 5.75, 3, DrillCollar, Practice{Method: Field}).Window
	within(t, "low", w.Low/units.FootPound, 13500, 250)
	within(t, "high", w.High/units.FootPound, 17500, 250)
	for name, size := range map[string][2]units.Length{"NC23": {2.75, 1.25}, "8-5/8 H-90": {13, 1}} {
		_, err := Joint{mustLookup(t, name), size[0], size[1], DrillCollar}.RateBy(Practice{Method: Field})
		if err == nil || !strings.Contains(err.Error(), "1.5 to 43 in²") {
			t.Errorf("%s was extrapolated: %v", name, err)
		}
	}
}

func TestPublishedFieldTables(t *testing.T) {
	var worstArea, worstTorque float64
	for _, p := range table(t, "testdata/field-tables.csv") {
		// The member that the row is not about is made the stronger.
		od, id := 2*mustLookup(t, p["connection"]).Counterbore, units.Length(0.1)
		if p["end"] == "pin" {
			id = p.length("id_in")
		} else {
			od = p.length("od_in")
		}
		r := rateBy(t, p["connection"], od, id, DrillCollar, Practice{Method: Field})
		area, w := r.PinArea, r.Window
		if p["end"] == "box" {
			// Some printed boxes outdo even a solid pin.
			area = r.BoxArea
			var err error
			if w.Low, w.High, err = fieldBand(float64(area)); err != nil {
				t.Fatal(err)
			}
		}
		what := p["connection"] + " " + p["od_in"] + p["id_in"]
		within(t, what+" area", area, p.number("printed_area_in2"), 0.05)
		worstArea = max(worstArea, math.Abs(float64(area)-p.number("printed_area_in2")))
		for column, got := range map[string]units.Torque{"torque_low_ftlb": w.Low, "torque_high_ftlb": w.High} {
			within(t, what+" "+column, got/units.FootPound, p.number(column), 750)
			worstTorque = max(worstTorque, math.Abs(float64(got/units.FootPound)-p.number(column)))
		}
	}
	t.Logf("worst area error %.3f in², worst torque error %.0f ft-lbf", worstArea, worstTorque)
}

func TestMethodsAgainstRP7G(t *testing.T) {
	for _, c := range []struct {
		p         Practice
		low, high float64 // as shares of 51,217 ft-lbf, the published yield
		loose     bool
	}{
		{Practice{}, 0.5, 0.6, false},
		{Practice{Method: Stress}, 0.4, 0.6, true},
		{Practice{Method: Stress, StressLow: 0.5, StressHigh: 0.7}, 0.5, 0.7, false},
		{Practice{FrictionFactor: 1.15}, 0.575, 0.69, false},
		{Practice{YieldStrength: 135_000}, 0.5625, 0.675, false},
		// Ra = 0.8122 and Rc = 0.7367 give 19,129 psi.
		{Practice{Method: Goodman}, 0.1594, 0.1753, true},
		{Practice{Method: Stated, Low: 25600 * units.FootPound, High: 30700 * units.FootPound}, 0.5, 0.5994, false},
		{Practice{Method: Stated, Low: 20487 * units.FootPound, High: 30730 * units.FootPound, FrictionFactor: 1.1}, 0.44, 0.66, true},
	} {
		r := rateBy(t, "NC50", 6.625, 3.25, ToolJoint, c.p)
		within(t, c.p.Method.String()+" low", r.Window.Low/units.FootPound/51217, c.low, 0.0005)
		within(t, c.p.Method.String()+" high", r.Window.High/units.FootPound/51217, c.high, 0.0005)
		if warned := strings.Contains(strings.Join(r.Warnings, ""), "below the API RP 7G minimum"); r.Loose != c.loose || warned != c.loose {
			t.Errorf("%+v: loose %v, warnings %q", c.p, r.Loose, r.Warnings)
		}
	}
}

func TestSteel(t *testing.T) {
	for od, want := range map[units.Length]units.Pressure{6.875: 110_000, 7: 100_000} {
		if got, err := GradeYield("AISI 4145H", od); got != want || err != nil {
			t.Errorf("OD %v: %v, %v", od, got, err)
		}
	}
	if _, err := GradeYield("S-135", 7); err == nil || !strings.Contains(err.Error(), "tube") {
		t.Errorf("a tube's grade gave %v", err)
	}
	collar := func(yield units.Pressure) Rating {
		return rateBy(t, "NC50", 6.625, 3.25, DrillCollar, Practice{YieldStrength: yield})
	}
	within(t, "standard steel", collar(100_000).Window.Low/collar(0).Window.Low, 1, 1e-12)
	within(t, "weak steel", collar(80_000).Window.Low/collar(0).Window.Low, 0.8, 1e-12)
	// Ap is 67.18 cm², which gives 215.3 MPa.
	r := collar(700 * units.Megapascal)
	within(t, "Shcherbyuk", 700*r.FatigueOptimum/r.Yield, 215.3, 0.1)
	within(t, "Shcherbyuk out of range", collar(0).FatigueOptimum, 0, 0)
}

func TestAnyPracticeGivesAWindowOrAnError(t *testing.T) {
	figure := func(usual ...float64) *rapid.Generator[float64] {
		return rapid.OneOf(rapid.SampledFrom(usual), rapid.SampledFrom(usual), rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1)}))
	}
	proptest.Check(t, func(t *rapid.T) {
		thread := rapid.SampledFrom(Catalog()).Draw(t, "thread")
		r, err := Joint{thread, 1.25 * thread.Counterbore, 0.4 * thread.PitchDiameter, DrillCollar}.RateBy(Practice{
			Method:         Method(rapid.IntRange(0, 5).Draw(t, "method")),
			FrictionFactor: figure(0, 1.1).Draw(t, "friction"),
			YieldStrength:  units.Pressure(figure(0, 1e5).Draw(t, "yield")),
			StressLow:      figure(0, 0.3).Draw(t, "stress"),
			Low:            units.Torque(figure(1e5).Draw(t, "low")),
			High:           units.Torque(figure(2e5).Draw(t, "high")),
		})
		if w := r.Window; err == nil && (!positive(w.Low) || !positive(w.High) || w.Target < w.Low || w.Target > w.High || !positive(r.Yield)) {
			t.Fatalf("%+v", r)
		}
	})
}

func TestLinePull(t *testing.T) {
	pull, err := LinePull(14000*units.FootPound, 4*units.Foot, 30*units.Degree)
	if within(t, "pull", pull, 7000, 1e-6); err != nil {
		t.Error(err)
	}
	if _, err := LinePull(1, 4*units.Foot, 180*units.Degree); err == nil {
		t.Error("a line along the arm gave a pull")
	}
}

func TestSelect(t *testing.T) {
	list, err := Select(6.375, 2.25)
	if err != nil || list[0].Thread.Name != "4-1/2 H-90" || !slices.Contains(list[1].OtherNames, "4 IF") {
		t.Fatalf("%v, %v", list, err)
	}
	within(t, "ratio", list[0].BendingStrengthRatio, 2.50, 0.01)
	// Whatever a vendor cuts must be offered.
	for _, p := range table(t, "testdata/published.csv") {
		list, _ := Select(p.length("od_in"), p.length("id_in"))
		if !slices.ContainsFunc(list, func(c Candidate) bool { return c.Thread.Name == p["connection"] }) {
			t.Errorf("%v is not offered", p)
		}
	}
}

func TestSelectOffersOnlyWhatFits(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		od := rapid.Float64Range(2, 12).Draw(t, "od")
		id := od * rapid.Float64Range(0.05, 0.9).Draw(t, "id")
		list, err := Select(units.Length(od), units.Length(id))
		if err != nil {
			t.Fatal(err)
		}
		for i, c := range list {
			nose := float64(c.Thread.PitchDiameter) - c.Thread.Taper*float64(c.Thread.PinLength-0.625)
			worse := i > 0 && math.Abs(c.BendingStrengthRatio-2.5) < math.Abs(list[i-1].BendingStrengthRatio-2.5)
			if float64(c.Thread.Counterbore) > od-0.249 || nose < id+0.125 || worse {
				t.Fatalf("entry %d: %+v", i, c)
			}
		}
	})
}
