package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/internal/test/peertest"
	"rigfloor/internal/test/proptest"
)

const fourBolts = "size: M10\nclass: 5.8\nbolts: 4\n"

func runDesignBolt(t *testing.T, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	status = execute(t.Context(), append([]string{"design", "bolt"}, args...), &out, &errs)
	return status, out.String(), errs.String()
}

// boltFigures returns the numbers of a sheet.
func boltFigures(t *testing.T, args ...string) map[string]float64 {
	t.Helper()
	status, stdout, stderr := runDesignBolt(t, append(args, "--json")...)
	var fields map[string]json.RawMessage
	if err := json.Unmarshal([]byte(stdout), &fields); status != 0 || err != nil {
		t.Fatalf("status %d, %v: %s", status, err, stderr)
	}
	figures := map[string]float64{}
	for key, raw := range fields {
		var n float64
		if json.Unmarshal(raw, &n) == nil {
			figures[key] = n
		}
	}
	return figures
}

func TestDesignBoltExamples(t *testing.T) {
	picture := filepath.Join(t.TempDir(), "bolt.svg")
	got := boltFigures(t, "../../configs/bolt.yaml", "--units", "metric", "--plot", picture)
	for key, want := range map[string]float64{
		"preload_kn": 16.527, "wrench_torque_nm": 34.7, "fatigue_factor": 3.23, "yield_factor": 1.44,
		"separation_factor": 8.53, "thread_shear_factor": 1.16, "torsion_factor": 1.49,
	} {
		if math.Abs(got[key]/want-1) > 0.005 {
			t.Errorf("%s = %g, want %g", key, got[key], want)
		}
	}
	if svg, err := os.ReadFile(picture); err != nil || !strings.Contains(string(svg), "<svg") {
		t.Errorf("no picture: %v", err)
	}
	// With the pitman square to the beam, the joint would carry 50% of (19,413 + 4,300) x 312 / 258.
	if got := boltFigures(t, "../../configs/well-pitman.yaml")["max_joint_load_lbf"]; got < 14338 || got > 1.4*14338 {
		t.Errorf("greatest load on the pitman joint: %g lbf", got)
	}
}

func TestDesignBoltInEitherSystem(t *testing.T) {
	dir := t.TempDir()
	proptest.Check(t, func(rt *rapid.T) {
		low, swing := float64(rapid.IntRange(-5000, 20000).Draw(rt, "low")), float64(rapid.IntRange(0, 20000).Draw(rt, "swing"))
		grip := rapid.Float64Range(0.25, 3.9).Draw(rt, "grip")
		const file, newtons = fourBolts + "grip: %.9f %s\nload: {min: %.6f %s, max: %.6f %[4]s}\n", 4.4482216152605
		field := boltFigures(t, peertest.WriteFile(t, dir, "a.yaml", fmt.Sprintf(file, grip, "in", low, "lbf", low+swing)))
		metric := boltFigures(t, peertest.WriteFile(t, dir, "b.yaml", fmt.Sprintf(file, 25.4*grip, "mm", newtons*low, "N", newtons*(low+swing))), "--units", "metric")
		metric["max_bolt_force_lbf"] = 1000 * metric["max_bolt_force_kn"] / newtons
		for _, key := range []string{"max_bolt_force_lbf", "fatigue_factor", "yield_factor", "separation_factor", "thread_shear_factor", "torsion_factor"} {
			if !(math.Abs(metric[key]-field[key]) < 1e-4*field[key]+1e-9) {
				rt.Fatalf("%s: %g in oilfield units, %g in metric", key, field[key], metric[key])
			}
		}
	})
}

func TestDesignBoltFailedCheckIsAResult(t *testing.T) {
	path := peertest.WriteFile(t, t.TempDir(), "bolt.yaml", fourBolts+"torque_share: 1\nload: {min: 0 N, max: 9 kN}")
	if status, stdout, _ := runDesignBolt(t, path); status != 0 || !strings.Contains(stdout, "FAIL") || !strings.Contains(stdout, "torsion factor is too low") {
		t.Errorf("status %d:\n%s", status, stdout)
	}
}

func TestDesignBoltRefusesBadInput(t *testing.T) {
	const load, joint = "load: {min: 0 N, max: 9 kN}\n", "pitman_joint:\n  size: M24\n  class: 8.8\n  bolts: 4\n  load_share: 50%\n"
	for want, file := range map[string]string{
		"f.yaml:4: load.max: less than":    fourBolts + "load: {min: 9 kN, max: 5 kN}",
		"load: missing":                    fourBolts,
		"f.yaml:5: grip: 500 mm":           fourBolts + load + "grip: 500 mm",
		"write 75%":                        fourBolts + load + "preload: 75",
		"f.yaml:5: required.fatigue":       fourBolts + load + "required: {fatigue: 0.5}",
		"pitman_joint: missing":            wellWithoutUnit,
		"without unit.dimensions":          wellWithoutUnit + joint,
		"f.yaml:7: pitman_joint.class":     wellWithoutUnit + strings.Replace(joint, "8.8", "9.8", 1),
		"expected `key: value` settings h": "M10",
	} {
		status, stdout, stderr := runDesignBolt(t, peertest.WriteFile(t, t.TempDir(), "f.yaml", file))
		if status != exitBadInput || stdout != "" || !strings.Contains(stderr, want) || strings.Count(stderr, "f.yaml") != 1 {
			t.Errorf("status %d, %q; want %q alone", status, stderr, want)
		}
	}
}
