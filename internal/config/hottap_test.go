package config_test

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"rigfloor/internal/monitor"
	tap "rigfloor/internal/monitor/hottap"

	"rigfloor/engine/hottap"
	"rigfloor/engine/units"
	"rigfloor/internal/daemon"
)

const exampleMachine = "../../configs/hottap-tbl-0664.yaml"

func loadTapSite(t *testing.T, siteEdit, machineEdit []string) (*daemon.Site, error) {
	t.Helper()
	return daemon.LoadFS(fstest.MapFS{
		"demo.yaml":            {Data: []byte(edited(t, "../../configs/demo.yaml", siteEdit...))},
		"well-5910.yaml":       {Data: []byte(edited(t, exampleWell))},
		"hottap-tbl-0664.yaml": {Data: []byte(edited(t, exampleMachine, machineEdit...))},
	}, "demo.yaml")
}

func TestHotTapProblems(t *testing.T) {
	for want, edits := range map[string][2][]string{
		"hottaps[0].flow: missing":             {{"    flow: meter.flow\n", ""}},
		"name a channel of flow":               {{"flow: meter.flow", "flow: gauge.pressure"}},
		"keep one of them":                     {{"settle: 3s", "speed: meter.flow"}},
		"same channel":                         {{"settle: 3s", "return_pressure: gauge.pressure"}},
		"must be below the overload limit":     {{"settle: 3s", "cut_threshold: 1 kN*m"}},
		"cannot read":                          {{"hottap-tbl-0664", "none"}},
		"0664.yaml:31: cone.small_diameter":    {nil, {"32 mm", "50 mm"}},
		"chains[0].centres: the sprockets":     {nil, {"200 mm", "50 mm"}},
		"motors.displacement: \"50.9\": the n": {nil, {"50.9 cm3/rev", "50.9"}},
	} {
		if _, err := loadTapSite(t, edits[0], edits[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestACutThatMustAlarmDrawsAWarning(t *testing.T) {
	site, err := loadTapSite(t, nil, []string{"0.25 mm", "0.5 mm"})
	if err != nil || len(site.Warnings) != 1 || !strings.Contains(site.Warnings[0].Message, "every cut will raise overload") {
		t.Fatalf("%v, %+v", err, site)
	}
}

func TestAMachineIsTheSameInOilfieldUnits(t *testing.T) {
	var checks [2][]hottap.Check
	for i, edits := range [][]string{nil, {
		"50.9 cm3/rev", "3.10611 in3/rev", "81 L/min", "21.3979 gpm", "12.7 mm", "1/2 in", "13920 N", "3129.34 lbf", "ratio: 50", "ratio: '50:1'",
		"6.13 N/m", "0.42004 lb/ft", "7500 kgf/cm2", "106675 psi", "55.9 mm", "2.20079 in", "2200 N/mm2", "319.083 ksi", "100%", "1",
	}} {
		site, err := loadTapSite(t, nil, edits)
		if err != nil {
			t.Fatal(err)
		}
		model, _ := hottap.NewModel(monitor.SettingsOf[tap.Settings](site.Assets)[0].Design)
		checks[i] = model.Checks()
	}
	for i, c := range checks[0] {
		if other := checks[1][i].Capacity; math.Abs(float64(c.Capacity/other)-1) > 1e-4 {
			t.Errorf("%s %s: %v and %v N·m", c.Part, c.Mode, c.Capacity/units.NewtonMetre, other/units.NewtonMetre)
		}
	}
}

func FuzzMachineFile(f *testing.F) {
	f.Add(edited(f, exampleMachine))
	f.Fuzz(func(t *testing.T, text string) {
		m, err := readText(text, tap.ReadMachine)
		if (m == nil) == (err == nil) {
			t.Fatalf("machine %v with error %v", m, err)
		}
	})
}
