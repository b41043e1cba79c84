package strokerecord

import (
	"strconv"

	"rigfloor/engine/units"
	"rigfloor/internal/record"
)

// Strokes declares the record of a stroke.
var Strokes = &record.Layout{
	Kind: record.Stroke, Title: "Stroke",
	Meaning: "One stroke of a well. Its time is the bottom that begins it. A figure that cannot be known is left out.",
}

// What a stroke shows at the surface.
var (
	Speed                  = record.Always(Strokes.Number("spm", "spm", "Measured strokes a minute."))
	StrokeLength           = Strokes.Quantity("stroke_length", units.In, "Measured length of the stroke.")
	PeakLoad               = Strokes.Quantity("peak_load", units.Lbf, "Highest polished-rod load.")
	MinLoad                = Strokes.Quantity("min_load", units.Lbf, "Lowest polished-rod load.")
	PeakTorque             = Strokes.Quantity("peak_torque", units.InLbf, "Peak net gearbox torque.")
	PeakTorqueUp           = Strokes.Quantity("peak_torque_up", units.InLbf, "Peak torque of the upstroke.")
	PeakTorqueDown         = Strokes.Quantity("peak_torque_down", units.InLbf, "Peak torque of the downstroke.")
	GearboxLoad            = Strokes.Quantity("gearbox_load", units.Pct, "Share of the gearbox's rating.")
	StructureLoad          = Strokes.Quantity("structure_load", units.Pct, "Share of the structure's rating.")
	CounterbalanceOptimum  = Strokes.Quantity("counterbalance_optimum", units.InLbf, "The moment that gives the least peak torque.")
	CounterbalanceError    = Strokes.Quantity("counterbalance_error", units.Pct, "Positive is weight-heavy, negative rod-heavy.")
	PeakLoadVsDesign       = Strokes.Quantity("peak_load_vs_design", units.Pct, "Signed departure from the design at the measured speed.")
	MinLoadVsDesign        = Strokes.Quantity("min_load_vs_design", units.Pct, "Signed departure from the design at the measured speed.")
	PeakTorqueVsDesign     = Strokes.Quantity("peak_torque_vs_design", units.Pct, "Signed departure from the design at the measured speed.")
	CounterbalanceVsDesign = Strokes.Quantity("counterbalance_vs_design", units.Pct, "Signed departure from the design at the measured speed.")
	BoltFatigueFactor      = Strokes.Quantity("bolt_fatigue_factor", units.None, "Fatigue factor of the pitman joint's bolts.")
	Count                  = Strokes.Count("stroke_count", "Strokes so far.")
	RunningHours           = Strokes.Number("running_h", "h", "Running hours so far.")
	Warning                = Strokes.Words("warning", "A doubt about the well file or a sensor, in words.")
)

// What it shows of the pump.
var (
	Diagnosis = record.Always(Strokes.Text("diagnosis", "The pump's condition. It is `unknown` without a well file.",
		"normal", "fluid_pound", "gas_interference", "travelling_valve_leak", "standing_valve_leak", "rod_parted",
		"tagging_up", "tagging_down", "plunger_out_of_barrel", "tubing_movement", "unknown"))
	Evidence         = Strokes.Words("evidence", "The grounds of the diagnosis, in words.")
	PumpStroke       = Strokes.Quantity("pump_stroke", units.In, "The plunger's gross stroke.")
	FluidLoad        = Strokes.Quantity("fluid_load", units.Lbf, "Fluid load on the plunger.")
	Fillage          = Strokes.Quantity("fillage", units.Pct, "Net stroke over gross.")
	NetStroke        = Strokes.Quantity("net_stroke", units.In, "The plunger's net stroke.")
	Production       = Strokes.Quantity("production", units.BPD, "What the net stroke displaces in a day of running.")
	IntakePressure   = Strokes.Quantity("intake_pressure", units.PSI, "Pressure at the pump's intake. It needs the tubing's pressure.")
	PolishedRodPower = Strokes.Quantity("polished_rod_power", units.HP, "The surface card's area over its period.")
	RodLoad          = Strokes.Family("{}_load", "rod[0-9]+", units.Pct, "Goodman loading at the top of a rod section, counted from the top. It needs a known grade.")
)

// Rod names a section of the string as a member of RodLoad.
func Rod(index int) string { return "rod" + strconv.Itoa(index+1) }

// The advice on balancing.
var (
	BalanceAdvice                 = Strokes.Words("balance_advice", "What to do about the counterbalance, in words.")
	CounterbalanceOptimumEffect   = Strokes.Quantity("counterbalance_optimum_effect", units.Lbf, "The optimum as a load at the polished rod.")
	CounterbalanceEstimated       = Strokes.Quantity("counterbalance_estimated", units.InLbf, "The present moment, estimated from the motor.")
	CounterbalanceEstimatedEffect = Strokes.Quantity("counterbalance_estimated_effect", units.Lbf, "That estimate as a load at the polished rod.")
	PeakTorqueEstimated           = Strokes.Quantity("peak_torque_estimated", units.InLbf, "The peak torque by that estimate.")
	MotorFit                      = Strokes.Quantity("motor_fit", units.Pct, "The share of the motor's variance that the estimate explains.")
	CounterbalanceChange          = Strokes.Quantity("counterbalance_change", units.InLbf, "From the present moment to the optimum.")
	CounterweightMove             = Strokes.Quantity("counterweight_move", units.In, "How far to move every weight, outward if positive.")
	CounterweightTarget           = Strokes.Quantity("counterweight_target", units.In, "The weights' distance from the crankshaft after the move.")
	CounterbalanceShortfall       = Strokes.Quantity("counterbalance_shortfall", units.InLbf, "The change that is left where travel runs out.")
	AirPressureTarget             = Strokes.Quantity("air_pressure_target", units.PSI, "The tank pressure to set.")
	PeakTorqueBalanced            = Strokes.Quantity("peak_torque_balanced", units.InLbf, "The peak torque after following the advice.")
	BalanceEstimated              = Strokes.Flag("balance_estimated", "True if the advice and the error rest on the estimate from the motor, and otherwise absent.")
)

// Cards declares the record of a stroke's points.
var Cards = &record.Layout{Kind: record.Card, Title: "Card", Curve: points, Meaning: "The surface card, pump card and torque curve of one stroke."}

var points = &record.Layout{
	Title: "points", Always: true,
	Meaning: "The 200 points of a card, or as many as a buffered card has, timed from the bottom of the stroke.",
}

// A card's one field, and its columns.
var (
	StrokeID     = record.Always(Cards.Text("stroke_id", "The id of its stroke.").In("uuid"))
	Position     = points.Quantity("position", units.In, "Polished-rod position above the bottom.")
	Load         = points.Quantity("load", units.Lbf, "Polished-rod load.")
	Crank        = points.Quantity("crank", units.Deg, "Crank angle.")
	Torque       = points.Quantity("torque", units.InLbf, "Net gearbox torque.")
	PumpPosition = points.Quantity("pump_position", units.In, "Plunger position, to 0.01 in or 0.1 mm.")
	PumpLoad     = points.Quantity("pump_load", units.Lbf, "Load at the pump, to 1 lbf or 1 N.")
)
