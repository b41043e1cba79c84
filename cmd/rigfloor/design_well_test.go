package main

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

const (
	exampleWellFile = "../../configs/well-5910.yaml"
	wellWithoutUnit = `speed: 12 spm
pump: {depth: 7500 ft, plunger: 1-1/4 in}
rods: [{diameter: 3/4 in, length: 7500 ft}]
fluid: {specific_gravity: 1.0}
`
)

func runDesignWell(t *testing.T, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	status = execute(t.Context(), append([]string{"design", "well"}, args...), &out, &errs)
	return status, out.String(), errs.String()
}

func designWellJSON(t *testing.T, args ...string) map[string]json.RawMessage {
	t.Helper()
	status, stdout, stderr := runDesignWell(t, append(args, "--json")...)
	var fields map[string]json.RawMessage
	if err := json.Unmarshal([]byte(stdout), &fields); status != 0 || err != nil {
		t.Fatalf("status %d, %v: %s", status, err, stderr)
	}
	return fields
}

func TestDesignWellExample(t *testing.T) {
	for system, figures := range map[string]map[string]float64{
		"oilfield": {
			"peak_load_lbf": 19413, "min_load_lbf": 8456, "peak_torque_inlbf": 247100,
			"counterbalance_effect_lbf": 13935, "plunger_stroke_in": 108.7, "production_bpd": 238,
		},
		"metric": {"peak_load_kn": 86.35, "peak_torque_knm": 27.92, "plunger_stroke_mm": 2761},
	} {
		fields := designWellJSON(t, exampleWellFile, "--units", system)
		for key, want := range figures {
			var got float64
			if err := json.Unmarshal(fields[key], &got); err != nil || math.Abs(got/want-1) > 0.005 {
				t.Errorf("%s = %s, want %g", key, fields[key], want)
			}
		}
	}
	if _, text, _ := runDesignWell(t, exampleWellFile); !strings.Contains(text, "19,413") {
		t.Errorf("no peak load in:\n%s", text)
	}
}

func TestDesignWellGivesWhatCanBeHad(t *testing.T) {
	for _, tc := range []struct{ unit, given, absent, missing string }{
		{"", "stretch_in", "peak_load_lbf", `"unit"`},
		{"unit: {gearbox_rating: 320000 in*lbf}", "rod_weight_lbf", "peak_load_lbf", "unit.stroke"},
		{"unit: {stroke: 100 in}", "production_bpd", "peak_torque_inlbf", "unit.dimensions"},
		{"unit: {model: C-912D-365-168}", "structure_load_pct", "gearbox_load_pct", "unit.dimensions"},
		{"unit: {model: M-320D-253-144}", "peak_torque_inlbf", "fitted_counterbalance_effect_lbf", "unit.counterbalance_moment"},
		{"unit: {model: A-456D-305-144}", "peak_torque_inlbf", "structural_unbalance_lbf", "unit.counterbalance_effect"},
	} {
		fields := designWellJSON(t, peertest.WriteFile(t, t.TempDir(), "well.yaml", wellWithoutUnit+tc.unit))
		missing := string(fields["missing"])
		if fields[tc.given] == nil || fields[tc.absent] != nil || !strings.Contains(missing, tc.missing) || strings.Contains(missing, `""`) {
			t.Errorf("with %q: %s", tc.unit, fields)
		}
	}
}

func TestDesignWellOverloadIsAResult(t *testing.T) {
	fields := designWellJSON(t, peertest.WriteFile(t, t.TempDir(), "well.yaml", wellWithoutUnit+"unit: {model: C-25D-67-30}"))
	if !strings.Contains(string(fields["warnings"]), "above the structure") {
		t.Errorf("warnings %s", fields["warnings"])
	}
}

func TestDesignWellRefusesBadInput(t *testing.T) {
	locked := wellWithoutUnit + "unit: {model: C-114D-133-54, dimensions: {R: 42 in}}"
	for want, args := range map[string][]string{
		"well.yaml:5: unit.dimensions.R": {peertest.WriteFile(t, t.TempDir(), "well.yaml", locked)},
		"absent.yaml":                    {"absent.yaml"},
		"--help":                         nil,
	} {
		if status, stdout, stderr := runDesignWell(t, args...); status != exitBadInput || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%q: status %d, stderr %q", args, status, stderr)
		}
	}
}
