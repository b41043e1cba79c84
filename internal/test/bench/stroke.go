//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/offline/cardfile"
	"rigfloor/internal/store/pack"
	"rigfloor/internal/test/peertest"
)

// measureStroke times the daemon's own call, in this process: the binary has no way to time it alone.
func measureStroke(t *trial) {
	const points = 200
	model, err := rodpump.NewModel(t.demoWell())
	t.must(err)
	file, err := cardfile.Read(filepath.Join(peertest.ModuleRoot(t), "configs", "card-5910.csv"), cardfile.Options{WellSpeed: model.Well().Speed})
	t.must(err)
	card := file.Strokes[0].Card
	var times []float64
	for began := time.Now(); time.Since(began) < t.window/4; {
		start := time.Now()
		result, err := strokerecord.Build(strokerecord.Well{Name: "w5910", Model: model}, start, card)
		times = append(times, milliseconds(time.Since(start)))
		t.must(err)
		if diagnosis, _ := result.Stroke.Field("diagnosis"); diagnosis.Text != "fluid_pound" || len(result.Card.Curve.Offsets) != points {
			t.Fatalf("the card gave %q and %d points; want fluid_pound and %d", diagnosis.Text, len(result.Card.Curve.Offsets), points)
		}
	}
	t.report(atMost("Whole analysis of a 200-point stroke", "%.2f ms", median(times), 1,
		fmt.Sprintf("p99 %.2f ms, of %d", quantile(times, 0.99), len(times))))

	// A well makes some 17,000 strokes a day, so each kilobyte here is felt by the flash.
	for _, system := range []units.System{units.Oilfield, units.Metric} {
		result, err := strokerecord.Build(strokerecord.Well{Name: "w5910", Model: model, Units: system}, time.Now(), card)
		t.must(err)
		stroke, curve := len(pack.Encode([]pack.Item{{Record: result.Stroke}})), len(pack.Encode([]pack.Item{{Record: result.Card}}))
		t.report(atMost(fmt.Sprintf("That stroke and its card packed, in %s units", system), "%.0f B", float64(stroke+curve), 5000, fmt.Sprintf("The card is %d B", curve)))
	}
}

func milliseconds(d time.Duration) float64 { return 1000 * d.Seconds() }
