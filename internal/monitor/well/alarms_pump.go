package well

import (
	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/engine/rodpump/diagnosis"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
)

const (
	fillageLimit = 85.0 // percent
	agreeing     = 3    // strokes in a row, to raise and to clear
	// maxHeldStrokes is how long a symptom waits for the alarm of its cause.
	maxHeldStrokes = agreeing + 1
)

// pumpFault is the alarm for one diagnosis.
type pumpFault struct {
	board.Spec
	class    diagnosis.Class
	symptoms []board.Spec // the alarms that it would set off as well
}

var pumpFaults = []pumpFault{
	fault(diagnosis.RodParted, alarms.Critical, "Rods parted", phrase.Say("rod_parted", "The rods have parted"),
		phrase.Say("rod_parted_action", "Stop the unit. Weigh the rods to find the depth of the break, and call a pulling unit."),
		lowLoad, offDesign, offSpeed, gearboxOverload, boltFatigue),
	fault(diagnosis.FluidPound, alarms.Medium, "Pumped off", phrase.Say("pump_off", "The well is pumped off"),
		phrase.Say("pump_off_action", "Stop the unit to let the well fill, or slow it down. If the fluid level is high, look for a plugged intake."), lowLoad, offDesign),
	fault(diagnosis.GasInterference, alarms.Low, "Gas interference", phrase.Say("gas_interference", "Gas is entering the pump"),
		phrase.Say("gas_interference_action", "Check that the casing vents freely, and space the pump closer. If it persists, fit a gas separator or lower the intake."),
		offDesign),
	fault(diagnosis.TravellingValveLeak, alarms.Medium, "Travelling valve leak", phrase.Say("travelling_valve_leak", "The travelling valve or the plunger leaks"),
		phrase.Say("travelling_valve_leak_action", "Confirm it with a valve check on the upstroke. Flush the pump, and plan to pull it if it still leaks."), offDesign),
	fault(diagnosis.StandingValveLeak, alarms.Medium, "Standing valve leak", phrase.Say("standing_valve_leak", "The standing valve leaks"),
		phrase.Say("standing_valve_leak_action", "Confirm it with a valve check on the downstroke. Flush the pump, and plan to pull it if it still leaks."), offDesign),
	fault(diagnosis.TaggingUp, alarms.High, "Tagging at the top", phrase.Say("tagging_up", "The pump strikes at the top of its stroke"),
		phrase.Say("tagging_up_action", "Stop the unit and lower the rods to respace the pump."), offDesign),
	fault(diagnosis.TaggingDown, alarms.High, "Tagging at the bottom", phrase.Say("tagging_down", "The pump strikes at the bottom of its stroke"),
		phrase.Say("tagging_down_action", "Stop the unit and raise the rods to respace the pump."), lowLoad, offDesign),
	fault(diagnosis.PlungerOutOfBarrel, alarms.High, "Plunger out of barrel", phrase.Say("plunger_out_of_barrel", "The plunger leaves its barrel"),
		phrase.Say("plunger_out_of_barrel_action", "Stop the unit and lower the rods, or shorten the stroke."), lowLoad, offDesign),
	fault(diagnosis.TubingMovement, alarms.Low, "Tubing movement", phrase.Say("tubing_movement", "The tubing moves with the stroke"),
		phrase.Say("tubing_movement_action", "Reset the tubing anchor at the next workover. If the tubing has none, say so in the well file.")),
}

func fault(class diagnosis.Class, priority alarms.Priority, title string, what, action phrase.Text, symptoms ...board.Spec) pumpFault {
	// A deadband of the whole limit lets one more such stroke keep the alarm.
	f := pumpFault{class: class, symptoms: symptoms, Spec: board.Spec{
		Alarm: class.String(), Title: title, When: "More strokes in a row than the limit show it.",
		Priority: priority, Definition: strokes(0), Takes: new(config.NotNegative(config.Number)), Margin: 1,
		Limit: new(agreeing - 1.0), Origin: "strokes in a row diagnosed as " + class.String(),
		Message: phrase.Say("fault_strokes", "{fault}: {value} strokes in a row show it, and the limit is {limit}. {evidence}").With("fault", what),
		Action:  action,
	}}
	if f.byFillage() {
		f.Spec = f.At(fillageLimit, "fillage of strokes diagnosed as "+class.String())
		f.Definition, f.Takes, f.Unit, f.Margin = strokesBelow(agreeing), config.PercentLimit, units.Pct, 0.05
		f.When = "Strokes are diagnosed as `" + class.String() + "`, with a fillage below the limit."
		f.Message = phrase.Say("fault_fillage", "{fault}: fillage is {value}, below the limit of {limit}. {evidence}").With("fault", what)
	}
	switch class {
	case diagnosis.RodParted:
		f.Limit = new(1.0)
		f.When += " The one in which they broke counts."
	case diagnosis.TubingMovement:
		f.When += " A well file with loose tubing turns it off."
	case diagnosis.FluidPound:
		f.Alarm = "pump_off"
	}
	specs.Declare(f.Spec)
	return f
}

// byFillage tells the alarms whose value is the fillage from those that count strokes.
func (f pumpFault) byFillage() bool {
	return f.class == diagnosis.FluidPound || f.class == diagnosis.GasInterference
}
