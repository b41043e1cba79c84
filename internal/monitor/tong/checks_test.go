package tong

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/monitor/monitortest"
	"rigfloor/internal/record"
)

// In ft-lbf, a step may be 8,000, and the zero may be off by 1,200.
const (
	stepCheck   = "max_step: 2000 lbf"
	frozenCheck = "frozen_after: 2s, frozen_above: 100 lbf"
	driftCheck  = "zero_drift: {max: 300 lbf, after: 1s}"
)

func TestChecksAgainstVerdicts(t *testing.T) {
	const once, unverified, over = 0.02, "tong/unverified", "tong/over_torque"
	none := math.NaN()
	for name, c := range map[string]struct {
		keys            string
		steps           []step
		verdict, raised string
		peak            float64
	}{
		"a real step":            {stepCheck, []step{pull(1, 28000)}, "ok", "", 28000},
		"a real step over":       {stepCheck, []step{pull(1, 35000)}, "over", over, 35000},
		"spike over":             {stepCheck, []step{pull(1, 28000), pull(once, 60000), pull(1, 28000)}, "unknown", over + " " + unverified, 28000},
		"spike over, before":     {stepCheck, []step{pull(once, 60000), slack(1), pull(1, 28000)}, "unknown", over + " " + unverified, 28000},
		"spike over, after":      {stepCheck, []step{pull(1, 20000), slack(1), pull(once, 60000)}, "unknown", over + " " + unverified, 20000},
		"spike over, alone":      {stepCheck, []step{pull(once, 60000)}, "", over, none},
		"spike into the window":  {stepCheck, []step{pull(1, 15000), pull(once, 28000), pull(1, 15000)}, "unknown", unverified, 15000},
		"spike short of it":      {stepCheck, []step{pull(1, 10000), pull(once, 20000), pull(1, 10000)}, "under", "tong/under_torque", 10000},
		"dropout near the peak":  {stepCheck, []step{pull(1, 24000), pull(once, 0), pull(0.1, 28000)}, "ok", "", 28000},
		"wholly erratic":         {stepCheck, slices.Repeat([]step{pull(once, 29000), pull(once, -900000), pull(once, 20000), pull(once, -900000)}, 10), "unknown", unverified, none},
		"erratic at the peak":    {stepCheck, slices.Concat([]step{pull(1, 20000)}, slices.Repeat([]step{pull(once, -900000), pull(once, -500000)}, 10)), "unknown", unverified, 20000},
		"frozen in the window":   {frozenCheck, []step{pull(2.04, 28000)}, "unknown", unverified, 28000},
		"frozen for good":        {frozenCheck, []step{pull(10, 20000)}, "unknown", unverified + " tong/no_data", 20000},
		"frozen over":            {frozenCheck, []step{pull(2.5, 35000)}, "over", over, 35000},
		"thaws under load":       {"frozen_after: 2.5s", []step{slack(2.04), pull(1, 28000), pull(1, 1)}, "unknown", unverified, 28000},
		"a slack tong is fine":   {frozenCheck, []step{slack(9), pull(1, 28000)}, "ok", "", 28000},
		"drift flatters a joint": {driftCheck, []step{pull(4, 3000), pull(1, 27000)}, "unknown", "tong/no_data " + unverified, none},
		"drift and over":         {driftCheck, []step{pull(4, 3000), pull(1, 33000)}, "unknown", "tong/no_data " + over + " " + unverified, none},
		"drift shows afterwards": {driftCheck, []step{pull(1, 27000), pull(1.2, 3000)}, "unknown", unverified, 27000},
		"zeroed again":           {driftCheck, []step{pull(1.2, 3000), slack(1.2), pull(1, 28000)}, "ok", "", 28000},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, monitortest.Checked(tongSite, c.keys))
			play(r, slices.Concat([]step{slack(0.5)}, c.steps, []step{slack(2.2)})...)
			if got := verdicts(r); got != c.verdict {
				t.Errorf("verdicts %q, want %q", got, c.verdict)
			}
			r.WantRaised(c.raised)
			for _, m := range r.Of(record.Makeup) {
				if _, has := m.Field("peak_torque_ftlbf"); has || !math.IsNaN(c.peak) {
					near(t, m, "peak_torque_ftlbf", c.peak, 1)
				}
			}
		})
	}
}

