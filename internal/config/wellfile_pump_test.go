package config_test

import (
	"strings"
	"testing"

	"rigfloor/internal/monitor/well/wellfile"
)

func TestPumpCardKeys(t *testing.T) {
	const well = "speed: 8 spm\npump: {depth: 4000 ft, plunger: 1.5 in}\nrods: [{diameter: 7/8 in, length: 4000 ft}]\nfluid: {specific_gravity: 1.0}\n"
	f, err := readText(well+"tubing: {pressure: 100 psi}\npump_card: {damping: 0.2, harmonics: 30}\n", wellfile.Read)
	if err != nil {
		t.Fatal(err)
	}
	if w := f.Well; *w.TubingPressure != 100 || w.TubingArea != 0 || w.CardDamping != 0.2 || w.Harmonics != 30 {
		t.Errorf("read %+v", w)
	}
	for text, key := range map[string]string{
		"tubing: {pressure: -5 psi}":                 "tubing.pressure",
		"tubing: {pressure: 100 psi, area: 1.8 in2}": "tubing.anchored",
		"pump_card: {damping: 30}":                   "pump_card.damping",
		"pump_card: {harmonics: 2}":                  "pump_card.harmonics",
	} {
		if _, err := readText(well+text, wellfile.Read); err == nil || !strings.Contains(err.Error(), key) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
