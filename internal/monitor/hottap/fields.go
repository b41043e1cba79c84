package hottap

import (
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/trace"
	"rigfloor/internal/record"
)

// partNames matches what the engine names the parts that carry the torque.
const partNames = "(worm|chain[0-9]+|cone|keys|pin)"

var live = &record.Layout{Kind: record.HotTap, Title: "HotTap", Meaning: "A hot-tap machine's live torque and loading."}

// The live fields.
var (
	Torque   = live.Quantity("torque", units.FtLbf, "Spindle torque.")
	Pressure = live.Quantity("pressure", units.PSI, "Pressure across the motors.")
	Speed    = live.Quantity("speed", units.RPM, "Spindle speed.")
	Load     = live.Quantity("load", units.Pct, "Torque as a share of the overload limit.")
	PartLoad = live.Family("{}_load", partNames, units.Pct, "Loading of a part.")
)

var cuts = &record.Layout{
	Kind: record.Cut, Title: "Cut", Curve: trace.Layout,
	Meaning: "One cut of a hot-tap machine. Its time is when the torque first passed the threshold.",
}

// The fields of a cut.
var (
	Verdict      = record.Always(cuts.Text("verdict", "The first of these that applies.", verdictStall, verdictOverload, verdictUnknown, verdictOK))
	Doubt        = cuts.Words("doubt", "Why a peak or a stall may have been missed, if it may.")
	Duration     = record.Always(cuts.Number("duration_s", "s", "From the first loaded sample to the last."))
	PeakTorque   = cuts.Quantity("peak_torque", units.FtLbf, "Highest spindle torque.")
	MeanTorque   = cuts.Quantity("mean_torque", units.FtLbf, "Mean torque of the loaded samples.")
	Limit        = cuts.Quantity("limit", units.FtLbf, "The overload limit.")
	PeakPressure = cuts.Quantity("peak_pressure", units.PSI, "Pressure at the peak.")
	MeanSpeed    = cuts.Quantity("mean_speed", units.RPM, "Mean speed of the loaded samples.")
	PeakPartLoad = cuts.Family("{}_load", partNames, units.Pct, "Loading of a part at the peak.")
	ConeSlipped  = cuts.Flag("cone_slipped", "The peak passed the cone's calculated slip torque. Slip itself is not sensed.")
	RunningHours = cuts.Number("running_h", "h", "Running hours so far.")
)
