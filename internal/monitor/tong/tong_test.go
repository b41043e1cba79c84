package tong

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"rigfloor/internal/monitor/monitortest"
	"rigfloor/internal/record"
	"rigfloor/internal/test/proptest"
)

// The window is 25,608 to 30,730 ft-lbf, and a pull begins at 5,122.
const tongSite = `
site: test
buses:
  - name: floor
    port: tcp://127.0.0.1:502
    devices:
      - name: cell
        slave: 1
        interval: 20ms
        channels:
          - {name: pull, address: 0, type: float32, unit: lbf}
          - {name: peak, address: 2, type: float32, unit: lbf}
tongs:
  - name: tong
    load: cell.pull
    arm: 4 ft
    settle: 2s
    connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}
`

const poll = 20 * time.Millisecond

var (
	lost      = math.NaN()
	saturated = math.Inf(1)
)

// step is a torque in ft-lbf, and the peak-hold register's, held for a time.
type step struct{ seconds, torque, hold float64 }

func play(r *rig, steps ...step) {
	for _, s := range steps {
		for range int(math.Round(s.seconds / poll.Seconds())) {
			r.Wait(poll)
			if math.IsNaN(s.torque) {
				r.Poll("cell", lost, lost)
			} else {
				r.Poll("cell", s.torque/4, s.hold/4)
			}
		}
	}
}

func slack(seconds float64) step        { return step{seconds, 0, 0} }
func pull(seconds, torque float64) step { return step{seconds, torque, 0} }

func verdicts(r *rig) string {
	var all []string
	for _, m := range r.Of(record.Makeup) {
		all = append(all, text(m, "verdict"))
	}
	return strings.Join(all, " ")
}

func TestVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		steps            []step
		verdicts, raised string
	}{
		"good":                    {[]step{pull(1, 28000)}, "ok", ""},
		"staged":                  {[]step{pull(1, 12000), slack(1.9), pull(1, 20000), slack(1.9), pull(1, 28000)}, "ok", ""},
		"loose":                   {[]step{pull(1, 20000)}, "under", "tong/under_torque"},
		"each loose joint alarms": {[]step{pull(1, 20000), slack(3), pull(1, 20000)}, "under under", "tong/under_torque tong/under_torque"},
		"over":                    {[]step{pull(1, 28000), pull(0.02, 31000)}, "over", "tong/over_torque"},
		"bump":                    {[]step{pull(0.2, 15000)}, "", ""},
		"snatch":                  {[]step{pull(0.02, 40000)}, "", "tong/over_torque"},
		"a bump does not tighten": {[]step{pull(1, 20000), slack(1), pull(0.1, 28000)}, "under", "tong/under_torque"},
		"a snatch spoils a joint": {[]step{pull(1, 28000), slack(1), pull(0.1, 35000)}, "over", "tong/over_torque"},
		"a snatch just before":    {[]step{pull(0.1, 38000), slack(1), pull(1, 28000)}, "over", "tong/over_torque"},
		"a snatch long before":    {[]step{pull(0.1, 38000), slack(3), pull(1, 28000)}, "ok", "tong/over_torque"},
		"pull across the settle":  {[]step{pull(1, 20000), slack(1.96), pull(1, 28000)}, "ok", ""},
		"one lost poll":           {[]step{pull(1, 28000), pull(0.1, lost), pull(1, 27000)}, "ok", ""},
		"gap at the peak":         {[]step{pull(1, 20000), pull(0.6, lost), pull(0.5, 15000)}, "unknown", "tong/unverified"},
		"gap ends the pull":       {[]step{pull(0.1, 9000), pull(1, lost)}, "unknown", "tong/unverified"},
		"gap while settling":      {[]step{pull(1, 20000), slack(0.2), pull(1, lost)}, "unknown", "tong/unverified"},
		"gap before the pull":     {[]step{pull(1, lost), slack(0.2), pull(1, 28000)}, "ok", ""},
		"over despite a gap":      {[]step{pull(1, 32000), pull(0.6, lost)}, "over", "tong/over_torque"},
		"cell out of range":       {[]step{pull(1, 28000), pull(0.02, saturated), pull(0.2, 28000)}, "unknown", "tong/unverified"},
		"link lost in a pull":     {[]step{pull(1, 20000), pull(5, lost)}, "unknown", "tong/unverified tong/no_data"},
		"line never slack":        {[]step{pull(2000, 28000)}, "unknown", "tong/unverified"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, tongSite)
			play(r, slices.Concat([]step{slack(1)}, c.steps, []step{slack(3)})...)
			if got := verdicts(r); got != c.verdicts {
				t.Errorf("verdicts %q, want %q", got, c.verdicts)
			}
			r.WantRaised(c.raised)
		})
	}
}

