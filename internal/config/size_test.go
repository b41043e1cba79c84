package config

import (
	"strings"
	"testing"
	"testing/fstest"

	"rigfloor/engine/units"
)

func refusalOf[T any](k Kind[T], s string) string {
	if _, err := k.Parse(s); err != nil {
		return err.Error()
	}
	return ""
}

func TestSizesAreBounded(t *testing.T) {
	for i, c := range []struct{ got, want string }{
		{refusalOf(Length, "1e12 in"), ""},
		{refusalOf(Length, "0.0e-999 in"), ""},
		{refusalOf(Length, "1e11 m"), "1e12 in or less"},
		{refusalOf(Torque, "-1e999 kN*m"), "1e12 ft-lbf or less"},
		{refusalOf(Pressure, "1e-320 Pa"), "1e-18 psi or more"},
		{refusalOf(Percent, "1e308"), "1e12 % or less"},
		{refusalOf(*ForceLimit, "-3.4e38 lbf"), ""},
		{refusalOf(*ForceLimit, "1e308 kN"), "1e39 lbf or less"},
		{refusalOf(scaleFactor, "5.4e-20"), ""},
		{refusalOf(scaleFactor, "1e-999"), "1e-24 or more"},
		{refusalOf(InUnit(units.KN), "-18446744073709551615"), ""},
		{refusalOf(InUnit(units.KN), "1e308"), "1e20 kN or less"},
		{refusalOf(InUnit(units.KN), "1e300 lbf"), "1e20 kN or less"},
		{refusalOf(Duration, "1e-320 s"), "from 1ns"},
		{refusalOf(Timeout, "20 days"), "a day or less"},
		{refusalOf(Interval, "9999 days"), "366 days or less"},
	} {
		if !strings.Contains(c.got, c.want) || c.want == "" && c.got != "" {
			t.Errorf("case %d gives %q, want %q", i, c.got, c.want)
		}
	}
}

func TestACalibrationCannotBeTooSteep(t *testing.T) {
	_, err := Load(fstest.MapFS{"c.yaml": {Data: []byte("- [0, 0]\n- [1e-40, 1e19]\n")}}, "c.yaml", func(v *Value) *int {
		return new(len(readCalibration(v, InUnit(units.Lbf))))
	})
	if err == nil || !strings.Contains(err.Error(), "c.yaml:2: [1]: the value changes by more than 1e+12") {
		t.Errorf("got %v", err)
	}
}
