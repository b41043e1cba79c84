package well

import (
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/upkeep"
)

// The default limits of load, as shares of the design's.
const (
	lowLoadShare  = 0.5
	highLoadShare = 1.3 // where the structure's rating is unknown
)

// strokes is a definition that needs so many strokes in a row to raise, and three to clear.
func strokes(on int) alarms.Definition {
	return alarms.Definition{On: alarms.Delay{Count: on}, Off: alarms.Delay{Count: 3}}
}

func strokesBelow(on int) alarms.Definition {
	d := strokes(on)
	d.Below = true
	return d
}

// specs lists these alarms, and those for the pump's faults.
var specs board.Specs

var (
	highLoad = specs.Declare(board.Spec{
		Alarm: "high_load", Title: "High load", When: "A sample is above the structure's rating or, if that is not known, 130% of the design's peak load. Only whole strokes clear it.",
		Priority: alarms.High, Definition: strokes(0), Takes: config.ForceLimit, Unit: units.Lbf, Margin: 0.03,
		Message: phrase.Say("high_load", "Polished-rod load reached {value}, above the limit of {limit}."),
		Action:  phrase.Say("high_load_action", "Stop the unit. Look for a stuck pump, a closed flow line or a tight stuffing box."),
	})
	// The stroke in which rods part is low, and only the next shows why.
	lowLoad = specs.Declare(board.Spec{
		Alarm: "low_load", Title: "Low load", When: "A stroke's least load is below half the design's. Without a well file, one stroke below a stated limit is enough.",
		Priority: alarms.High, Definition: strokesBelow(2), Takes: config.ForceLimit, Unit: units.Lbf, Margin: 0.1,
		Message: phrase.Say("low_load", "Polished-rod load fell to {value}, below the limit of {limit}."),
		Action:  phrase.Say("low_load_action", "Stop the unit. Look for parted or floating rods, or a pump that is tagging."),
	})
	gearboxOverload = specs.Declare(board.Spec{
		Alarm: "gearbox_overload", Title: "Gearbox overload", When: "A stroke's peak torque is above the gearbox's rating.",
		Priority: alarms.High, Definition: strokes(2), Takes: config.TorqueLimit, Unit: units.InLbf, Margin: 0.03,
		Message: phrase.Say("gearbox_overload", "Peak gearbox torque is {value}, above the limit of {limit}."),
		Action:  phrase.Say("gearbox_overload_action", "Cure any pump fault first. Otherwise balance the unit or, if it is balanced, slow it down or shorten the stroke."),
	})
	unbalanced = specs.Declare(board.Spec{
		Alarm: "unbalanced", Title: "Unbalanced", When: "The counterbalance is too far from the optimum for the card, either way.",
		Priority: alarms.Medium, Definition: strokes(3), Takes: config.PercentLimit, Unit: units.Pct, Margin: 0.2, EitherSign: true,
		Limit: new(10.0), Origin: "counterbalance against the optimum for each card",
		Message: phrase.Say("weight_heavy", "The unit is weight-heavy: counterbalance is {value} above the optimum; the limit is {limit}. {advice}"),
		Action:  phrase.Say("unbalanced_action", "Follow the latest stroke's balancing advice, then correct the well file. Stop the unit and secure the cranks before moving weights."),
	})
	offDesign = specs.Declare(board.Spec{
		Alarm: "off_design", Title: "Load off design", When: "The peak load is too far from the design's at the measured speed, either way.",
		Priority: alarms.Low, Definition: strokes(3), Takes: config.PercentLimit, Unit: units.Pct, Margin: 0.2, EitherSign: true,
		Limit: new(20.0), Origin: "peak load against Mills at the measured speed",
		Message: phrase.Say("off_design", "Peak load differs from the design by {value}; the limit is {limit}."),
		Action:  phrase.Say("off_design_action", "Look at the card, check the load cell's calibration, and check that the well file is up to date."),
	})
	offSpeed = specs.Declare(board.Spec{
		Alarm: "off_speed", Title: "Speed off design", When: "The speed is too far from the well file's, either way.",
		Priority: alarms.Low, Definition: strokes(3), Takes: config.PercentLimit, Unit: units.Pct, Margin: 0.2, EitherSign: true, Limit: new(10.0),
		Message: phrase.Say("off_speed", "Speed differs from the well file's by {value}; the limit is {limit}."),
		Action:  phrase.Say("off_speed_action", "Check the belts and the drive's setting. If the change is meant, correct the well file."),
	})
	// Fatigue takes many cycles, so one rough stroke is no cause to act.
	boltFatigue = specs.Declare(board.Spec{
		Alarm: "bolt_fatigue", Title: "Bolt fatigue", When: "The fatigue factor of the pitman joint's bolts is below the one required, which is 1.5 unless stated.",
		Priority: alarms.Medium, Definition: strokesBelow(3), Takes: new(config.Positive(config.Number)), Margin: 0.05,
		Message: phrase.Say("bolt_fatigue", "The fatigue factor of the pitman joint's bolts is {value}, below the limit of {limit}."),
		Action:  phrase.Say("bolt_fatigue_action", "Slow the unit to narrow its load range. Stop it to check the bolts for cracks and lost preload."),
	})
	stopped = specs.Declare(board.Spec{
		Alarm: "stopped", Title: "Unit stopped", When: "The unit does not move for two strokes' time, or three with a crank switch, and at least 10 s.",
		Priority: alarms.Medium, Definition: alarms.Definition{Off: alarms.Delay{Time: 2 * time.Second}},
		Message: phrase.Say("stopped", "The unit has stopped."),
		Action:  phrase.Say("stopped_action", "Unless it was stopped on purpose, check the power, prime mover and belts."),
	})
	_     = specs.Declare(upkeep.Due)
	blind = specs.Declare(monitor.NoData("The load, position or crank angle is overdue, or the unit runs but gives no whole stroke.", alarms.Medium,
		phrase.Say("no_data_well_action", "Check the dynamometer's load cell, position sensor and cables.")))
)
