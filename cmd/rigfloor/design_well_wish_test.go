package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/test/peertest"
)

const exampleWishFile = "../../configs/well-wish.yaml"

func sameWellFigures(t *testing.T, a, b map[string]json.RawMessage) {
	t.Helper()
	for _, key := range []string{"peak_load_lbf", "peak_torque_inlbf", "production_bpd", "wave_peak_torque_inlbf", "motor_sheave_in", "belts"} {
		var x, y float64
		if json.Unmarshal(a[key], &x) != nil || json.Unmarshal(b[key], &y) != nil || math.Abs(x/y-1) > 1e-4 {
			t.Errorf("%s is %s and %s", key, a[key], b[key])
		}
	}
}

func TestSavedProposalIsTheSameDesign(t *testing.T) {
	dir := t.TempDir()
	for _, wish := range []string{
		exampleWishFile,
		peertest.WriteFile(t, dir, "short.yaml", "Production: 80 bbl/day\nPump: {Depth: 3,000 ft}\nunit:\n"),
		peertest.WriteFile(t, dir, "kept.yaml", "production: 150 bbl/day\npump: {depth: 4000 ft}\nunit: {geometry: air}\n"+
			"rods: [{diameter: 7/8\", length: 4000 ft, grade: C}]\ntubing: {anchored: no, area: 1.3 in2}\n"),
	} {
		for _, system := range []string{"oilfield", "metric"} {
			saved := filepath.Join(t.TempDir(), "well.yaml")
			designWellJSON(t, wish, "--save", saved, "--units", system)
			sameWellFigures(t, designWellJSON(t, wish), designWellJSON(t, saved))
			if _, err := wellfile.Load(nil, saved); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestWishInEitherUnitSystem(t *testing.T) {
	metric := peertest.WriteFile(t, t.TempDir(), "wish.yaml", "production: 38.156951 m3/day\npump: {depth: 2286 m}\n")
	fields := designWellJSON(t, metric)
	sameWellFigures(t, designWellJSON(t, exampleWishFile), fields)
	if !strings.Contains(string(fields["warnings"]), "fluid.specific_gravity, drive.speed") {
		t.Errorf("the assumptions are not named in %s", fields["warnings"])
	}
}

func TestWishIsNoDesignToWatch(t *testing.T) {
	if _, err := wellfile.Load(nil, exampleWishFile); err == nil || !strings.Contains(err.Error(), "--save") {
		t.Errorf("got %v", err)
	}
}

func TestDesignWellRefusesBadWishes(t *testing.T) {
	dir := t.TempDir()
	write := func(name, text string) string { return peertest.WriteFile(t, dir, name, text) }
	taken := write("taken.yaml", "mine")
	for want, args := range map[string][]string{
		"exists":              {exampleWishFile, "--save", taken},
		"nothing to propose":  {exampleWellFile, "--save", filepath.Join(dir, "new.yaml")},
		"linkage":             {write("a.yaml", wellWithoutUnit), "--plot", filepath.Join(dir, "a.svg")},
		"1: production":       {write("b.yaml", "production: 240\npump: {depth: 7500 ft}")},
		"pump: missing":       {write("c.yaml", "production: 240 bbl/day")},
		"3: rod_grade":        {write("d.yaml", "production: 240 bbl/day\npump: {depth: 7500 ft}\nrod_grade: Z")},
		"5: drive.centres":    {write("e.yaml", wellWithoutUnit+"drive: {unit_sheave: 30 in, centres: 10 in}")},
		"counterweight_chart": {write("f.yaml", wellWithoutUnit+"counterweight_chart: C-25D-67-30")},
	} {
		if status, stdout, stderr := runDesignWell(t, args...); status != exitBadInput || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%q: status %d, stderr %q", args, status, stderr)
		}
	}
	if text, _ := os.ReadFile(taken); string(text) != "mine" {
		t.Errorf("the file became %q", text)
	}
}

func TestDesignWellShowsBothMethods(t *testing.T) {
	picture := filepath.Join(t.TempDir(), "well.svg")
	example, err := os.ReadFile(exampleWellFile)
	if err != nil {
		t.Fatal(err)
	}
	rodHeavy := peertest.WriteFile(t, t.TempDir(), "well.yaml", strings.Replace(string(example), "1000000 in*lbf", "900000 in*lbf", 1))
	fields := designWellJSON(t, rodHeavy, "--plot", picture)
	if svg, _ := os.ReadFile(picture); !strings.Contains(string(svg), "Gearbox rating") {
		t.Error("the plot has no gearbox rating")
	}
	if n := strings.Count(string(fields["predicted_card"]), "torque_inlbf"); n != 180 || string(fields["counterweights"]) != `"1RO"` ||
		!strings.Contains(string(fields["warnings"]), "Gearbox as fitted") {
		t.Errorf("%d points, weights %s, warnings %s", n, fields["counterweights"], fields["warnings"])
	}
	between := peertest.WriteFile(t, t.TempDir(), "well.yaml", wellWithoutUnit+"unit: {model: M-320D-253-144, stroke: 112 in, structure_rating: 17500 lbf}")
	if warnings := string(designWellJSON(t, between)["warnings"]); !strings.Contains(warnings, "Structure: the methods disagree") {
		t.Errorf("warnings %s", warnings)
	}
}
