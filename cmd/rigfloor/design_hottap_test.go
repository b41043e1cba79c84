package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDesignHotTapOfTheExampleMachine(t *testing.T) {
	const machine = "../../configs/hottap-tbl-0664.yaml"
	got := designJSON[struct {
		Weakest string  `json:"weakest_part"`
		Holding float64 `json:"safe_pressure_holding_psi"`
		Slipped float64 `json:"safe_pressure_slipped_psi"`
	}](t, "hottap", machine)
	if got.Weakest != "chain1" || math.Abs(got.Holding-12.35) > 0.05 || got.Slipped != got.Holding {
		t.Errorf("%+v", got)
	}

	picture := filepath.Join(t.TempDir(), "loading.svg")
	var said strings.Builder
	if status := execute(t.Context(), []string{"design", "hottap", machine, "--units", "metric", "--plot", picture}, &said, &said); status != 0 {
		t.Fatalf("exit %d: %s", status, &said)
	}
	if svg, err := os.ReadFile(picture); err != nil || !strings.Contains(string(svg), "Keys crushing") {
		t.Errorf("the plot lacks its bars: %v", err)
	}
}
