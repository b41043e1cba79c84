package generate

import (
	stroke "rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/record"
)

// strokeInterval holds a stroke of any unit that makes over two a minute.
const strokeInterval = "30s"

var (
	diagnosis     = field(stroke.Diagnosis.Spec, "Diagnosis").worded(diagnoses)
	speed         = field(stroke.Speed.Spec, "Speed")
	fillage       = field(stroke.Fillage.Spec, "Fillage")
	gearboxLoad   = field(stroke.GearboxLoad.Spec, "Gearbox")
	structureLoad = field(stroke.StructureLoad.Spec, "Structure")
	balanceError  = field(stroke.CounterbalanceError.Spec, "Counterbalance error")
	peakLoad      = field(stroke.PeakLoad.Spec, "Peak load")
	production    = field(stroke.Production.Spec, "Displacement")
)

func wellBoard() board {
	s := scope{variable: "well", label: "Well", from: measurements(record.Well)}
	strokes := source(record.Stroke, s.during(), "GROUP BY", byInterval)
	// A dynamometer's own card may have any number of points. The 0 keeps the query whole when there is no card.
	points := lookup{"points", `SELECT "point_count" ` + source(record.Card, s.during(), newest(1))}
	card := source(record.Card, s.during(), "ORDER BY time DESC LIMIT 0${points}")
	position := field(stroke.Position.Spec, "Position")
	const lastCard = "The last stroke in the time range. If the range ends within a stroke, the rest of the curve is from the one before."
	return board{
		name: "well", title: "Well", about: "Loads, gearbox, counterbalance and pump of one rod-pumped well.",
		since: "1h", refresh: "30s", scope: s, lookups: []lookup{points},
		panels: []panel{
			latest("Last stroke", record.Stroke, s.during(), diagnosis, speed, fillage, gearboxLoad.rated(), structureLoad.rated(), balanceError),
			xy("Surface and pump cards", card,
				[2]column{position, field(stroke.Load.Spec, "Surface").coloured("blue")},
				[2]column{field(stroke.PumpPosition.Spec, "Position"), field(stroke.PumpLoad.Spec, "Pump").coloured("orange")}).
				noting(lastCard),
			xy("Gearbox torque over the stroke", card, [2]column{position, field(stroke.Torque.Spec, "Net torque").coloured("purple")}).
				noting(lastCard),
			chart("Diagnosis", timeline(strokeInterval, diagnoses), strokes, field(stroke.Diagnosis.Spec, "Pump").over("last")).
				noting("The last stroke of each interval.").sized(full, 4),
			chart("Polished-rod loads", graph(strokeInterval), strokes,
				peakLoad.over("max"), field(stroke.MinLoad.Spec, "Minimum load").over("min")),
			chart("Gearbox and structure loading", limitAt(100, graph(strokeInterval)), strokes, gearboxLoad.over("max"), structureLoad.over("max")).
				noting("The worst stroke of each interval, as a share of the rating."),
			chart("Counterbalance error", graph(strokeInterval).AxisCenteredZero(true).AxisSoftMin(-15).AxisSoftMax(15), strokes, balanceError.over("mean")).
				noting("The mean of each interval. Positive is weight-heavy, and negative rod-heavy."),
			chart("Fillage", graph(strokeInterval).AxisSoftMin(0).AxisSoftMax(100), strokes,
				field(stroke.Fillage.Spec, "Mean").over("mean"), field(stroke.Fillage.Spec, "Lowest").over("min")),
			chart("Peak gearbox torque", graph(strokeInterval), strokes,
				field(stroke.PeakTorqueUp.Spec, "Upstroke").over("max"), field(stroke.PeakTorqueDown.Spec, "Downstroke").over("max")).
				sized(third, chartHeight),
			chart("Displacement", graph(strokeInterval).AxisSoftMin(0), strokes, production.over("mean")).
				noting("What the net stroke displaces in a day of running. It is not a measured flow.").sized(third, chartHeight),
			badSamples(record.Well, s).sized(third, chartHeight),
			list("Advice from the last stroke", order{"When", true}, source(record.Stroke, s.during(), newest(1)),
				age("When"), diagnosis, field(stroke.Evidence.Spec, "Evidence").wide(), field(stroke.BalanceAdvice.Spec, "Counterbalance").wide(), field(stroke.Warning.Spec, "Warning").wide()).
				sized(full, 4),
		},
	}
}
