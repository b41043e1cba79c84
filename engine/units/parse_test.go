package units

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/internal/test/proptest"
)

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func TestParseReadsWhatPeopleWrite(t *testing.T) {
	for _, c := range []struct {
		want      float64
		unit      Unit
		spellings []string
	}{
		{6.625, In, []string{
			"6-5/8 in", `6 5/8"`, "6⅝″", "6-⅝ in.", "6 5⁄8”", "6–5/8 inches", "6.625in", "6,6250 IN", "6 - 5/8''",
			"168.275 mm", "\u00a06\u00a05/8\u202fin ", "+6.625 in", "16.8275 Centimeters",
		}},
		{0.875, In, []string{"7/8 in", ".875 in", "0,875 in", "⅞ in"}},
		{2.5, In, []string{"2.500 in", "63.500 mm"}},
		{4, Ft, []string{"4'", "4′", "4 FT", "4 feet", "4. ft", "48 in", "1.2192 m", "4' 0\""}},
		{4.5, Ft, []string{"4 ft 6 in", `4'6"`, `4'-6"`, "4,5 ft", "4 feet, 6 inches", "4-1/2 ft"}},
		{-54.5, In, []string{`-4' 6-1/2"`, "−54.5 in"}},
		{7500, Ft, []string{"7,500 ft", "7 500 ft", "7_500 ft", "7.5e3 ft", "7.500,0 ft", "7,500.0 ft", "2286 metres", "2286.000 m"}},
		{15000, Lbf, []string{"15,000 lbf", "15000 lbs", "15 kips", "15 klbf", "15000 pounds-force"}},
		{1234567, InLbf, []string{"1,234,567 in*lbf", "1.234.567 in-lb", "1234567 lb·in", "1234567 inch pounds"}},
		{25000, FtLbf, []string{"25,000 ft-lbf", "25000 lb-ft", "25000 ft.lbs", "25000 Foot-Pounds", "25 kft-lbf", "25000 FTLB"}},
		{41, KNm, []string{"41 kN*m", "41 kN·m", "41 kNm", "41 KN-M", "41000 N.m", "41 kilonewton metres", "4100 daN m"}},
		{1.634, LbPerFt, []string{"1.634 lb/ft", "1,6340 lbs / ft", "1.634 pounds per foot"}},
		{15, MPa, []string{"15 mpa", "150 bar", "15 N/mm²", "15 N/mm^2", "15 megapascals"}},
		{23, Deg, []string{"23°", "23º", "23 degrees"}},
		{12, SPM, []string{"12 SPM", "12 strokes per minute", "12/min", "12 rpm"}},
		{240, BPD, []string{"240 bbl/day", "240 BPD", "240 barrels per day", "7 gpm"}},
		{5, Pct, []string{"5%", "5 percent", "5 pct"}},
		{80, degC, []string{"80 °C", "80 degC", "80℃", "80 degrees Celsius"}},
		{0.1, None, []string{"0.1", "0,1", "1/10", "1e-1", "0,100"}},
		{1.5, None, []string{"1.500", "1,5", "3/2", "1½"}},
	} {
		for _, s := range c.spellings {
			got, err := Parse(s, c.unit.Dimension())
			if err != nil || !near(c.unit.FromBase(got), c.want, 1e-12) {
				t.Errorf("Parse(%q) = %v %s, %v; want %v", s, c.unit.FromBase(got), c.unit, err, c.want)
			}
		}
	}
}

func TestParseErrorsNameTheCure(t *testing.T) {
	for _, c := range []struct {
		text      string
		dimension Dimension
		want      string
	}{
		{"6.625", OfLength, "needs a unit of length: add in, ft, mm"},
		{"1,500 m", OfLength, "write 1500 m or 1.5 m"},
		{"1.500 mm", OfLength, "write 1500 mm or 1.5 mm"},
		{"6,625 in", OfLength, "write 6625 in or 6.625 in"},
		{"15.000 lbf", OfForce, "write 15000 lbf or 15 lbf"},
		{"1,634 lb/ft", OfLinearWeight, "ambiguous"},
		{"1,500", Dimensionless, "write 1500 or 1.5"},
		{"65/8 in", OfLength, "as in 6-5/8"},
		{"6-9/8 ft", OfLength, "as in 6-5/8"},
		{"1/0 in", OfLength, "divides by zero"},
		{"4 ft 6", OfLength, "as in 4 ft 6 in"},
		{"4 ft 13 in", OfLength, "less than 12"},
		{"4 ft 6 mm", OfLength, "as in 4 ft 6 in"},
		{"4 lbf", OfLength, "lbf is a unit of force, not of length"},
		{"4 fathoms", OfLength, `unknown unit "fathoms"`},
		{"4 ft", Dimensionless, "no unit"},
		{"5 tons", OfForce, "2240"},
		{"5 mPa", OfPressure, "write MPa"},
		{"5 megametres", OfLength, "unknown unit"},
		{"200 °F", OfCelsius, "use °C"},
		{"1e999 in", OfLength, "too large"},
		{"1e308 m", OfLength, "too large"},
		{strings.Repeat("1", 300), Dimensionless, "too long"},
	} {
		if _, err := Parse(c.text, c.dimension); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("Parse(%q) gave %v, want %q", c.text, err, c.want)
		}
	}
}

