package well

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/monitor/monitortest"
	"rigfloor/internal/record"
	"rigfloor/internal/test/cardtest"
)

const wellSite = `
site: test
buses:
  - name: pad
    port: tcp://127.0.0.1:502
    devices:
      - {name: dyno, slave: 1, interval: 50ms, channels: [{name: load, address: 0, type: float32, unit: lbf}]}
      - {name: beam, slave: 2, interval: 50ms, channels: [{name: position, address: 0, type: float32, unit: in}]}
wells:
  - name: well
    load: dyno.load
    position: beam.position
`

const withDesign = wellSite + "    design: well.yaml\n"

// unit plays a card through two slaves that are polled 20 ms apart.
type unit struct {
	*rig
	card                     func(phase float64) (position, load float64)
	spm, phase               float64
	positionNoise, loadNoise float64
	noise                    *rand.Rand
}

func newUnit(r *rig, spm float64, card func(float64) (float64, float64)) *unit {
	return &unit{rig: r, card: card, spm: spm, phase: 0.6, noise: rand.New(rand.NewPCG(3, 4))}
}

func (u *unit) run(seconds float64) {
	advance := func(d time.Duration) (float64, float64) {
		u.Wait(d)
		u.phase = math.Mod(u.phase+d.Minutes()*u.spm, 1)
		return u.card(u.phase)
	}
	for range int(seconds * 20) {
		_, load := advance(30 * time.Millisecond)
		u.Poll("dyno", load+u.loadNoise*u.noise.NormFloat64())
		position, _ := advance(20 * time.Millisecond)
		u.Poll("beam", position+u.positionNoise*u.noise.NormFloat64())
	}
}

// ellipse is a card whose figures are known exactly: 100 in, 8,000 to 16,000 lbf.
func ellipse(phase float64) (position, load float64) {
	return 300 - 50*math.Cos(2*math.Pi*phase), 12000 + 4000*math.Sin(2*math.Pi*phase)
}

func well004(t *testing.T, moment string) *unit {
	return newUnit(newRig(t, withDesign, cardtest.Well004(moment)), cardtest.Well004Speed, cardtest.Load(t, "well_004").At)
}

func TestStrokesOfAMeasuredCard(t *testing.T) {
	u := well004(t, "850000 in*lbf")
	u.positionNoise, u.loadNoise = 0.2, 20
	u.run(120)
	strokes := u.Of(record.Stroke)
	if len(strokes) != 13 {
		t.Fatalf("%d strokes, want 13", len(strokes))
	}
	for _, s := range strokes {
		near(t, s, "spm", cardtest.Well004Speed, 0.03)
		near(t, s, "stroke_length_in", 127.9, 1.5)
		near(t, s, "counterbalance_optimum_inlbf", 1039000, 0.03*1039000)
		near(t, s, "peak_torque_inlbf", 434000, 0.03*434000)
		near(t, s, "counterbalance_error_pct", -18.2, 2.5)
	}
	u.WantRaised("well/gearbox_overload well/unbalanced")

	// Live torque has its own way to the crank's angle, and must agree.
	peak := 0.0
	for _, r := range u.Of(record.Well)[400:] {
		if len(r.Bad) > 0 {
			t.Fatalf("gap %v at %v", r.Bad, r.Time)
		}
		peak = max(peak, number(r, "torque_inlbf"))
	}
	if math.Abs(peak/434000-1) > 0.03 {
		t.Errorf("live torque peaks at %.0f, want 434,000", peak)
	}
	card := u.Of(record.Card)[0]
	if text(card, "stroke_id") != strokes[0].ID || len(card.Curve.Offsets) != 200 {
		t.Errorf("card %+v", card.Fields)
	}
}

func TestABalancedUnitIsQuiet(t *testing.T) {
	u := well004(t, "1039000 in*lbf")
	u.positionNoise, u.loadNoise = 0.5, 60
	u.run(1200)
	if u.Events() != "" || len(u.Of(record.Stroke)) != 136 {
		t.Errorf("%d strokes, events %q", len(u.Of(record.Stroke)), u.Events())
	}
}

