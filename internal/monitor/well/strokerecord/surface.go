package strokerecord

import (
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/internal/record"
)

func addSurface(d record.Draft, a rodpump.Stroke) {
	Speed.Add(d, float64(a.Speed))
	StrokeLength.Add(d, float64(a.Length))
	PeakLoad.Add(d, float64(a.PeakLoad))
	MinLoad.Add(d, float64(a.MinLoad))
	PeakTorque.Add(d, record.Known(a.PeakTorque))
	PeakTorqueUp.Add(d, record.Known(a.PeakTorqueUp))
	PeakTorqueDown.Add(d, record.Known(a.PeakTorqueDown))
	GearboxLoad.Add(d, record.Known(a.GearboxLoad))
	StructureLoad.Add(d, record.Known(a.StructureLoad))
	CounterbalanceOptimum.Add(d, record.Known(a.CounterbalanceOptimum))
	CounterbalanceError.Add(d, record.Known(a.CounterbalanceError))
	PeakLoadVsDesign.Add(d, record.Known(a.PeakLoadVsDesign))
	MinLoadVsDesign.Add(d, record.Known(a.MinLoadVsDesign))
	PeakTorqueVsDesign.Add(d, record.Known(a.PeakTorqueVsDesign))
	CounterbalanceVsDesign.Add(d, record.Known(a.CounterbalanceVsDesign))
	BoltFatigueFactor.Add(d, record.Known(a.BoltFatigue))
}

// AddPoints gives a record the points of a surface card.
func AddPoints(d record.Draft, c rodpump.Card, round func(float64) float64) {
	offsets := make([]time.Duration, len(c.Load))
	for i := range offsets {
		offsets[i] = c.Period * time.Duration(i) / time.Duration(len(c.Load))
	}
	points.AddCurve(d, offsets)
	record.AddColumn(d, Position, c.Position, round)
	record.AddColumn(d, Load, c.Load, round)
}
