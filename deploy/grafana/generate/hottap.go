package generate

import (
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/hottap"
	"rigfloor/internal/record"
)

var (
	cutVerdict = field(hottap.Verdict.Spec, "Verdict").worded(verdicts)
	cutPeak    = field(hottap.PeakTorque.Spec, "Peak")
	cutLimit   = field(hottap.Limit.Spec, "Overload limit")
)

func hotTapBoard() board {
	s := scope{variable: "hottap", label: "Machine", from: measurements(record.HotTap)}
	const shortest = "2s"
	samples := source(record.HotTap, s.during(), "GROUP BY", byInterval)
	var (
		partLoad     = hottap.PartLoad.Member("").Key(units.Oilfield)
		meanTorque   = field(hottap.MeanTorque.Spec, "Mean")
		peakPressure = field(hottap.PeakPressure.Spec, "Peak pressure")
		duration     = field(hottap.Duration.Spec, "Duration")
		coneLoad     = field(hottap.PeakPartLoad.Member("cone").Spec, "Cone").rated()
	)
	return board{
		name: "hottap", title: "Hot tap", about: "Torque, speed and the loading of each part of a hot-tap machine.",
		since: "30m", refresh: "10s", scope: s,
		panels: []panel{
			latest("Last cut", record.Cut, s.during(), cutVerdict, cutPeak, cutLimit, duration),
			chart("Spindle torque", graph(shortest), samples,
				field(hottap.Torque.Spec, "Highest").over("max"), field(hottap.Torque.Spec, "Mean").over("mean")),
			chart("Share of the overload limit", limitAt(100, graph(shortest)), samples, field(hottap.Load.Spec, "Torque").over("max")),
			chart("Spindle speed", graph(shortest).AxisSoftMin(0), samples,
				field(hottap.Speed.Spec, "Mean").over("mean"), field(hottap.Speed.Spec, "Lowest").over("min")),
			chart("Pressure across the motors", graph(shortest), samples, field(hottap.Pressure.Spec, "Pressure").over("max")),
			family("Loading of each part", limitAt(100, graph(shortest)).Unit(grafanaUnit(units.Pct)),
				"SELECT max(/"+partLoad+"$/) "+samples, "$col", renamed("max_(.*)"+partLoad, "$1")),
			badSamples(record.HotTap, s),
			journal("Cuts", record.Cut, s.during(), cutVerdict, cutPeak, cutLimit, meanTorque, peakPressure, coneLoad, duration, field(hottap.Doubt.Spec, "Doubt").wide()),
		},
	}
}