func TestStrokesWithoutADesign(t *testing.T) {
	for _, spm := range []float64{1, 6, 20} {
		for _, noise := range []float64{0, 1.5} {
			u := newUnit(newRig(t, wellSite, ""), spm, ellipse)
			u.positionNoise = noise
			u.run(12 * 60 / spm)
			strokes := u.Of(record.Stroke)
			if len(strokes) < 10 || len(strokes) > 11 {
				t.Fatalf("%v spm, noise %v: %d strokes", spm, noise, len(strokes))
			}
			for _, s := range strokes {
				near(t, s, "spm", spm, 0.015*spm)
				near(t, s, "stroke_length_in", 100, 0.3+6*noise) // at 20 spm, two interpolations cut up to 0.14 in off each end
				near(t, s, "peak_load_lbf", 16000, 20)
				if _, ok := s.Field("peak_torque_inlbf"); ok {
					t.Error("a torque without a unit")
				}
			}
			u.WantRaised("")
		}
	}
}

func TestPositionIsTakenAtTheLoadsInstant(t *testing.T) {
	u := newUnit(newRig(t, wellSite, ""), 12, func(phase float64) (float64, float64) {
		position, _ := ellipse(phase)
		return position, 10 * position
	})
	u.run(10)
	for _, r := range u.Of(record.Well)[1:] {
		near(t, r, "position_in", number(r, "load_lbf")/10, 0.05) // the nearest sample is up to 1.3 in off
	}
}

func TestAStrokeWithAGapIsNotReported(t *testing.T) {
	u := newUnit(newRig(t, wellSite, ""), 10, ellipse)
	u.run(22)
	u.loadNoise = lost
	u.run(1)
	u.loadNoise = 0
	u.run(25)
	strokes := u.Of(record.Stroke)
	if len(strokes) != 6 {
		t.Fatalf("%d strokes, want 6 of the 7", len(strokes))
	}
	for _, s := range strokes {
		near(t, s, "spm", 10, 0.01)
	}
}

func TestStopAndChangeOfSpeed(t *testing.T) {
	u := well004(t, "1039000 in*lbf")
	u.positionNoise = 0.3
	u.run(40)
	u.spm = 0
	u.run(60)
	u.WantRaised("well/stopped")
	live := u.Of(record.Well)
	near(t, live[len(live)-1], "spm", 0, 0)

	before := len(u.Of(record.Stroke))
	u.spm = 7.7 // much faster, and the same card would mean another pump
	u.run(45)
	for _, s := range u.Of(record.Stroke)[before:] {
		near(t, s, "spm", 7.7, 0.05)
	}
	if want := "well/stopped:unacknowledged well/stopped:returned_unacknowledged well/off_speed:unacknowledged"; u.Events() != want {
		t.Errorf("events %q", u.Events())
	}
}

func TestLostPositionIsNoStop(t *testing.T) {
	u := newUnit(newRig(t, wellSite, ""), 10, ellipse)
	u.run(20)
	u.positionNoise = lost
	u.run(120)
	u.WantRaised("well/no_data")
	live := u.Of(record.Well)
	if last := live[len(live)-1]; math.IsNaN(number(last, "load_lbf")) || last.Bad[0] != (record.Gap{Key: "position_in", Reason: "timeout"}) {
		t.Errorf("live %+v", last)
	}
}

func TestALoadAlarmDoesNotChatterWithTheStroke(t *testing.T) {
	scale := 1.0
	u := newUnit(newRig(t, wellSite+"    alarms: {high_load: 15000 lbf}\n", ""), 10, func(phase float64) (float64, float64) {
		position, load := ellipse(phase)
		return position, scale * load
	})
	u.run(120)
	if u.Events() != "well/high_load:unacknowledged" {
		t.Fatalf("events %q", u.Events())
	}
	scale = 0.8
	u.run(30)
	if !strings.HasSuffix(u.Events(), "returned_unacknowledged") {
		t.Errorf("events %q", u.Events())
	}
}

