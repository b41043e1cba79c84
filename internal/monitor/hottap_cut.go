package monitor

import (
	"cmp"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/sensor"
	"rigfloor/internal/monitor/tong/makeup"
	"rigfloor/internal/record"
)

// shortestCut tells a cut from the kick of starting the motors.
const shortestCut = time.Second

// Why a cut's record may not tell all.
const (
	doubtCutGap        = "a gap in the pressure could hide the peak"
	doubtCutRejected   = "a pressure reading was out of range or rejected"
	doubtCutSpeed      = "a gap in the speed could hide a stall"
	doubtCutUnfinished = "recording stopped before the cut ended"
)

// cut sums up the samples of one cut.
type cut struct {
	start, end         time.Time // of the first and last loaded samples
	seen               time.Time // of the last good one
	peak, peakPressure float64
	torque, speed      mean // while loaded
	stalled            bool
	doubt              string
}

type mean struct{ sum, count float64 }

func (m *mean) add(s sample) {
	if s.good() {
		m.sum, m.count = m.sum+s.value, m.count+1
	}
}

// value is NaN if no sample was good.
func (m mean) value() float64 { return m.sum / m.count }

// follow opens, extends and closes cuts.
func (h *hotTap) follow(torque, pressure, speed sample) {
	t, loaded := torque.time, h.loaded(torque)
	h.trace.Add(makeup.Point{Time: t, Torque: torque.value}, h.cut != nil)
	if h.cut == nil && loaded {
		h.cut = &cut{start: t, seen: h.lastTorque}
	}
	if torque.good() {
		h.lastTorque = t
	}
	c := h.cut
	if c == nil {
		return
	}
	if !torque.good() {
		if torque.bad == acquisition.OutOfRange.String() || torque.bad == sensor.Spike || torque.bad == sensor.Jump {
			c.doubt = doubtCutRejected
		}
		return
	}
	if t.Sub(c.seen) > h.supply.patience() {
		c.doubt = cmp.Or(c.doubt, doubtCutGap)
	}
	c.seen = t
	if !loaded {
		if t.Sub(c.end) >= h.cfg.Settle {
			h.finish("")
		}
		return
	}
	c.end, c.stalled = t, c.stalled || h.stall.Abnormal() && h.stall.Beyond(speed.value)
	c.peak, c.peakPressure = max(c.peak, torque.value), max(c.peakPressure, pressure.value)
	c.torque.add(torque)
	c.speed.add(speed)
	if h.motion.missing(t) {
		c.doubt = cmp.Or(c.doubt, doubtCutSpeed)
	}
}

func (c *cut) verdict(limit float64) string {
	switch {
	case c.stalled:
		return "stall"
	case c.peak > limit:
		return "overload" // whatever was missed, this much was seen
	case c.doubt != "":
		return verdictUnknown
	}
	return verdictOK
}

func (h *hotTap) finish(doubt string) {
	c := h.cut
	h.cut, c.doubt = nil, cmp.Or(c.doubt, doubt)
	verdict := c.verdict(h.limit)
	if verdict == verdictOK && c.end.Sub(c.start) < shortestCut {
		return
	}
	r := h.out.record(record.Cut, c.start, 10+len(h.parts))
	r.AddText("verdict", verdict)
	if c.doubt != "" {
		r.AddText("doubt", c.doubt)
	}
	r.AddNumber("duration_s", c.end.Sub(c.start).Seconds())
	h.out.field("peak_torque", units.FtLbf).add(r, c.peak)
	h.out.field("mean_torque", units.FtLbf).add(r, c.torque.value())
	h.out.field("limit", units.FtLbf).add(r, h.limit)
	h.out.field("peak_pressure", units.PSI).add(r, c.peakPressure)
	h.out.field("mean_speed", units.RPM).add(r, c.speed.value())
	for _, p := range h.parts {
		p.add(r, 100*c.peak/p.capacity)
	}
	r.AddFlag("cone_slipped", c.peak > float64(h.cfg.Design.Cone.SlipTorque()))
	r.AddNumber("running_h", h.book.Running.Hours())
	r.Curve = torqueTrace(h.torqueField, c.start, h.trace.Cut(c.start, c.end))
	h.out.send(r)
}
