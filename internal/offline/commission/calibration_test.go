package commission

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"rigfloor/acquisition"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/test/proptest"
)

// Anscombe's first set, whose line is y = 3.0001 + 0.5001x (The American Statistician 27, 1973, gives 3 + 0.5x).
func TestLineOfAnscombe(t *testing.T) {
	loads := []float64{8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68}
	var points []Point
	for i, raw := range []float64{10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5} {
		points = append(points, Point{Load: loads[i], Raw: raw})
	}
	f, err := NewFit(points, false)
	if err != nil || math.Abs(f.Scale-0.5) > 2e-4 || math.Abs(f.Offset-3) > 2e-4 || !strings.Contains(strings.Join(f.Warnings, ""), "off the line") {
		t.Errorf("%+v, %v", f, err)
	}
}

func TestBadPointsAreRefused(t *testing.T) {
	for want, points := range map[string][]Point{
		"two different loads": {{Load: 5, Raw: 1}, {Load: 5, Raw: 2}},
		"does not follow":     {{Load: 0, Raw: 100, Noise: 3}, {Load: 5000, Raw: 104, Noise: 3}},
		"no usable scale":     {{Load: 0, Raw: 1e-38}, {Load: 5000, Raw: 4e-30}},
		"turns back":          {{Load: 0, Raw: 0}, {Load: 1, Raw: 9}, {Load: 2, Raw: 8}},
	} {
		if _, err := NewFit(points, true); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestSmallResidualsHaveNoSign(t *testing.T) {
	c := Calibration{Points: []Point{{Load: 0, Raw: 0}, {Load: 1, Raw: 1000.1}, {Load: 2, Raw: 2000}}}
	f, err := NewFit(c.Points, false)
	var out strings.Builder
	if err != nil || c.WriteYAML(&out, f) != nil || strings.Count(out.String(), " 0.00\n") != 3 {
		t.Errorf("%v\n%s", err, &out)
	}
}

func TestLoadsTakeTheFirstUnitGiven(t *testing.T) {
	var c Calibration
	if err := c.AddPoint("0=5 lbff"); err == nil || !strings.Contains(err.Error(), "unknown unit") {
		t.Errorf("a misspelt unit: %v", err)
	}
	for _, text := range []string{"0=0", "10 = 5,000 lbf", "20=44.482216 kN"} {
		if err := c.AddPoint(text); err != nil {
			t.Fatal(err)
		}
	}
	if c.Unit.String() != "lbf" || c.Points[1].Load != 5000 || math.Abs(c.Points[2].Load-10000) > 0.01 {
		t.Errorf("%+v", c)
	}
	for _, text := range []string{"30=5 psi", "30", "x=1", "30=", "30=heavy"} {
		if c.AddPoint(text) == nil {
			t.Errorf("%q was taken", text)
		}
	}
}

func TestUndoDropsTheUnitThatItsLoadSet(t *testing.T) {
	for _, given := range []units.Unit{units.None, units.Lbf} {
		d := Dialogue{Calibration: &Calibration{Unit: given}}
		if err := errors.Join(d.AddPoint("0=0"), d.AddPoint("9=5 kN"), d.AddPoint("18=10 kN"), d.take(t.Context(), nil, "undo")); err != nil || d.Unit == units.None {
			t.Fatalf("after one undo: %+v, %v", d.Calibration, err)
		}
		if err := d.take(t.Context(), nil, "undo"); err != nil || d.Unit != given || len(d.Points) != 1 {
			t.Errorf("after two: %+v, %v", d.Calibration, err)
		}
	}
}

type failer interface{ Fatalf(string, ...any) }

// paste loads a site with the printed channel in it.
func paste(t failer, c *Calibration, f Fit) (acquisition.Channel, units.Unit) {
	var out strings.Builder
	_ = c.WriteYAML(&out, f) // a Builder takes everything
	text := "site: s\nbuses:\n- name: b\n  port: tcp://127.0.0.1:502\n  devices:\n  - name: d\n    slave: 1\n    channels:\n    " +
		strings.ReplaceAll(out.String(), "\n", "\n    ")
	site, err := config.Load(fstest.MapFS{"s.yaml": {Data: []byte(text)}}, "s.yaml", func(root *config.Value) *config.Site { return config.ReadSite(root) })
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	} else if len(site.Warnings) > 0 {
		t.Fatalf("%v\n%s", site.Warnings, text)
	}
	return site.Buses[0].Devices[0].Channels[0], site.Devices[0].Channels[0].Unit
}

func TestPrintedChannelLoadsAndGivesTheLoadsBack(t *testing.T) {
	var all []units.Unit
	for u := range units.Unit(255) {
		if known, _ := units.Lookup(u.String()); known == u {
			all = append(all, u)
		}
	}
	proptest.Check(t, func(t *rapid.T) {
		scale := float64(rapid.IntRange(-9999, 9999).Filter(func(n int) bool { return n != 0 }).Draw(t, "scale")) * math.Pow10(rapid.IntRange(-9, 0).Draw(t, "power"))
		zero := float64(rapid.IntRange(-1e6, 1e6).Draw(t, "zero"))
		c := Calibration{Placed: true, Unit: rapid.SampledFrom(all).Draw(t, "unit"), Channel: acquisition.Channel{
			Name: "pull", Table: acquisition.Input, Address: rapid.IntRange(0, 65534).Draw(t, "address"), Type: acquisition.Int32, Order: acquisition.CDAB,
		}}
		for _, step := range rapid.SliceOfNDistinct(rapid.IntRange(0, 50), 2, 6, rapid.ID).Draw(t, "steps") {
			c.Points = append(c.Points, Point{Raw: zero + 1000*float64(step), Load: 1000 * float64(step) * scale})
		}
		f, err := NewFit(c.Points, rapid.Bool().Draw(t, "piecewise"))
		if err != nil {
			t.Fatal(err)
		}
		got, unit := paste(t, &c, f)
		if unit != c.Unit || got.Table != c.Channel.Table || got.Address != c.Channel.Address || got.Type != c.Channel.Type || got.Order != c.Channel.Order {
			t.Fatalf("loaded %+v in %s", got, unit)
		}
		for _, p := range c.Points {
			load := p.Raw*got.Scale + got.Offset
			if f.Table != nil {
				i := slices.IndexFunc(got.Calibration, func(q acquisition.CalibrationPoint) bool { return q.Raw == p.Raw })
				if i < 1 || i == len(got.Calibration)-1 {
					t.Fatalf("%v is not inside %v", p.Raw, got.Calibration)
				}
				load = got.Calibration[i].Value
			}
			if math.Abs(load-p.Load) > 0.01*math.Abs(scale) { // a hundredth of a count
				t.Fatalf("raw %v gives %v, want %v", p.Raw, load, p.Load)
			}
		}
	})
}

func FuzzPoints(f *testing.F) {
	f.Add("0=0;10=5 kN;21=10 kN", true)
	f.Add("1.234=1 psi;2=1e9", false)
	f.Fuzz(func(t *testing.T, text string, piecewise bool) {
		c := Calibration{Placed: true, Channel: acquisition.Channel{Name: "pull"}}
		for point := range strings.SplitSeq(text, ";") {
			if c.AddPoint(point) != nil {
				return
			}
		}
		if fit, err := NewFit(c.Points, piecewise); err == nil {
			paste(t, &c, fit)
		}
	})
}
