package strokerecord

import (
	"strings"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/record"
)

func (b builder) addSurface(a rodpump.Stroke) {
	b.AddNumber("spm", float64(a.Speed))
	add(b, "stroke_length", units.In, &a.Length)
	add(b, "peak_load", units.Lbf, &a.PeakLoad)
	add(b, "min_load", units.Lbf, &a.MinLoad)
	add(b, "peak_torque", units.InLbf, a.PeakTorque)
	add(b, "peak_torque_up", units.InLbf, a.PeakTorqueUp)
	add(b, "peak_torque_down", units.InLbf, a.PeakTorqueDown)
	add(b, "gearbox_load", units.Pct, a.GearboxLoad)
	add(b, "structure_load", units.Pct, a.StructureLoad)
	add(b, "counterbalance_optimum", units.InLbf, a.CounterbalanceOptimum)
	add(b, "counterbalance_error", units.Pct, a.CounterbalanceError)
	add(b, "peak_load_vs_design", units.Pct, a.PeakLoadVsDesign)
	add(b, "min_load_vs_design", units.Pct, a.MinLoadVsDesign)
	add(b, "peak_torque_vs_design", units.Pct, a.PeakTorqueVsDesign)
	add(b, "counterbalance_vs_design", units.Pct, a.CounterbalanceVsDesign)
	add(b, "bolt_fatigue_factor", units.None, a.BoltFatigue)
}

func (b builder) addWarnings(a rodpump.Stroke) {
	if len(a.Warnings) > 0 {
		b.AddText("warning", strings.Join(a.Warnings, "; "))
	}
}

func (b builder) addPoints(c rodpump.Card, a rodpump.Stroke) {
	b.Curve = &record.Curve{Key: "points", Offsets: make([]time.Duration, len(c.Load))}
	for i := range b.Curve.Offsets {
		b.Curve.Offsets[i] = c.Period * time.Duration(i) / time.Duration(len(c.Load))
	}
	addColumn(b, "position", units.In, c.Position)
	addColumn(b, "load", units.Lbf, c.Load)
	addColumn(b, "crank", units.Deg, a.Crank)
	addColumn(b, "torque", units.InLbf, a.Torque)
}
