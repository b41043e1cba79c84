package tong

import (
	"math"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/tong/makeup"
)

var specs board.Specs

var (
	overTorque = specs.Declare(board.Spec{
		Alarm: "over_torque", Title: "Over-torque", When: "A sample is above the connection's window.",
		Priority: alarms.High, Definition: alarms.Definition{Off: alarms.Delay{Time: 500 * time.Millisecond}, Latch: true},
		Takes: config.TorqueLimit, Unit: units.FtLbf, Margin: 0.1,
		Message: phrase.Say("over_torque", "Torque reached {value}, above the maximum of {limit}."),
		Action:  phrase.Say("over_torque_action", "Stop pulling. Break the connection out and inspect the pin for stretch and the box for swelling."),
	})
	underTorque = specs.Declare(board.Spec{
		Alarm: "under_torque", Title: "Under-torque", When: "A make-up settles below the window. The next one that is tight clears it.",
		Priority: alarms.High, Definition: alarms.Definition{Below: true},
		Takes: config.TorqueLimit, Unit: units.FtLbf,
		Message: phrase.Say("under_torque", "The make-up ended at {value}, below the minimum of {limit}."),
		Action:  phrase.Say("under_torque_action", "Torque the connection again before it goes in the hole."),
	})
	unverified = specs.Declare(board.Spec{
		Alarm: "unverified", Title: "Make-up not verified", When: "A make-up has the verdict `unknown`. The next one that is judged clears it.",
		Priority: alarms.Medium, Origin: "a make-up whose peak may have been missed",
		Message: phrase.Say("unverified", "The make-up could not be judged: {doubt}."),
		Action:  phrase.Say("unverified_action", "Pull the connection to its target again before it goes in the hole. If the cell was pulled out of its range or over the maximum, break out and inspect instead."),
	})
	makeupBlind = specs.Declare(monitor.NoData("The load or line angle of a make-up tong is overdue.", alarms.High,
		phrase.Say("no_data_makeup_action", "Make up by the tong's own gauge until data is back. Check the load cell, its cable and its power.")))
	breakoutBlind = specs.Declare(monitor.NoData("The load or line angle of a breakout tong is overdue.", alarms.Medium,
		phrase.Say("no_data_breakout_action", "Check the load cell, its cable and its power.")))
)

type points struct {
	over, under, unverified *board.Point
	doubt                   phrase.Text // of the last make-up
}

func (t *watcher) Define(p *board.Panel) {
	if t.window == nil {
		t.DefineNoData(p, breakoutBlind)
		return
	}
	t.DefineNoData(p, makeupBlind)
	c := t.cfg.Connection
	t.over = p.Add(overTorque.At(float64(c.Window.High), c.Origin))
	t.under = p.Add(underTorque.At(float64(c.Window.Low), c.Origin))
	t.unverified = p.Add(unverified.Worded(func(o board.Occurrence) phrase.Text { return o.With("doubt", t.doubt) }))
}

// announce raises an alarm for each bad joint, and clears it on the next one
// that is known to be tight.
func (t *watcher) announce(verdict string, m makeup.Makeup) {
	at := t.load.Latest.Time
	if t.Now.After(at) {
		at = t.Now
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
