package tong

import (
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/trace"
	"rigfloor/internal/record"
)

var live = &record.Layout{Kind: record.Tong, Title: "Tong", Meaning: "A tong's live torque."}

// Torque is the one live field.
var Torque = live.Quantity("torque", units.FtLbf, "Torque at the connection.")

var makeups = &record.Layout{
	Kind: record.Makeup, Title: "Makeup", Curve: trace.Layout,
	Meaning: "One joint, made up or broken out. Its time is the start of the first pull.",
}

// The fields of a make-up.
var (
	PeakTorque = makeups.Quantity("peak_torque", units.FtLbf, "The highest torque of a good sample, if there was one.")
	Low        = makeups.Quantity("low", units.FtLbf, "Low edge of the window.")
	Target     = makeups.Quantity("target", units.FtLbf, "Target of the window.")
	High       = makeups.Quantity("high", units.FtLbf, "High edge of the window.")
	Verdict    = makeups.Text("verdict", "The judgement. Absent for a breakout tong.", verdictOK, verdictUnder, verdictOver, verdictUnknown)
	Doubt      = makeups.Words("doubt", "Why the true peak may differ, if it may.")
	Breakout   = record.Always(makeups.Flag("breakout", "True for a breakout tong, which has no window."))
	Type       = makeups.Text("connection", "The connection's type.")
	OD         = makeups.Quantity("od", units.In, "Outside diameter of the connection.")
	ID         = makeups.Quantity("id", units.In, "Inside diameter of the connection.")
	Pulls      = record.Always(makeups.Count("pulls", "Number of pulls."))
	Duration   = record.Always(makeups.Number("duration_s", "s", "From the start of the first pull to the end of the last."))
)

// What operators do to a tong.
const (
	switched    = "connection_switched"
	zeroed      = "zeroed"
	zeroCleared = "zero_cleared"
)

// The fields of their actions.
var (
	actions = monitor.Action.Allowing(monitor.ActionName, switched, zeroed, zeroCleared)

	newChoice    = actions.Text("choice", "Name of the connection that was switched to.")
	oldChoice    = actions.Text("previous", "Name of the one before.")
	newType      = actions.Text("connection", "The new connection's type.")
	NewOrigin    = actions.Words("origin", "Where its window comes from, in words.")
	newLow       = actions.Quantity("low", units.FtLbf, "Low edge of the new window.")
	newTarget    = actions.Quantity("target", units.FtLbf, "Target of the new window.")
	newHigh      = actions.Quantity("high", units.FtLbf, "High edge of the new window.")
	newZero      = actions.Quantity("zero", units.FtLbf, "The new zero.")
	previousZero = actions.Quantity("previous_zero", units.FtLbf, "The zero before.")
)
