package monitor

import (
	"cmp"
	"math"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/sensor"
	"rigfloor/internal/monitor/tong/makeup"
	"rigfloor/internal/record"
)

// pullShare of the window's low edge is where a pull begins.
const pullShare = 0.2

// tong turns line pull into torque, and torque into judged make-ups.
type tong struct {
	feed
	tongAlarms
	cfg               config.Tong
	out               outlet
	load, hold, angle *input
	torque            field
	// window is the connection's, with the site's overrides. A breakout tong has none.
	window   *connection.Window
	detector *makeup.Detector

	// filed is as the site file has it; cfg follows the operator's switch.
	filed  config.Tong
	cell   string
	kept   keptTong
	steady steadyRun
}

func newTong(now time.Time, c config.Tong, out outlet) *tong {
	t := &tong{
		cfg: c, filed: c, out: out, torque: out.field("torque", units.FtLbf),
		load: newInput(now, &c.Load), hold: newInput(now, c.PeakHold), angle: newInput(now, c.Angle),
	}
	t.feed = newFeed(t.load, t.angle)
	t.detector = makeup.New(t.tune(), t.finished)
	return t
}

// tune sets the window from cfg, and returns the detector's settings for it.
func (t *tong) tune() makeup.Settings {
	c := t.cfg
	s := makeup.Settings{
		Threshold: float64(c.PullThreshold), MinPull: c.MinPull,
		Settle: c.Settle, MaxGap: c.MaxGap, Ceiling: math.Inf(1),
	}
	if c.Connection != nil {
		w := overridden(c.Connection.Window, c.Alarms)
		s.Threshold = cmp.Or(s.Threshold, pullShare*float64(w.Low))
		if !c.Breakout {
			t.window, s.Floor, s.Ceiling = &w, float64(w.Low), float64(w.High)
		}
	}
	return s
}

// overridden moves a window's edges to the alarm limits, so that verdicts and
// alarms always agree.
func overridden(w connection.Window, a config.Alarms) connection.Window {
	low, high := a[underTorque].Limit, a[overTorque].Limit
	if low != nil {
		w.Low = units.Torque(*low)
	}
	if high != nil {
		w.High = units.Torque(*high)
	}
	if low != nil || high != nil {
		w.Target = (w.Low + w.High) / 2
	}
	return w
}

func (t *tong) read(r acquisition.Reading) {
	t.angle.take(r)
	if t.load.take(r) {
		t.sample(r.Samples[t.load.Index].Quality)
	}
	if t.hold.take(r) {
		t.held()
	}
}

func (t *tong) sample(q acquisition.Quality) {
	t.steady.take(t.load)
	s, claimed := t.torqueOf(t.load)
	t.over.Observe(s.time, claimed) // no sensor check may delay or hide this alarm
	live := t.out.record(record.Tong, s.time, 1)
	t.torque.addSample(live, s)
	t.out.send(live)
	switch {
	case s.good():
		t.detector.Sample(s.time, s.value)
	case math.IsNaN(claimed):
		t.detector.Gap(s.time, q == acquisition.OutOfRange)
	case t.load.latest.bad == sensor.Frozen:
		t.detector.Frozen(s.time)
	case s.bad == sensor.Spike, s.bad == sensor.Jump:
		t.detector.Spike(s.time, claimed)
	default:
		t.detector.Biased(s.time, claimed)
	}
}

// held takes the peak-hold register: a snatch between two polls shows only there.
func (t *tong) held() {
	s, claimed := t.torqueOf(t.hold)
	if math.IsNaN(claimed) {
		return
	}
	good := s.good() && t.load.latest.bad != sensor.ZeroDrift // one cell, one zero
	if t.detector.Hold(t.hold.claimed.value, claimed, good) && t.over.Beyond(claimed) {
		t.over.Observe(s.time, claimed)
	}
}

// torqueOf converts an input's latest sample, of whatever the cell measures.
// claimed is the torque with no sensor check, or NaN if there is none.
func (t *tong) torqueOf(in *input) (s sample, claimed float64) {
	s, claimed = in.latest, in.claimed.value-t.kept.Zero.Offset
	s.value -= t.kept.Zero.Offset
	if !in.claimed.good() || in.Unit.Dimension() == units.OfTorque {
		return s, claimed
	}
	if in.Unit.Dimension() == units.OfPressure {
		claimed *= float64(t.cfg.PistonArea)
	}
	angle := t.cfg.LineAngle
	if a := t.angle; a != nil {
		s.bad = cmp.Or(s.bad, a.at(s.time).bad)
		if !a.claimed.good() || s.time.Sub(a.claimed.time) > a.patience() {
			return gap(s.time, s.bad), math.NaN()
		}
		angle = units.Angle(a.claimed.value)
	}
	claimed = float64(connection.TongTorque(units.Force(claimed), t.cfg.Arm, angle))
	if !s.good() {
		return gap(s.time, s.bad), claimed
	}
	return sample{time: s.time, value: claimed}, claimed
}

func (t *tong) tick(now time.Time) {
	t.watchData(now)
	t.detector.Tick(now)
}

func (t *tong) stop() { t.detector.Interrupt(makeup.DoubtUnsettled) }
