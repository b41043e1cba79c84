package sheet

import (
	"bytes"
	"encoding/json"
	"math"
	"strings"
	"testing"

	"rigfloor/engine/units"
)

func sample() *Sheet {
	s := &Sheet{
		Title:    "Rod string",
		Method:   []string{"Mills."},
		Missing:  []Missing{{"unit", "peak torque"}},
		Warnings: []string{"Too fast."},
		Tables: []Table{{
			Key: "rods", Title: "Rods",
			Columns: []Column{{"grade", "Grade"}, {"length", "Length"}},
			Rows:    [][]Value{{Text("D"), Quantity(1500*units.Foot, units.Ft)}, {Text("K"), {}}},
		}},
	}
	s.Input("plunger", "Plunger", Quantity(1.25*units.Inch, units.In))
	s.Input("anchored", "Tubing anchored", Bool(true))
	s.Result("peak_load", "Peak load", Quantity(20000*units.Newton, units.Lbf))
	s.AtMost("gearbox", "Gearbox", Percent(110), Percent(100))
	s.AtLeast("fatigue", "Fatigue", Number(3), Number(2))
	return s
}

func TestText(t *testing.T) {
	const want = `Rod string
==========

Inputs
  Plunger          1.25 in
  Tubing anchored  yes

Method
  - Mills.

Results
  Peak load  4,496 lbf

Rods
  Grade  Length (ft)
  D            1,500
  K                -

Checks
           Value            Limit  Margin
  Gearbox  110 %  at most   100 %   -10 %  FAIL
  Fatigue      3  at least      2    50 %  pass

Missing inputs
  - unit: needed for peak torque

Warnings
  - Too fast.
`
	var out strings.Builder
	if err := sample().WriteText(&out, units.Oilfield); err != nil || out.String() != want {
		t.Errorf("got %v\n%s", err, &out)
	}
}

func compactJSON(t *testing.T, s *Sheet, system units.System) string {
	t.Helper()
	var out, compact bytes.Buffer
	if err := s.WriteJSON(&out, system); err != nil {
		t.Fatal(err)
	}
	if err := json.Compact(&compact, out.Bytes()); err != nil {
		t.Fatal(err)
	}
	return compact.String()
}

func TestMetricJSON(t *testing.T) {
	const want = `{"title":"Rod string","units":"metric","plunger_mm":31.75,"anchored":true,"peak_load_kn":20,` +
		`"rods":[{"grade":"D","length_m":457.2},{"grade":"K"}],"checks":[` +
		`{"name":"gearbox","label":"Gearbox","bound":"at most","value_pct":110,"limit_pct":100,"margin_pct":-10,"pass":false},` +
		`{"name":"fatigue","label":"Fatigue","bound":"at least","value":3,"limit":2,"margin_pct":50,"pass":true}],` +
		`"method":["Mills."],"missing":[{"input":"unit","needed_for":"peak torque"}],"warnings":["Too fast."]}`
	if got := compactJSON(t, sample(), units.Metric); got != want {
		t.Errorf("got %s", got)
	}
}

func TestEmptyListsAreNotNull(t *testing.T) {
	const want = `{"title":"","units":"oilfield","checks":[],"method":[],"missing":[],"warnings":[]}`
	if got := compactJSON(t, &Sheet{}, units.Oilfield); got != want {
		t.Errorf("got %s", got)
	}
}

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		value            Value
		oilfield, metric string
	}{
		{Quantity(2.8125*units.Inch, units.In), "2.8125 in", "71.44 mm"},
		{Quantity(7500*units.Foot, units.Ft), "7,500 ft", "2286 m"},
		{Quantity(-1234567*units.InchPound, units.InLbf), "-1,234,567 in-lbf", "-139.5 kN·m"},
		{QuantityIn(34.7*units.NewtonMetre, units.FtLbf, units.Nm), "25.59 ft-lbf", "34.7 N·m"},
		{Percent(-0.01), "0 %", "0 %"},
		{Number(0), "0", "0"},
	} {
		if o, m := c.value.Format(units.Oilfield), c.value.Format(units.Metric); o != c.oilfield || m != c.metric {
			t.Errorf("got %q and %q, want %q and %q", o, m, c.oilfield, c.metric)
		}
	}
}

func TestAFaultySheetWritesNothing(t *testing.T) {
	for name, spoil := range map[string]func(*Sheet){
		"NaN result":     func(s *Sheet) { s.Result("x", "X", Number(math.NaN())) },
		"infinite limit": func(s *Sheet) { s.AtMost("x", "X", Number(1), Number(math.Inf(1))) },
		"NaN cell":       func(s *Sheet) { s.Tables[0].Rows[0][1] = Number(math.NaN()) },
		"short row":      func(s *Sheet) { s.Tables[0].Rows[0] = nil },
	} {
		s, out := sample(), new(bytes.Buffer)
		spoil(s)
		if s.WriteText(out, units.Oilfield) == nil || s.WriteJSON(out, units.Oilfield) == nil || out.Len() > 0 {
			t.Errorf("%s: wrote %q", name, out)
		}
	}
}

func TestARepeatedKeyIsRefused(t *testing.T) {
	s := sample()
	s.Result("plunger", "Plunger", Quantity(units.Inch, units.In))
	if err := s.WriteJSON(new(bytes.Buffer), units.Oilfield); err == nil || !strings.Contains(err.Error(), "plunger_in") {
		t.Errorf("got %v", err)
	}
}

func TestALimitOfZeroHasNoMargin(t *testing.T) {
	s := &Sheet{}
	s.AtLeast("load", "Load", Number(5), Number(0))
	if got := compactJSON(t, s, units.Oilfield); !strings.Contains(got, `"limit":0,"pass":true`) {
		t.Errorf("got %s", got)
	}
}

func TestTextIsWrappedAndPlain(t *testing.T) {
	var out strings.Builder
	s := &Sheet{Title: "a\x1b[2Jb", Warnings: []string{strings.Repeat("word ", 50)}}
	if err := s.WriteText(&out, units.Oilfield); err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(out.String(), "\n") {
		if len(line) > 80 || strings.Contains(line, "\x1b") {
			t.Errorf("line %q", line)
		}
	}
}