func TestMovementThatGivesNoStrokeIsAnAlarm(t *testing.T) {
	u := newUnit(newRig(t, wellSite, ""), 100, ellipse) // twelve samples a stroke
	u.run(240)
	u.WantRaised("well/no_data")
}

func TestAStuckPositionSensorIsNoStop(t *testing.T) {
	stuck := false
	u := newUnit(newRig(t, wellSite+"    alarms: {high_load: 17000 lbf}\n", ""), 10, func(phase float64) (float64, float64) {
		position, load := ellipse(phase)
		if stuck {
			return 300, 1.2 * load
		}
		return position, load
	})
	u.run(20)
	stuck = true
	u.run(120)
	if want := "well/high_load:unacknowledged well/no_data:unacknowledged"; u.Events() != want {
		t.Errorf("events %q", u.Events())
	}
}

func TestAStopSuppressesLoadAlarmsAndNamesThem(t *testing.T) {
	u := well004(t, "850000 in*lbf")
	u.run(45)
	u.spm = 0
	u.run(30)
	if got := text(u.States["well/gearbox_overload"], "state"); got != "suppressed" {
		t.Errorf("gearbox_overload is %s", got)
	}
	if got := text(u.States["well/stopped"], "message"); !strings.Contains(got, "gearbox_overload") {
		t.Errorf("message %q", got)
	}
}

func TestWildPositionsGiveNoWrongStroke(t *testing.T) {
	for _, wild := range []float64{100, 390, 3000} {
		for samples := 1; samples <= 3; samples++ {
			u := newUnit(newRig(t, wellSite, ""), 10, ellipse)
			u.run(20)
			u.card = func(phase float64) (float64, float64) {
				_, load := ellipse(phase)
				return wild, load
			}
			u.run(0.051 * float64(samples))
			u.card = ellipse
			u.run(60)
			strokes := u.Of(record.Stroke)
			if len(strokes) < 8 {
				t.Errorf("%d of %v in: only %d strokes", samples, wild, len(strokes))
			}
			for _, s := range strokes {
				near(t, s, "stroke_length_in", 100, 0.5)
				near(t, s, "spm", 10, 0.05)
			}
		}
	}
}

func TestAStoppedUnitSuppressesItsLoadAlarm(t *testing.T) {
	u := newUnit(newRig(t, wellSite+"    alarms: {high_load: 17000 lbf, low_load: 7000 lbf}\n", ""), 8, ellipse)
	u.run(60)
	position, _ := ellipse(u.phase)
	for _, load := range []float64{12000, 500, 18000} { // stopped, clamped off, and lifted
		u.card = func(float64) (float64, float64) { return position, load }
		u.run(120)
	}
	u.WantRaised("well/stopped")
	if !strings.Contains(u.Events(), "well/high_load:suppressed") {
		t.Errorf("events: %s", u.Events())
	}
}

func TestAClockStepChangesNoSpeed(t *testing.T) {
	for _, step := range []int64{3600, -3600} {
		u := newUnit(monitortest.NewAt(t, time.Now(), Kind, wellSite, ""), 10, ellipse)
		u.run(23)
		u.StepWall(step)
		u.run(25)
		strokes := u.Of(record.Stroke)
		if len(strokes) != 7 || u.Events() != "" {
			t.Errorf("%d strokes, events %q", len(strokes), u.Events())
		}
		for _, s := range strokes {
			near(t, s, "spm", 10, 0.01)
		}
	}
}

func TestNoiseOnTheLoadLimitGivesOneAlarm(t *testing.T) {
	u := newUnit(newRig(t, wellSite+"    alarms: {high_load: 16000 lbf}\n", ""), 8, ellipse)
	u.positionNoise, u.loadNoise = 0.2, 160
	u.run(3600)
	u.WantOneInAnHour("well/high_load")
}
