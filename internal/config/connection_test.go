package config_test

import (
	"strings"
	"testing"

	"rigfloor/engine/units"
	"rigfloor/internal/daemon"
)

const nc50Thread = "thread: {pitch: 6.35 mm, taper: '1:6', pitch_diameter: 5.0417 in, pin_length: 4.5 in, counterbore: 5.3125 in, " +
	"half_angle: 30 deg, height: 0.216005 in, root_truncation: 0.038 in}"

func TestConnectionPractice(t *testing.T) {
	for keys, want := range map[string]struct {
		low    units.Torque
		origin string
		loose  bool
	}{
		"friction_factor: 1.1":    {28169, "friction factor of 1.1", false},
		"yield_strength: 135 ksi": {28809, "135000 psi", false},
		"grade: 4145h":            {23474, "110000 psi", false},
		"method: stress, stress_low: 30%, stress_high: 0.4": {15365, "30% to 40% of yield", true},
		"method: Goodman": {8164, "goodman", true},
		"low: 30000 ft*lbf, high: 50 kNm, friction_factor: 0.9": {27000, "stated", false},
		nc50Thread: {25608, "API RP 7G", false},
	} {
		site := mustLoad(t, "service: tool-joint", keys)
		c := tongs(site)[0].Connection
		near(t, c.Window.Low, want.low*units.FootPound)
		warned := len(site.Warnings) == 1 && strings.Contains(site.Warnings[0].Message, "below the API RP 7G minimum")
		if !strings.Contains(c.Origin, want.origin) || warned != want.loose {
			t.Errorf("%s: origin %q, warnings %v", keys, c.Origin, site.Warnings)
		}
	}
}

func TestConnectionFaults(t *testing.T) {
	for keys, want := range map[string]string{
		"method: stated":                              "needs both low and high",
		"method: field, low: 1 kNm, high: 2 kNm":      "only `method: stated`",
		"stress_low: 30%":                             "only `method: stress`",
		"method: stress, stress_high: 110%":           "share of yield",
		"friction_factor: 0.08":                       "not a coefficient",
		"grade: S135":                                 "tube",
		"grade: 4145H, yield_strength: 100 ksi":       "keep one",
		"thread: {taper: 2}":                          "2 in/ft or 1:6",
		strings.Replace(nc50Thread, "5.3125", "5", 1): "counterbore must clear",
	} {
		_, err := daemon.LoadFS(siteFiles(t, "service: tool-joint", keys), "etc/site.yaml")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %q", keys, err, want)
		}
	}
}
