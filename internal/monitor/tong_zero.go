package monitor

import (
	"fmt"
	"math"
	"time"

	"rigfloor/engine/units"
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
	samples []sample
}

func spanOf(in *input) time.Duration { return max(zeroSpan, 4*in.Period) }

// take accepts a drifted zero, which is what zeroing cures.
func (s *steadyRun) take(in *input) {
	if !in.latest.good() && in.latest.bad != sensor.ZeroDrift {
		s.samples = s.samples[:0]
		return
	}
	at := in.claimed.time
	if n := len(s.samples); n == 0 || at.Sub(s.samples[n-1].time) > in.patience() {
		s.since, s.samples = at, s.samples[:0]
	}
	s.samples = append(s.samples, in.claimed)
	for at.Sub(s.samples[0].time) > spanOf(in) {
		s.samples = s.samples[1:]
	}
}

func (s *steadyRun) measure(now time.Time, in *input) (mean, deviation float64, ok bool) {
	n := len(s.samples)
	if n == 0 || now.Sub(s.samples[n-1].time) > in.patience() || now.Sub(s.since) < spanOf(in) {
		return 0, 0, false
	}
	for _, x := range s.samples {
		mean += x.value / float64(n)
	}
	for _, x := range s.samples {
		deviation += (x.value - mean) * (x.value - mean) / float64(n)
	}
	return mean, math.Sqrt(deviation), true
}

// ZeroTong takes a slack cell's reading as its zero, and journals who said so.
func (m *Monitor) ZeroTong(now time.Time, name, by string) error {
	t, err := m.tongNamed(name)
	if err != nil {
		return err
	}
	offset, err := t.slackReading(now)
	if err != nil {
		return err
	}
	r := m.action(now, name, "zeroed", by)
	t.out.field("zero", units.FtLbf).add(r, offset*t.lever())
	t.out.field("previous_zero", units.FtLbf).add(r, t.kept.Zero.Offset*t.lever())
	t.kept.Zero = keptZero{Offset: offset, Cell: t.cell, By: by, Time: now.UTC()}
	t.shareZero()
	m.keepTong(t, r)
	return nil
}

func (t *tong) slackReading(now time.Time) (float64, error) {
	mean, deviation, ok := t.steady.measure(now, t.load)
	show := func(torque float64) string { return board.Quantity(torque, t.torque.unit) }
	switch low := t.lowEdge(); {
	case !t.detector.Idle():
		return 0, errMakingUp
	case !ok:
		return 0, fmt.Errorf("%w: the cell has not read well for the last %s; check it, and try again", ErrNotNow, spanOf(t.load))
	case deviation*t.lever() > mostScatter*low:
		return 0, fmt.Errorf("%w: the reading is unsteady; let the line hang still for %s, and try again", ErrNotNow, spanOf(t.load))
	case math.Abs(mean)*t.lever() > mostZero*low:
		return 0, fmt.Errorf("%w: the cell reads %s, and a zero may be %s at most; slack the line, or calibrate the cell",
			ErrNotNow, show(mean*t.lever()), show(mostZero*low))
	}
	return mean, nil
}

func (t *tong) lowEdge() float64 {
	switch {
	case t.window != nil:
		return float64(t.window.Low)
	case t.cfg.Connection != nil:
		return float64(t.cfg.Connection.Window.Low)
	}
	return float64(t.cfg.PullThreshold) / pullShare
}

// lever is the torque of one unit of load, with the line square to the arm.
func (t *tong) lever() float64 {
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
func (t *tong) shareZero() {
	for _, in := range []*input{t.load, t.hold} {
		if in != nil && in.check != nil {
			in.check.sensor.SetZero(t.kept.Zero.Offset)
		}
	}
}
