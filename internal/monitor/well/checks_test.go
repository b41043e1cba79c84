package well

import (
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/monitor/monitortest"
	"rigfloor/internal/record"
)

func TestChecksOnAWell(t *testing.T) {
	site := strings.Replace(monitortest.Checked(wellSite, "max_rate: 20000 lbf/s, frozen_after: 1s"), "unit: in}", "unit: in, max_step: 4 in}", 1)
	for name, c := range map[string]struct {
		seconds, shift, load float64
		lasting, spoils      bool
		reason               string
	}{
		"load spike":       {seconds: 0.05, load: 90000, reason: "spike"},
		"position glitch":  {seconds: 0.05, shift: 60, reason: "jump"},
		"the sensor slips": {seconds: 0.05, shift: 8, lasting: true, spoils: true, reason: "jump"},
		"the load freezes": {seconds: 1.1, load: 12000, spoils: true, reason: "frozen"},
	} {
		t.Run(name, func(t *testing.T) {
			whole := newUnit(newRig(t, site, ""), 6, ellipse)
			whole.run(25 + c.seconds + 35)
			u := newUnit(newRig(t, site, ""), 6, ellipse)
			u.run(25)
			u.card = func(phase float64) (float64, float64) {
				position, load := ellipse(phase)
				if c.load > 0 {
					load = c.load
				}
				return position + c.shift, load
			}
			u.run(c.seconds)
			if !c.lasting {
				u.card = ellipse
			}
			u.run(35)
			strokes := u.Of(record.Stroke)
			if got, most := len(strokes), len(whole.Of(record.Stroke)); got < 3 || (got < most) != c.spoils {
				t.Errorf("%d strokes of %d", got, most)
			}
			for _, s := range strokes {
				near(t, s, "stroke_length_in", 100, 0.5)
				near(t, s, "peak_load_lbf", 16000, 20)
			}
			if !slices.Contains(monitortest.Reasons(u.Of(record.Well), "well"), c.reason) {
				t.Errorf("no gap for %s", c.reason)
			}
			u.WantRaised("")
		})
	}
}