func TestMakeupRecord(t *testing.T) {
	r := newRig(t, tongSite)
	play(r, slack(5), pull(1, 12000), slack(1), pull(30, 27000), pull(0.02, 28000), pull(30, 27000), slack(1.9))
	if verdicts(r) != "" {
		t.Fatal("judged before it settled")
	}
	play(r, slack(0.2))
	m := r.Of(record.Makeup)[0]
	near(t, m, "peak_torque_ftlbf", 28000, 0.01)
	near(t, m, "low_ftlbf", 25608, 128)
	near(t, m, "high_ftlbf", 30730, 154)
	near(t, m, "pulls", 2, 0)
	trace := m.Curve.Columns[0].Values
	if len(trace) > 1000 || math.Abs(slices.Max(trace)-28000) > 0.01 || trace[0] != 0 || trace[len(trace)-1] != 0 {
		t.Errorf("trace of %d points, peak %v", len(trace), slices.Max(trace))
	}
	if text(m, "connection") != "NC50" || m.ID == "" {
		t.Errorf("got %+v", m.Fields)
	}
}

func TestOverTorqueIsRaisedOnTheSampleThatCrosses(t *testing.T) {
	r := newRig(t, tongSite)
	play(r, slack(1), pull(1, 30000), pull(0.02, 31000))
	events := r.Of(record.Alarm)
	if len(events) != 1 || !events[0].Time.Equal(r.Now) {
		t.Fatalf("events: %s", r.Events())
	}
	near(t, events[0], "value", 31000, 0.01)
	if got := text(events[0], "message"); !strings.Contains(got, "31,000 ft-lbf") {
		t.Errorf("message %q", got)
	}
	play(r, pull(1, 34000), pull(10, lost))
	if strings.Count(r.Events(), "over_torque") != 1 {
		t.Errorf("bad data changed the alarm: %s", r.Events())
	}
	play(r, slack(0.6))
	near(t, r.States["tong/over_torque"], "value", 34000, 0.01)
}

func TestPeakHold(t *testing.T) {
	site := tongSite + "    peak_hold: cell.peak\n"
	for name, c := range map[string]struct {
		steps            []step
		verdicts, raised string
		peak             float64
	}{
		"sees between polls":      {[]step{slack(1), {1, 24000, 24000}, {0.1, 24000, 28000}, {3, 0, 28000}}, "ok", "", 28000},
		"finds an overtorque":     {[]step{slack(1), {1, 28000, 28000}, {3, 0, 33000}}, "over", "tong/over_torque", 33000},
		"covers a gap":            {[]step{slack(1), {1, 20000, 20000}, pull(1, lost), {3, 0, 28000}}, "ok", "", 28000},
		"reset in the gap":        {[]step{slack(1), {1, 20000, 20000}, pull(1, lost), slack(3)}, "unknown", "tong/unverified", 20000},
		"pull inside a gap":       {[]step{slack(1), pull(1.5, lost), {3, 0, 20000}}, "unknown", "tong/unverified", 20000},
		"an earlier pull's doubt": {[]step{slack(1), {1, 20000, 20000}, pull(0.1, saturated), slack(1), {0.5, 20000, 20000}, pull(0.4, lost), {0.5, 28000, 28000}, {3, 0, 28000}}, "unknown", "tong/unverified", 28000},
		"last joint's peak":       {[]step{{1, 0, 33000}, {1, 20000, 33000}, {3, 0, 33000}}, "under", "tong/under_torque", 20000},
		"stale through a gap":     {[]step{{1, 0, 29000}, {1, 20000, 29000}, pull(1, lost), {3, 0, 29000}}, "unknown", "tong/unverified", 20000},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, site)
			play(r, c.steps...)
			if got := verdicts(r); got != c.verdicts {
				t.Fatalf("verdicts %q, want %q", got, c.verdicts)
			}
			near(t, r.Of(record.Makeup)[0], "peak_torque_ftlbf", c.peak, 0.01)
			r.WantRaised(c.raised)
		})
	}
}

