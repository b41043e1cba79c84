package monitor

import (
	"fmt"
	"math"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/tong/makeup"
	"rigfloor/internal/record"
)

const (
	overTorque  = "over_torque"
	underTorque = "under_torque"
)

// Verdicts.
const (
	verdictOK      = "ok"
	verdictUnder   = "under"
	verdictOver    = "over"
	verdictUnknown = "unknown"
)

type tongAlarms struct {
	over, under, unverified *board.Point
	doubt                   string // of the last make-up
}

func (t *tong) define(p *board.Panel) {
	if t.window == nil {
		t.defineNoData(p, alarms.Medium, "Check the load cell, its cable and its power.")
		return
	}
	t.defineNoData(p, alarms.High, "Make up by the tong's own gauge until data is back. Check the load cell, its cable and its power.")
	c := t.cfg.Connection
	t.over = p.Add(overTorque, board.Spec{
		Priority:   alarms.High,
		Definition: alarms.Definition{Off: alarms.Delay{Time: 500 * time.Millisecond}, Latch: true},
		Limit:      new(float64(c.Window.High)), Margin: 0.1, Unit: t.torque.unit, Origin: c.Origin,
		Message: func(value, limit string) string {
			return fmt.Sprintf("Torque reached %s, above the maximum of %s.", value, limit)
		},
		Action: "Stop pulling. Break the connection out and inspect the pin for stretch and the box for swelling.",
	})
	t.under = p.Add(underTorque, board.Spec{
		Priority:   alarms.High,
		Definition: alarms.Definition{Below: true},
		Limit:      new(float64(c.Window.Low)), Unit: t.torque.unit, Origin: c.Origin,
		Message: func(value, limit string) string {
			return fmt.Sprintf("The make-up ended at %s, below the minimum of %s.", value, limit)
		},
		Action: "Torque the connection again before it goes in the hole.",
	})
	t.unverified = p.Add("unverified", board.Spec{
		Priority: alarms.Medium, Origin: "a make-up whose peak may have been missed",
		Message: func(_, _ string) string { return "The make-up could not be judged: " + t.doubt + "." },
		Action:  "Pull the connection to its target again before it goes in the hole. If the cell was pulled out of its range or over the maximum, break out and inspect instead.",
	})
}

func (t *tong) verdict(m makeup.Makeup) string {
	switch peak := units.Torque(m.Peak); {
	case peak > t.window.High:
		return verdictOver // whatever was missed, this much was seen
	case m.Doubt != "":
		return verdictUnknown
	case peak < t.window.Low:
		return verdictUnder
	}
	return verdictOK
}

func (t *tong) finished(m makeup.Makeup) {
	r := t.out.record(record.Makeup, m.Start, 12)
	t.out.field("peak_torque", units.FtLbf).add(r, m.Peak)
	r.AddNumber("pulls", float64(m.Pulls))
	r.AddNumber("duration_s", m.End.Sub(m.Start).Seconds())
	r.AddFlag("breakout", t.cfg.Breakout)
	if m.Doubt != "" {
		r.AddText("doubt", m.Doubt)
	}
	if c := t.cfg.Connection; c != nil {
		r.AddText("connection", c.Type)
		if c.OD > 0 {
			t.out.field("od", units.In).add(r, float64(c.OD))
			t.out.field("id", units.In).add(r, float64(c.ID))
		}
	}
	r.Curve = torqueTrace(t.torque, m.Start, m.Trace)
	if t.window == nil {
		t.out.send(r)
		return
	}
	t.out.field("low", units.FtLbf).add(r, float64(t.window.Low))
	t.out.field("target", units.FtLbf).add(r, float64(t.window.Target))
	t.out.field("high", units.FtLbf).add(r, float64(t.window.High))
	verdict := t.verdict(m)
	r.AddText("verdict", verdict)
	t.out.send(r)
	t.announce(verdict, m)
}

// announce raises an alarm for each bad joint, and clears it on the next one
// that is known to be tight.
func (t *tong) announce(verdict string, m makeup.Makeup) {
	at := t.load.latest.time
	if t.now.After(at) {
		at = t.now
	}
	if verdict == verdictUnknown {
		t.doubt = m.Doubt
		t.unverified.Raise(at, math.NaN())
		return
	}
	t.unverified.Set(at, false)
	if verdict == verdictUnder {
		t.under.Raise(at, m.Peak)
	} else {
		t.under.Set(at, false)
	}
}

func torqueTrace(torque field, start time.Time, trace []makeup.Point) *record.Curve {
	offsets, torques := make([]time.Duration, len(trace)), make([]float64, len(trace))
	for i, p := range trace {
		offsets[i], torques[i] = p.Time.Sub(start), p.Torque
	}
	return &record.Curve{Key: "trace", Offsets: offsets, Columns: []record.Column{column(torque, torques)}}
}
