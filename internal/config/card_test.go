package config_test

import (
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"rigfloor/acquisition"
	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
)

func loadDynamometers(t *testing.T, edits ...string) (*daemon.Site, error) {
	t.Helper()
	return daemon.LoadFS(fstest.MapFS{
		"site.yaml":      {Data: []byte(edited(t, "../../configs/dynamometers.yaml", edits...))},
		"well-5910.yaml": {Data: []byte(edited(t, exampleWell))},
	}, "site.yaml")
}

func TestDynamometersExample(t *testing.T) {
	s, err := loadDynamometers(t)
	if err != nil || len(s.Warnings) > 0 {
		t.Fatal(err, s)
	}
	equal(t, s.Buses[0].Devices[0].Buffer.Arrays[1], acquisition.Array{Channel: acquisition.Channel{Name: "card load", Address: 101}, Stride: 2})
	equal(t, wells(s)[0].Position.Period, 500*time.Millisecond)
	equal(t, wells(s)[1].Source.Switch.Debounce, 200*time.Millisecond)
	equal(t, float64(wells(s)[2].Source.BeamArm), 312.0)
}

func TestCardSourceProblems(t *testing.T) {
	for _, c := range [][3]string{
		{"counter: strokes", "counter: stroke", `did you mean`},
		{"counter: strokes", "", "counter or time_stamp"},
		{"counter: strokes", "counter: strokes\n          time_stamp: period", "keep one of them"},
		{"period: period", "", "period, speed or point_interval"},
		{"period: period", "speed: period", "a unit of"},
		{"points: 200 ", "points: 5000 ", "4096"},
		{"address: 101, stride: 2", "address: 101", "shares registers"},
		{"address: 101, stride: 2, type: uint16", "address: 101, stride: 1, type: float32", "stride must be at least"},
		{"address: 101,", "address: 65400,", "past the last register"},
		{"address: 101,", "table: coil, address: 101,", "holding or input"},
		{"type: uint16, unit: lbf", "type: uint16, unit: psi", "give a unit of force"},
		{"card: controller", "card: cell", "no card section"},
		{"card: controller", "card: controler", "no device"},
		{"card: controller", "card: controller, load: cell.load", "the card holds the load"},
		{"card: controller", "load: cell.load", "card, crank_switch or beam_angle"},
		{", angle: 90 deg", "", "give an angle"},
		{"90 deg}\n    design: well-5910.yaml", "90 deg}", "position comes from the linkage"},
		{"beam.angle, design: well-5910.yaml", "beam.angle", "beam_arm"},
		{"beam_angle: beam.angle", "beam_angle: cell.load", "channel of angle"},
	} {
		_, err := loadDynamometers(t, c[0], c[1])
		if err == nil || !strings.Contains(err.Error(), c[2]) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q gave %v, want one error with %q", c[1], err, c[2])
		}
	}
}

func TestSlowLineWarnsOfTheCard(t *testing.T) {
	s, err := loadDynamometers(t, "baud: 115200", "baud: 1200")
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"may be thrown away", "lower max_registers"} {
		if got := config.Problems(s.Warnings).Error(); !strings.Contains(got, want) {
			t.Errorf("no warning says %q: %s", want, got)
		}
	}
}
