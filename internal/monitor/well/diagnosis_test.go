package well

import (
	"math"
	"strings"
	"testing"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/rodpump/diagnosis"
	"rigfloor/engine/rodpump/wave"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/record"
	"rigfloor/internal/sim/downhole"
	"rigfloor/internal/test/cardtest"
)

// judge gives a well's alarms one stroke for each letter. A capital has a low load too.
func judge(t *testing.T, overrides, letters string) *rig {
	r := newRig(t, withDesign+overrides, cardtest.Well004("1039000 in*lbf"))
	w, err := r.Monitor.Watcher(Kind, "well")
	if err != nil {
		t.Fatal(err)
	}
	classes := map[string]diagnosis.Class{
		"n": diagnosis.Normal, "p": diagnosis.FluidPound, "g": diagnosis.GasInterference,
		"r": diagnosis.RodParted, "d": diagnosis.TaggingDown, "s": diagnosis.StandingValveLeak,
	}
	for letter := range strings.SplitSeq(letters, "") {
		lower := strings.ToLower(letter)
		s := rodpump.Stroke{Speed: cardtest.Well004Speed, MinLoad: 8000, Pump: &rodpump.PumpCard{Diagnosis: classes[lower], Fillage: new(60.0)}}
		if letter != lower {
			s.MinLoad = 100
		}
		r.Now = r.Now.Add(9 * time.Second)
		w.(*watcher).watchStroke(r.Now, strokerecord.Result{Analysis: s})
	}
	return r
}

func TestStrokesMustAgree(t *testing.T) {
	const up, down = ":unacknowledged", ":returned_unacknowledged"
	for letters, want := range map[string]string{
		"ppnppnssnssnrnr": "",
		"ppp":             "well/pump_off" + up,
		"puupup":          "well/pump_off" + up,
		"pgpgp":           "well/pump_off" + up,
		"pppuuuuuunnpnn":  "well/pump_off" + up,
		"pppnnn":          "well/pump_off" + up + " well/pump_off" + down,
		"pppggg":          "well/pump_off" + up + " well/pump_off" + down + " well/gas_interference" + up,
		"sssnnsnnsnn":     "well/standing_valve_leak" + up,
		"nRR":             "well/rod_parted" + up,
		"nUR":             "well/rod_parted" + up,
		"nNRRUURRRRR":     "well/rod_parted" + up,
		"nDDDDDDDD":       "well/tagging_down" + up,
		"nNN":             "well/low_load" + up,
		"nUU":             "well/low_load" + up,
	} {
		if got := judge(t, "", letters).Events(); got != want {
			t.Errorf("%s: events %q, want %q", letters, got, want)
		}
	}
}

func TestAFaultWithoutItsAlarmHidesNothing(t *testing.T) {
	judge(t, "    alarms: {rod_parted: {disabled: true}}\n", "RR").WantRaised("well/low_load")
	judge(t, "    alarms: {pump_off: 50%}\n", "PPPPPP").WantRaised("well/low_load")
}

// inflicted plays well 004's simulated card with a fault.
func inflicted(t *testing.T, fault downhole.Fault) func(float64) (float64, float64) {
	model, err := rodpump.NewModel(*monitor.SettingsOf[Settings](newRig(t, withDesign, cardtest.Well004("1039000 in*lbf")).Assets)[0].Design)
	if err != nil {
		t.Fatal(err)
	}
	w, err := downhole.New(model, downhole.Condition{Fault: fault, Severity: 0.7, PlungerFriction: 100})
	if err != nil {
		t.Fatal(err)
	}
	points := make([]wave.Point, w.Steps())
	for i := range points {
		points[i] = w.Step()
	}
	return func(phase float64) (float64, float64) {
		at, f := math.Modf(phase * float64(len(points)))
		p, q := points[int(at)], points[(int(at)+1)%len(points)]
		return float64(p.Position + units.Length(f)*(q.Position-p.Position)), float64(p.Load + units.Force(f)*(q.Load-p.Load))
	}
}

func TestAFaultRaisesNoneOfItsSymptoms(t *testing.T) {
	for fault, alarm := range map[downhole.Fault]string{
		downhole.RodParted:  "well/rod_parted",
		downhole.FluidPound: "well/gearbox_overload well/pump_off", // this pound does overload it
	} {
		for _, before := range []float64{40, 42, 44, 46} {
			// The sound well peaks at 410,000 in-lbf, and either fault passes this limit.
			u := newUnit(newRig(t, withDesign+"    alarms: {gearbox_overload: 450000 in*lbf}\n", cardtest.Well004("1039000 in*lbf")),
				cardtest.Well004Speed, inflicted(t, downhole.Normal))
			u.run(before)
			u.card = inflicted(t, fault)
			u.run(90)
			u.WantRaised(alarm)
			strokes := u.Of(record.Stroke)
			if last := strokes[len(strokes)-1]; !strings.HasPrefix(text(last, "balance_advice"), "Do not") || !math.IsNaN(number(last, "counterbalance_change_inlbf")) {
				t.Errorf("%s: %s", fault, last.AppendJSON(nil))
			}
		}
	}
}

// driven runs well 004 with its motor's current on a channel that has these further keys.
func driven(t *testing.T, keys string) *unit {
	file := cardtest.Well004("850000 in*lbf")
	truth := well004(t, "850000 in*lbf")
	site := strings.Replace(withDesign, "wells:", "      - {name: vfd, slave: 3, interval: 50ms, channels: [{name: amps, address: 0, type: float32, unit: A"+keys+"}]}\nwells:", 1)
	u := newUnit(newRig(t, site+"    motor: vfd.amps\n", strings.Replace(file, "counterbalance_moment: 850000 in*lbf", "counterweights: {weight: 10000 lbf}", 1)),
		truth.spm, truth.card)
	truth.run(2 * 60 / truth.spm) // for its live torque, which drives the motor
	u.phase = truth.phase
	for range 1000 {
		truth.run(0.05)
		u.run(0.05)
		live := truth.Of(record.Well)
		u.Poll("vfd", math.Hypot(15, number(live[len(live)-1], "torque_inlbf")/1e4))
	}
	return u
}

func TestAMotorThatFailsItsCheckGivesNoEstimate(t *testing.T) {
	strokes := driven(t, ", max_step: 0.001 A").Of(record.Stroke)
	if moment := number(strokes[len(strokes)-1], "counterbalance_estimated_inlbf"); !math.IsNaN(moment) {
		t.Errorf("estimated %g from rejected readings", moment)
	}
}

func TestMotorCurrentRaisesUnbalanced(t *testing.T) {
	u := driven(t, "")
	strokes := u.Of(record.Stroke)
	near(t, strokes[len(strokes)-1], "counterbalance_estimated_inlbf", 850000, 30000)
	if got := text(u.States["well/unbalanced"], "message"); !strings.Contains(got, "in outward") || !strings.Contains(got, "estimated") {
		t.Errorf("message %q", got)
	}
}
