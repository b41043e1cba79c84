package main

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/engine/connection"
	"rigfloor/internal/test/proptest"
)

func designJSON[T any](t *testing.T, args ...string) (result T) {
	t.Helper()
	var out, errs strings.Builder
	status := execute(t.Context(), append(append([]string{"design"}, args...), "--json"), &out, &errs)
	if err := json.Unmarshal([]byte(out.String()), &result); status != 0 || err != nil {
		t.Fatalf("%q: status %d, %v, %s", args, status, err, &errs)
	}
	return result
}

func TestConnectionSelectIsAList(t *testing.T) {
	type entry struct {
		Type, Caution string
		Ratio         float64 `json:"bending_strength_ratio"`
	}
	best := designJSON[[]entry](t, "select", "--od", "6-3/8 in", "--id", "2-1/4 in")[0]
	if best.Type != "4-1/2 H-90" || math.Abs(best.Ratio-2.5) > 0.01 || best.Caution == "" {
		t.Errorf("%+v", best)
	}
	if none := designJSON[[]entry](t, "select", "--od", "2 in", "--id", "1 in"); none == nil || len(none) != 0 {
		t.Errorf("%+v", none)
	}
}

func TestConnectionExampleFiles(t *testing.T) {
	type result struct {
		Low     float64 `json:"low_ftlbf"`
		Pull    float64 `json:"low_pull_lbf"`
		Optimum float64 `json:"optimum_knm"`
	}
	custom := designJSON[result](t, "connection", "../../configs/connection.yaml", "--line-angle", "30 deg")
	nc46 := designJSON[result](t, "connection", "NC46", "--od", "6.25in", "--id", "2.8125in", "--service", "collar")
	if math.Abs(custom.Low/nc46.Low-1.15) > 1e-9 || math.Abs(custom.Pull-custom.Low/2) > 1e-6 {
		t.Errorf("custom %+v, NC46 %+v", custom, nc46)
	}
	if got := designJSON[result](t, "optimum", "../../configs/fatigue-test.csv", "--units", "metric"); math.Abs(got.Optimum-1.98) > 0.005 {
		t.Errorf("%+v", got)
	}
}

func TestConnectionGradeFollowsAnOverriddenOD(t *testing.T) {
	type result struct {
		Yield float64 `json:"yield_ftlbf"`
	}
	run := func(more ...string) float64 {
		return designJSON[result](t, append([]string{"connection", "../../configs/connection.yaml", "--od", "7 in"}, more...)...).Yield
	}
	got, large, small := run(), run("--yield-strength", "100 ksi"), run("--yield-strength", "110 ksi")
	if math.Abs(got/large-1) > 1e-9 || math.Abs(small/large-1.1) > 1e-9 {
		t.Errorf("4145H at 7 in yields at %v; 100 ksi at %v and 110 ksi at %v", got, large, small)
	}
}

func TestConnectionIsTheSameInEitherSystem(t *testing.T) {
	type result struct {
		FtLbf float64 `json:"target_ftlbf"`
		KNm   float64 `json:"target_knm"`
	}
	proptest.Check(t, func(r *rapid.T) {
		thread := rapid.SampledFrom(connection.Catalog()).Draw(r, "thread")
		od := float64(thread.Counterbore) * rapid.Float64Range(1.15, 1.25).Draw(r, "od")
		id := float64(thread.PitchDiameter) * rapid.Float64Range(0.45, 0.55).Draw(r, "id")
		method := rapid.SampledFrom([]string{"rp7g", "field", "goodman", "stress"}).Draw(r, "method")
		run := func(perInch float64, unit, system string) result {
			return designJSON[result](t, "connection", thread.Name, "--method", method, "--units", system,
				"--od", fmt.Sprintf("%.9f %s", od*perInch, unit), "--id", fmt.Sprintf("%.9f %s", id*perInch, unit))
		}
		if a, b := run(1, "in", "oilfield"), run(25.4, "mm", "metric"); !(math.Abs(b.KNm*737.562149/a.FtLbf-1) < 1e-6) {
			r.Fatalf("%v and %v", a, b)
		}
	})
}
