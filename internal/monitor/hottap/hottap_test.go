package hottap

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"rigfloor/configs"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// The machine gives 4.059 ft-lbf a psi, and 16.15 rpm at 81 L/min. Its cone
// slips at 61.6 psi.
const tapSite = `site: s
buses:
  - name: b
    port: tcp://127.0.0.1:1502
    devices:
      - name: pack
        slave: 1
        interval: 200ms
        channels:
          - {name: p, address: 0, type: float32, unit: psi}
          - {name: q, address: 2, type: float32, unit: L/min}
          - {name: back, address: 4, type: float32, unit: psi}
          - {name: n, address: 6, type: float32, unit: rpm}
hottaps:
  - name: tap
    design: well.yaml
    settle: 3s
    pressure: pack.p
`

type tapRig struct {
	*rig
}

func newTapRig(t *testing.T, keys string) tapRig {
	t.Helper()
	machine, err := configs.Files.ReadFile("hottap-tbl-0664.yaml")
	if err != nil {
		t.Fatal(err)
	}
	site := tapSite + "    " + keys + "\n"
	return tapRig{newRig(t, site, string(machine))}
}

func (r tapRig) hold(seconds, pressure, flow float64) {
	for range int(math.Round(5 * seconds)) {
		r.Poll("pack", pressure, flow, 10, 796)
		r.Wait(200 * time.Millisecond)
	}
}

func (r tapRig) onlyCut() *record.Record {
	r.T.Helper()
	cuts := r.Of(record.Cut)
	if len(cuts) != 1 {
		r.T.Fatalf("%d cuts, want 1", len(cuts))
	}
	return cuts[0]
}

func TestACleanCutIsRecordedWithoutAnAlarm(t *testing.T) {
	r := newTapRig(t, "flow: pack.q")
	r.hold(1, 0, 0)
	r.hold(0.4, 30, 0) // the kick of starting
	r.hold(5, 3, 81)
	r.hold(1800, 40, 81)
	live := r.Of(record.HotTap)[100]
	r.hold(2, 3, 81) // clearing chips
	r.hold(1800, 40, 81)
	r.hold(5, 0, 0)
	r.WantRaised("")
	for key, want := range map[string]float64{"torque_ftlbf": 162.4, "speed_rpm": 16.15, "load_pct": 64.9, "keys_load_pct": 87.6, "chain1_load_pct": 323.9} {
		near(t, live, key, want, 0.005*want)
	}
	cut := r.onlyCut()
	for key, want := range map[string]float64{"duration_s": 3602, "peak_torque_ftlbf": 162.4, "mean_torque_ftlbf": 162.4, "limit_ftlbf": 250.1, "running_h": 1} {
		near(t, cut, key, want, 0.005*want)
	}
	if n := len(cut.Curve.Offsets); text(cut, "verdict") != "ok" || n < 500 || n > 1000 {
		t.Errorf("verdict %s, %d points", text(cut, "verdict"), n)
	}
}

func TestTroubleInACut(t *testing.T) {
	for name, c := range map[string]struct {
		seconds, pressure, flow float64
		verdict, raised         string
	}{
		"jam":           {0.2, 70, 81, "overload", "tap/overload"},
		"stall":         {3, 55, 0, "stall", "tap/stall"},
		"hard stall":    {3, 2000, 0, "stall", "tap/overload tap/stall"},
		"hesitation":    {1, 55, 0, "ok", ""},
		"one lost poll": {0.2, math.NaN(), math.NaN(), "ok", ""},
		"lost pressure": {1, math.NaN(), 0, "unknown", ""},
		"lost flow":     {5, 40, math.NaN(), "unknown", "tap/no_data"},
		"pegged gauge":  {0.2, math.Inf(1), 81, "unknown", ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := newTapRig(t, "flow: pack.q")
			r.hold(1, 0, 0)
			r.hold(5, 40, 81)
			r.hold(c.seconds, c.pressure, c.flow)
			r.hold(5, 40, 81)
			r.hold(5, 0, 0)
			r.WantRaised(c.raised)
			if got := text(r.onlyCut(), "verdict"); got != c.verdict {
				t.Errorf("verdict %s", got)
			}
			_, latched, err := r.Board.Do(r.Now, board.Command{Key: board.Key{Name: "tap", Alarm: "overload"}, Verb: board.Ack, By: "fitter"})
			if err != nil || latched != strings.Contains(c.raised, "overload") {
				t.Errorf("overload awaited acknowledgement: %v, %v", latched, err)
			}
			for alarm, state := range r.States {
				if number(state, "active") != 0 {
					t.Errorf("%s never cleared", alarm)
				}
			}
		})
	}
}

func TestAnUnfinishedCutIsKept(t *testing.T) {
	for doubt, end := range map[string]func(tapRig){
		doubtCutUnfinished.String(): func(r tapRig) { r.Monitor.Stop() },
		doubtCutGap.String():        func(r tapRig) { r.Wait(5 * time.Second) },
	} {
		r := newTapRig(t, "flow: pack.q")
		r.hold(1, 0, 0)
		r.hold(5, 40, 81)
		end(r)
		if got := text(r.onlyCut(), "doubt"); got != doubt {
			t.Errorf("doubt %q, want %q", got, doubt)
		}
	}
}

func TestReturnPressureMotorSpeedAndAStatedLimit(t *testing.T) {
	r := newTapRig(t, "motor_speed: pack.n\n    return_pressure: pack.back\n    alarms: {overload: 150 ft*lbf}")
	r.hold(2, 50, 0)
	r.hold(5, 10, 0)
	r.WantRaised("tap/overload")
	cut := r.onlyCut()
	near(t, cut, "peak_torque_ftlbf", 162.4, 0.5)
	near(t, cut, "limit_ftlbf", 150, 1e-6)
	near(t, cut, "mean_speed_rpm", 16.16, 0.02)
}

func TestOilIsDueAfter100RunningHours(t *testing.T) {
	r := newTapRig(t, "flow: pack.q")
	w, err := r.Monitor.Watcher(Kind, "tap")
	if err != nil {
		t.Fatal(err)
	}
	r.hold(11, 0, 0)
	w.(*watcher).Upkeep.Book.Running = 100*time.Hour - 30*time.Second
	r.hold(60, 0, 0)
	r.WantRaised("")
	r.hold(60, 3, 81)
	r.WantRaised("tap/service_due")
	if got := text(r.States["tap/service_due"], "message"); !strings.Contains(got, "oil_change") {
		t.Errorf("message %q", got)
	}
}

func TestNoiseOnTheLimitGivesOneAlarm(t *testing.T) {
	r, noise := newTapRig(t, "flow: pack.q"), rand.New(rand.NewPCG(1, 2))
	for range 5 * 3600 {
		r.hold(0.2, 61.6*(1+0.03*noise.NormFloat64()), 81)
	}
	r.WantOneInAnHour("tap/overload")
}

func TestRedefiningAlarmsKeepsUnsavedHours(t *testing.T) {
	r := newTapRig(t, "flow: pack.q")
	r.hold(15, 3, 81) // half way between two saves
	before := r.Monitor.Upkeep(r.Now)[0].Running
	w, err := r.Monitor.Watcher(Kind, "tap")
	if err != nil {
		t.Fatal(err)
	}
	w.(*watcher).Redefine(r.Now, w.Define)
	if after := r.Monitor.Upkeep(r.Now)[0].Running; before == 0 || after != before {
		t.Errorf("%v running hours became %v", before, after)
	}
}
