package connection

import (
	"math"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/engine/units"
	"rigfloor/internal/test/proptest"
)

func mustLookup(t *testing.T, name string) Thread {
	t.Helper()
	thread, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return thread
}

func rate(t *testing.T, name string, od, id units.Length, service Service) Rating {
	t.Helper()
	r, err := Joint{mustLookup(t, name), od, id, service}.Rate()
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func table(t *testing.T, path string) []row {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return readTable(string(text))
}

func within[Q ~float64](t *testing.T, what string, got Q, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance) {
		t.Errorf("%s = %v, want %v ± %v", what, got, want, tolerance)
	}
}

func TestNC50ToolJoint(t *testing.T) {
	for _, name := range []string{"NC50", "4-1/2 IF"} {
		r := rate(t, name, 6.625, 3.25, ToolJoint)
		within(t, "low", r.Window.Low/units.FootPound, 25608, 1)
		within(t, "target", r.Window.Target/units.FootPound, 28169, 1)
		within(t, "high", r.Window.High/units.FootPound, 30730, 1)
		within(t, "yield", r.Yield/units.FootPound, 51217, 1)
	}
}

func TestPublishedValues(t *testing.T) {
	var worstTorque, worstRatio float64
	for _, p := range table(t, "testdata/published.csv") {
		name, od, id, want := p["connection"], p.length("od_in"), p.length("id_in"), p.number("published_value")
		what := strings.Join([]string{name, p["od_in"], p["id_in"], p["quantity"]}, " ")
		collar, joint := rate(t, name, od, id, DrillCollar), rate(t, name, od, id, ToolJoint)
		if p["quantity"] == "bsr" {
			within(t, what, collar.BendingStrengthRatio, want, 0.03)
			worstRatio = max(worstRatio, math.Abs(collar.BendingStrengthRatio-want))
			continue
		}
		got := map[string]units.Torque{
			"collar_min_makeup_ftlb": collar.Window.Low,
			"tj_min_makeup_ftlb":     joint.Window.Low,
			"tj_max_makeup_ftlb":     joint.Window.High,
			"tj_torsional_ftlb":      joint.Yield,
		}[p["quantity"]] / units.FootPound
		within(t, what, got, want, 0.02*want)
		worstTorque = max(worstTorque, math.Abs(float64(got)/want-1))
	}
	t.Logf("worst torque error %.2f%%, worst ratio error %.3f", 100*worstTorque, worstRatio)
}

func TestCriticalAreas(t *testing.T) {
	r := rate(t, "4-1/2 FH", 5.75, 3, DrillCollar)
	within(t, "pin", r.PinArea, 7.92, 0.005*7.92)
	within(t, "box", r.BoxArea, 8.01, 0.005*8.01)
}

func TestCollarWindowIsTenPercentWide(t *testing.T) {
	w := rate(t, "NC50", 7, 2.8125, DrillCollar).Window
	within(t, "high", w.High/w.Low, 1.10, 1e-12)
	within(t, "target", w.Target/w.Low, 1.05, 1e-12)
}

func TestWornCollarAndItsRecut(t *testing.T) {
	within(t, "worn", rate(t, "5 H-90", 6.375, 2.25, DrillCollar).BendingStrengthRatio, 1.97, 0.01)
	within(t, "re-cut", rate(t, "4-1/2 H-90", 6.375, 2.25, DrillCollar).BendingStrengthRatio, 2.50, 0.01)
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct {
		name    string
		od      units.Length
		service Service
		want    string
	}{
		{"NC50", 6.75, DrillCollar, ""},
		{"NC50", 6.25, ToolJoint, ""},
		{"NC50", 6.25, DrillCollar, "the box is the weaker"},
		{"NC46", 6.5, DrillCollar, "the pin is the weaker"},
		{"7-5/8 REG", 9.5, ToolJoint, "counterbore uncertain by 1/32 in"},
	} {
		got := strings.Join(rate(t, c.name, c.od, 2.8125, c.service).Warnings, "\n")
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s at %v: warnings %q, want %q", c.name, c.od, got, c.want)
		}
	}
}

