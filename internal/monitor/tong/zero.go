package tong

import (
	"math"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/sensor"
)

const (
	// zeroSpan is how long a reading must have been good and steady.
	zeroSpan = 2 * time.Second
	// Shares of the window's low edge. A load mistaken for a zero would be
	// missing from every make-up after it, so the first bounds that error.
	mostZero    = 0.05
	mostScatter = 0.005
)

// steadyRun holds the latest unbroken run of a cell's samples, as they came.
type steadyRun struct {
	since   time.Time
	samples []monitor.Sample
}

func spanOf(in *monitor.Input) time.Duration { return max(zeroSpan, 4*in.Period) }

// take accepts a drifted zero, which is what zeroing cures.
func (s *steadyRun) take(in *monitor.Input) {
	if !in.Latest.Good() && in.Latest.Bad != sensor.ZeroDrift {
		s.samples = s.samples[:0]
		return
	}
	at := in.Claimed.Time
	if n := len(s.samples); n == 0 || at.Sub(s.samples[n-1].Time) > in.Patience() {
		s.since, s.samples = at, s.samples[:0]
	}
	s.samples = append(s.samples, in.Claimed)
	for at.Sub(s.samples[0].Time) > spanOf(in) {
		s.samples = s.samples[1:]
	}
}

func (s *steadyRun) measure(now time.Time, in *monitor.Input) (mean, deviation float64, ok bool) {
	n := len(s.samples)
	if n == 0 || now.Sub(s.samples[n-1].Time) > in.Patience() || now.Sub(s.since) < spanOf(in) {
		return 0, 0, false
	}
	for _, x := range s.samples {
		mean += x.Value / float64(n)
	}
	for _, x := range s.samples {
		deviation += (x.Value - mean) * (x.Value - mean) / float64(n)
	}
	return mean, math.Sqrt(deviation), true
}

// zero takes a slack cell's reading as its zero, and journals who said so.
func (t *watcher) zero(now time.Time, by string, _ struct{}) (monitor.Reply, error) {
	offset, err := t.slackReading(now)
	if err != nil {
		return nil, err
	}
	r := t.Action(now, zeroed, by)
	newZero.Add(r, offset*t.lever())
	previousZero.Add(r, t.kept.Zero.Offset*t.lever())
	t.kept.Zero = keptZero{Offset: offset, Cell: t.cfg.cell, By: by, Time: now.UTC()}
	t.shareZero()
	t.keep(r.Record)
	return monitor.ReplyWith(t.state()), nil
}

func (t *watcher) slackReading(now time.Time) (float64, error) {
	mean, deviation, ok := t.steady.measure(now, t.load)
	show := func(torque float64) string { return board.Quantity(torque, t.Units.Unit(units.FtLbf)) }
	switch low := t.lowEdge(); {
	case !t.detector.Idle():
		return 0, errMakingUp
	case !ok:
		return 0, phrase.Say("zero_no_data", "the cell has not read well for the last {time}; check it, and try again", spanOf(t.load).String()).Under(monitor.ErrNotNow)
	case deviation*t.lever() > mostScatter*low:
		return 0, phrase.Say("zero_unsteady", "the reading is unsteady; let the line hang still for {time}, and try again", spanOf(t.load).String()).Under(monitor.ErrNotNow)
	case math.Abs(mean)*t.lever() > mostZero*low:
		return 0, phrase.Say("zero_too_large", "the cell reads {value}, and a zero may be {limit} at most; slack the line, or calibrate the cell",
			show(mean*t.lever()), show(mostZero*low)).Under(monitor.ErrNotNow)
	}
	return mean, nil
}

func (t *watcher) lowEdge() float64 {
	switch {
	case t.window != nil:
		return float64(t.window.Low)
	case t.cfg.Connection != nil:
		return float64(t.cfg.Connection.Window.Low)
	}
	return float64(t.cfg.PullThreshold) / pullShare
}

// lever is the torque of one unit of load, with the line square to the arm.
func (t *watcher) lever() float64 {
	switch t.load.Unit.Dimension() {
	case units.OfTorque:
		return 1
	case units.OfPressure:
		return float64(t.cfg.PistonArea) * float64(t.cfg.Arm)
	default:
		return float64(t.cfg.Arm)
	}
}

// shareZero has the cell's drift checks measure from the tong's zero.
func (t *watcher) shareZero() {
	t.load.SetZero(t.kept.Zero.Offset)
	t.hold.SetZero(t.kept.Zero.Offset)
}