func TestParseRefusesMalformedNumbers(t *testing.T) {
	for _, s := range []string{
		"", "in", "NaN in", "Inf in", "--4 in", "4 5 in", "4-5 in", "1,23,456 ft", "1.2.3 in", "1,234,5 ft",
		"6.5/8 in", "0x10 in", "4..5 in", "1 000,000,000 ft",
	} {
		if v, err := ParseLength(s); err == nil {
			t.Errorf("ParseLength(%q) = %v, want an error", s, v)
		}
	}
}

func TestTypedParsers(t *testing.T) {
	wantOne(t, ParseLength, "1 in")
	wantOne(t, parserOf(OfArea), "1 sq in")
	wantOne(t, parserOf(OfForce), "1 lbf")
	wantOne(t, ParseTorque, "1 in-lbf")
	wantOne(t, ParsePressure, "1 psi")
	wantOne(t, ParseAngle, "1 rad")
	wantOne(t, ParseSpeed, "1 spm")
	wantOne(t, parserOf(OfLinearWeight), "12 lb/ft")
	wantOne(t, parserOf(OfPower), "0.112984829 W")
	wantOne(t, parserOf(OfFlow), "0.016387064 L/s")
	wantOne(t, ParseNumber, "1")
}

func parserOf(d Dimension) func(string) (float64, error) {
	return func(s string) (float64, error) { return Parse(s, d) }
}

func wantOne[Q ~float64](t *testing.T, parse func(string) (Q, error), s string) {
	t.Helper()
	if got, err := parse(s); err != nil || !near(float64(got), 1, 1e-8) {
		t.Errorf("%q = %v, %v; want 1", s, got, err)
	}
}

func TestPrintedValuesReadBack(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		u := Unit(rapid.IntRange(0, len(definitions)-1).Draw(t, "unit"))
		v := rapid.Float64Range(-1e12, 1e12).Draw(t, "value")
		format := rapid.SampledFrom([]byte("eg")).Draw(t, "format")
		s := strconv.FormatFloat(v, format, -1, 64) + " " + u.String()
		if got, err := Parse(s, u.Dimension()); err != nil || got != u.ToBase(v) {
			t.Fatalf("Parse(%q) = %v, %v; want %v", s, got, err, u.ToBase(v))
		}
	})
}

func TestFeetAndFractionsReadBack(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		feet, inches := rapid.IntRange(0, 9999).Draw(t, "feet"), rapid.IntRange(0, 11).Draw(t, "inches")
		part := rapid.IntRange(1, 63).Draw(t, "sixty-fourths")
		s := fmt.Sprintf(rapid.SampledFrom([]string{`%d'%d-%d/64"`, "%d ft %d %d/64 in"}).Draw(t, "form"), feet, inches, part)
		if got, err := ParseLength(s); err != nil || got != Length(12*feet+inches)+Length(part)/64 {
			t.Fatalf("ParseLength(%q) = %v, %v", s, got, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, s := range []string{"6-5/8 in", `4' 6⅝"`, "1.234,5 mm", "-15,000 lbf", "1e308 m"} {
		f.Add(s, uint8(OfLength))
	}
	f.Fuzz(func(t *testing.T, s string, d uint8) {
		v, err := Parse(s, Dimension(d))
		if math.IsNaN(v) || math.IsInf(v, 0) || (err != nil && v != 0) {
			t.Fatalf("Parse(%q) = %v, %v", s, v, err)
		}
	})
}