func TestTongSettings(t *testing.T) {
	for name, c := range map[string]struct {
		extra, verdict, key string
		peak                float64
	}{
		"breakout":   {"    role: breakout\n", "", "peak_torque_ftlbf", 40000},
		"line angle": {"    line_angle: 45 deg\n", "ok", "peak_torque_ftlbf", 28284.27},
		"override":   {"    alarms: {over_torque: 45000 ft-lbf}\n", "ok", "peak_torque_ftlbf", 40000},
		"metric":     {"    alarms: {over_torque: 60 kN*m}\nunits: metric\n", "ok", "peak_torque_knm", 54.23},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, tongSite+c.extra)
			play(r, slack(1), pull(1, 40000), slack(3))
			if got := verdicts(r); got != c.verdict {
				t.Errorf("verdict %q, want %q", got, c.verdict)
			}
			near(t, r.Of(record.Makeup)[0], c.key, c.peak, 0.01)
			r.WantRaised("")
		})
	}
}

func TestStopRecordsAnUnsettledMakeup(t *testing.T) {
	r := newRig(t, tongSite)
	play(r, slack(1), pull(1, 20000), slack(1))
	r.Monitor.Stop()
	if got := verdicts(r); got != "unknown" {
		t.Errorf("verdicts %q", got)
	}
}

func TestNoiseIsNoMakeup(t *testing.T) {
	r, noise := newRig(t, tongSite), rand.New(rand.NewPCG(1, 1))
	for range 30000 {
		play(r, pull(0.02, 2500*noise.NormFloat64()))
	}
	if verdicts(r) != "" || r.Events() != "" {
		t.Errorf("verdicts %q, events %q", verdicts(r), r.Events())
	}
}

// Wherever a gap falls on a pull, the verdict is the true one or unknown.
func TestAGapNeverGivesAWrongVerdict(t *testing.T) {
	proptest.Check(t, func(rt *rapid.T) {
		truth := rapid.SampledFrom([]string{"under", "ok", "over"}).Draw(rt, "truth")
		peak := map[string]float64{"under": 20000, "ok": 29000, "over": 36000}[truth]
		from, length := rapid.IntRange(0, 300).Draw(rt, "from"), rapid.IntRange(0, 200).Draw(rt, "length")
		r := newRig(t, tongSite)
		for i := range 700 {
			torque := peak * max(0, 1-math.Abs(float64(i-150))/100)
			if i >= from && i < from+length {
				torque = lost
			}
			play(r, pull(0.02, torque))
		}
		for _, got := range strings.Fields(verdicts(r)) {
			if got != truth && got != "unknown" {
				rt.Fatalf("verdicts %q for a joint that was %s", verdicts(r), truth)
			}
		}
	})
}

func TestSilenceIsNoData(t *testing.T) {
	r := newRig(t, tongSite)
	play(r, slack(1))
	r.Wait(3 * time.Second)
	r.WantRaised("tong/no_data")
}

func TestAClockStepChangesNoVerdict(t *testing.T) {
	for _, step := range []int64{3600, -3600} {
		r := monitortest.NewAt(t, time.Now(), Kind, tongSite, "")
		play(r, slack(1), pull(1, 15000), slack(1))
		r.StepWall(step)
		play(r, slack(0.5), pull(1, 28000), slack(3))
		if verdicts(r) != "ok" || r.Events() != "" {
			t.Errorf("verdicts %q, events %q", verdicts(r), r.Events())
		}
	}
}
