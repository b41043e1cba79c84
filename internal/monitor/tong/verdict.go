package tong

import (
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/tong/makeup"
	"rigfloor/internal/monitor/trace"
)

// Verdicts.
const (
	verdictOK      = "ok"
	verdictUnder   = "under"
	verdictOver    = "over"
	verdictUnknown = "unknown"
)

func (t *watcher) verdict(m makeup.Makeup) string {
	switch peak := units.Torque(m.Peak); {
	case peak > t.window.High:
		return verdictOver // whatever was missed, this much was seen
	case !m.Doubt.IsZero():
		return verdictUnknown
	case peak < t.window.Low:
		return verdictUnder
	}
	return verdictOK
}

func (t *watcher) finished(m makeup.Makeup) {
	r := t.Draft(makeups, m.Start)
	PeakTorque.Add(r, m.Peak)
	Pulls.Add(r, float64(m.Pulls))
	Duration.Add(r, m.End.Sub(m.Start).Seconds())
	Breakout.Add(r, t.cfg.Breakout)
	Doubt.Say(r, m.Doubt)
	if c := t.cfg.Connection; c != nil {
		Type.Add(r, c.Type)
		if c.OD > 0 {
			OD.Add(r, float64(c.OD))
			ID.Add(r, float64(c.ID))
		}
	}
	trace.AddTo(r, m.Trace)
	if t.window == nil {
		t.Send(r.Record)
		return
	}
	Low.Add(r, float64(t.window.Low))
	Target.Add(r, float64(t.window.Target))
	High.Add(r, float64(t.window.High))
	verdict := t.verdict(m)
	Verdict.Add(r, verdict)
	t.Send(r.Record)
	t.announce(verdict, m)
}