func TestBoreInTheWrongUnitIsWarnedOf(t *testing.T) {
	if got := rate(t, "NC50", 6.625, 3.25/25.4, ToolJoint).Warnings; len(got) != 1 || !strings.Contains(got[0], "ID of 0.12795 in (3.25 mm)") {
		t.Errorf("warnings %q", got)
	}
}

func TestImpossibleGeometry(t *testing.T) {
	nc50 := mustLookup(t, "NC50")
	steep := nc50
	steep.Taper = 2 // in/ft, where a ratio is meant
	for want, j := range map[string]Joint{
		"OD must be above zero":      {nc50, units.Length(math.NaN()), 3, ToolJoint},
		"ID must be above zero":      {nc50, 6.625, -1, ToolJoint},
		"must be less than the OD":   {nc50, 3.25, 6.625, ToolJoint},
		"OD of 5.25 in (133.":        {nc50, 5.25, 3, ToolJoint},
		"check its unit":             {nc50, 168.3, 3, ToolJoint},
		"ID of 5 in (127 mm) cuts":   {nc50, 6.625, 5, ToolJoint},
		"thread root at the nose":    {nc50, 6.625, 4.5, ToolJoint},
		"unknown service":            {nc50, 6.625, 3, 7},
		"no thread":                  {Thread{}, 6.625, 3, ToolJoint},
		"taper must be zero or more": {steep, 6.625, 3, ToolJoint},
	} {
		if _, err := j.Rate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryThreadRatesSanely(t *testing.T) {
	for _, thread := range Catalog() {
		r := rate(t, thread.Name, 1.25*thread.Counterbore, 0.4*thread.PitchDiameter, DrillCollar)
		if w := r.Window; !(0 < w.Low && w.Low < w.Target && w.Target < w.High && w.High < r.Yield) {
			t.Errorf("%s: %+v", thread.Name, r)
		}
	}
}

func TestWearNeverRaisesARating(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		thread := rapid.SampledFrom(Catalog()).Draw(t, "thread")
		j := Joint{
			Thread: thread,
			OD:     thread.Counterbore * units.Length(rapid.Float64Range(1.1, 2).Draw(t, "od")),
			ID:     thread.PitchDiameter * units.Length(rapid.Float64Range(0.1, 0.6).Draw(t, "id")),
		}
		fresh, freshErr := j.Rate()
		j.OD -= units.Length(rapid.Float64Range(0.01, 0.25).Draw(t, "wear"))
		worn, wornErr := j.Rate()
		if freshErr != nil || wornErr != nil || worn.Yield > fresh.Yield || worn.BendingStrengthRatio >= fresh.BendingStrengthRatio {
			t.Fatalf("new %+v, %v; worn %+v, %v", fresh, freshErr, worn, wornErr)
		}
	})
}

func FuzzRate(f *testing.F) {
	f.Add(uint8(8), 6.625, 3.25, 1.0/6, 4.5)
	f.Add(uint8(0), math.Inf(1), math.NaN(), 0.0, 1e300)
	f.Fuzz(func(t *testing.T, index uint8, od, id, taper, pinLength float64) {
		thread := catalog()[int(index)%len(catalog())]
		thread.Taper, thread.PinLength = taper, units.Length(pinLength)
		r, err := Joint{Thread: thread, OD: units.Length(od), ID: units.Length(id)}.Rate()
		if err == nil && (!positive(r.Window.Low) || !positive(r.Yield) || !positive(r.BendingStrengthRatio)) {
			t.Fatalf("%+v", r)
		}
	})
}

func TestStatedWindow(t *testing.T) {
	if w, err := statedWindow(100, 200); err != nil || w != (Window{100, 150, 200}) {
		t.Errorf("got %v, %v", w, err)
	}
	for _, c := range [][2]float64{{0, 1}, {2, 1}, {1, 1}, {math.NaN(), 1}, {1, math.Inf(1)}} {
		if _, err := statedWindow(units.Torque(c[0]), units.Torque(c[1])); err == nil {
			t.Errorf("%v was accepted", c)
		}
	}
}

func TestTongTorque(t *testing.T) {
	for degrees, want := range map[units.Angle]float64{90: 28000, 30: 14000, 150: 14000, 0: 0} {
		within(t, "torque", TongTorque(7000, 4*units.Foot, degrees*units.Degree)/units.FootPound, want, 1e-6)
	}
}