func TestDriftIsExplainedAndOutlastsAReload(t *testing.T) {
	site := monitortest.Checked(tongSite, driftCheck)
	r := newRig(t, site)
	play(r, pull(5, 3000))
	if got := text(r.States["tong/no_data"], "message"); !strings.Contains(got, "cell.pull (zero_drift)") || !strings.Contains(got, "zero it") {
		t.Errorf("message %q", got)
	}
	r.Reload(strings.Replace(site, "settle: 2s", "settle: 1s", 1))
	play(r, pull(1, 28000), pull(2, 3000))
	if got := verdicts(r); got != "unknown" {
		t.Errorf("verdicts %q", got)
	}
}

func TestPeakHoldOfADriftedCellGivesNoPeak(t *testing.T) {
	r := newRig(t, monitortest.Checked(tongSite, driftCheck)+"    peak_hold: cell.peak\n")
	play(r, pull(2, 3000), step{1, 27000, 33000}, step{3, 3000, 33000})
	if got := verdicts(r); got != "unknown" || !strings.Contains(r.Raised(), "over_torque") {
		t.Errorf("verdicts %q, raised %q", got, r.Raised())
	}
}

func overTorqueEvents(r *rig) (all []string) {
	for _, e := range r.Of(record.Alarm) {
		if e.Alarm == overTorque.Alarm {
			all = append(all, fmt.Sprint(e.Time, text(e, "state"), number(e, "value")))
		}
	}
	return all
}

func TestNoCheckTouchesAnOverTorque(t *testing.T) {
	all := strings.Join([]string{stepCheck, "frozen_after: 0.7s", driftCheck}, ", ")
	for seed := range uint64(80) {
		random := rand.New(rand.NewPCG(seed, 1))
		plain, r := newRig(t, tongSite), newRig(t, monitortest.Checked(tongSite, all))
		steps := []step{slack(0.1)}
		for range 12 {
			torque := []float64{0, 3000, -3000, 12000, 20000, 28000, 28000, 31000, 60000, lost}[random.IntN(10)]
			steps = append(steps, pull([]float64{0.02, 0.04, 0.4, 1.2, 2.4}[random.IntN(5)], torque))
		}
		play(plain, append(steps, slack(3))...)
		play(r, append(steps, slack(3))...)
		if got, want := overTorqueEvents(r), overTorqueEvents(plain); !slices.Equal(got, want) {
			t.Fatalf("seed %d: events %v, want %v", seed, got, want)
		}
		if !slices.Equal(monitortest.Reasons(r.Of(record.Device), "cell"), monitortest.Reasons(r.Of(record.Tong), "tong")) {
			t.Fatalf("seed %d: the device and the tong disagree", seed)
		}
		for _, m := range r.Of(record.Makeup) {
			if v := text(m, "verdict"); v != verdictOK && v != verdictUnder {
				continue
			}
			for _, s := range plain.Of(record.Tong) {
				at := s.Time.Sub(m.Time).Seconds()
				if at >= 0 && at < number(m, "duration_s")+1.9 && number(s, "torque_ftlbf") > number(m, "high_ftlbf") {
					t.Fatalf("seed %d: %s despite a sample above the window", seed, text(m, "verdict"))
				}
			}
		}
	}
}

func TestAFrozenLineAngleHidesNoOverTorque(t *testing.T) {
	site := strings.Replace(tongSite, "peak, address: 2, type: float32, unit: lbf", "line, address: 2, type: float32, unit: deg, frozen_after: 1s", 1)
	r := newRig(t, site+"    line_angle: cell.line\n")
	const square = 4 * 90 // play divides by the arm
	play(r, step{1.2, 0, square}, step{1, 33000, square}, step{2.5, 0, square})
	if got := verdicts(r); got != "unknown" {
		t.Errorf("verdicts %q", got)
	}
	r.WantRaised("tong/over_torque tong/no_data tong/unverified")
}
