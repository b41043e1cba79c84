package well

import (
	"math"
	"slices"
	"testing"

	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/test/cardtest"
)

var wellWithBolts = cardtest.Well004("1039000 in*lbf") + "pitman_joint: {size: M12, class: 8.8, bolts: 4, grip: 60 mm, load_share: 50%}\n"

func TestBoltFatigueFollowsTheLoadRange(t *testing.T) {
	swing := 2500.0
	u := newUnit(newRig(t, withDesign, wellWithBolts), cardtest.Well004Speed, func(phase float64) (float64, float64) {
		return 64 - 64*math.Cos(2*math.Pi*phase), 13000 + swing*math.Sin(2*math.Pi*phase)
	})
	for _, step := range []struct {
		swing float64
		state string
	}{{2500, "normal"}, {10000, "unacknowledged"}, {2500, "returned_unacknowledged"}} {
		swing = step.swing
		u.run(60)
		strokes := u.Of(record.Stroke)
		factor := number(strokes[len(strokes)-1], "bolt_fatigue_factor")
		if state := text(u.States["well/bolt_fatigue"], "state"); state != step.state || !(factor > 0) || (factor < 1.5) != (swing > 2500) {
			t.Errorf("swing %.0f lbf: factor %.2f, alarm %s", swing, factor, state)
		}
	}
}

func TestBoltFatigueLimit(t *testing.T) {
	for _, tc := range []struct {
		site, well string
		want       float64 // zero for no alarm
	}{
		{withDesign, wellWithBolts, 1.5},
		{withDesign + "    alarms: {bolt_fatigue: 1.2}\n", wellWithBolts, 1.2},
		{withDesign, cardtest.Well004("1039000 in*lbf"), 0},
	} {
		r := newRig(t, tc.site, tc.well)
		limits, err := monitor.Limits(r.Site, r.Assets)
		var got float64
		if i := slices.IndexFunc(limits, func(l board.Spec) bool { return l.Alarm == "bolt_fatigue" }); i >= 0 {
			got = *limits[i].Limit
		}
		if err != nil || got != tc.want {
			t.Errorf("limit %g, want %g: %v", got, tc.want, err)
		}
	}
}

func TestUndersizedBoltsUnderAMeasuredCard(t *testing.T) {
	u := newUnit(newRig(t, withDesign, wellWithBolts), cardtest.Well004Speed, cardtest.Load(t, "well_004").At)
	u.run(60)
	u.WantRaised("well/bolt_fatigue")
}
