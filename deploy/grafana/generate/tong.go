package generate

import (
	"github.com/grafana/grafana-foundation-sdk/go/common"

	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/record"
)

var (
	verdict    = field(tong.Verdict.Spec, "Verdict").worded(verdicts)
	peakTorque = field(tong.PeakTorque.Spec, "Peak")
	pulls      = field(tong.Pulls.Spec, "Pulls")

	asPoints = []property{
		{Id: "custom.drawStyle", Value: common.GraphDrawStylePoints},
		{Id: "custom.showPoints", Value: common.VisibilityModeAlways},
		{Id: "custom.pointSize", Value: 8},
	}
)

func tongBoard() board {
	s := scope{variable: "tong", label: "Tong", from: measurements(record.Tong)}
	var (
		low        = field(tong.Low.Spec, "Low")
		target     = field(tong.Target.Spec, "Target")
		high       = field(tong.High.Spec, "High")
		connection = field(tong.Type.Spec, "Connection")
	)
	return board{
		name: "tong", title: "Tong make-ups", about: "Each joint's peak torque against its window.",
		since: "1h", refresh: "10s", scope: s,
		panels: []panel{
			latest("Last make-up", record.Makeup, s.during(), verdict, peakTorque, low, high, connection, pulls),
			chart("Make-ups against their window", graph("1s").LineInterpolation(common.LineInterpolationStepAfter),
				source(record.Makeup, s.during()),
				peakTorque.coloured("blue").with(asPoints...), high.coloured("red"), target.coloured("green").dashed(), low.coloured("orange")).
				noting("A point for each joint. The window is the one that the joint was judged by.").sized(18, 10),
			tallies("Verdicts", record.Makeup, s.during(), verdict, pulls).sized(6, 10),
			chart("Torque", graph("200ms"), source(record.Tong, s.during(), "GROUP BY", byInterval),
				field(tong.Torque.Spec, "Torque").over("max")).
				noting("The highest sample of each interval. Zoom in for a joint's trace.").sized(18, chartHeight),
			badSamples(record.Tong, s).sized(6, chartHeight),
			journal("Make-ups", record.Makeup, s.during(), verdict, peakTorque, low, target, high, connection, pulls,
				field(tong.Duration.Spec, "Duration"), field(tong.Doubt.Spec, "Doubt").wide()),
		},
	}
}
