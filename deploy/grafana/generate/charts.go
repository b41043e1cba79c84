package generate

import (
	"slices"

	"rigfloor/internal/record"

	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/statetimeline"
	"github.com/grafana/grafana-foundation-sdk/go/timeseries"
	"github.com/grafana/grafana-foundation-sdk/go/xychart"
)

const chartHeight = 8

func legend() *common.VizLegendOptionsBuilder {
	return common.NewVizLegendOptionsBuilder().ShowLegend(true).DisplayMode(common.LegendDisplayModeList).Placement(common.LegendPlacementBottom)
}

func tooltip(mode common.TooltipDisplayMode) *common.VizTooltipOptionsBuilder {
	return common.NewVizTooltipOptionsBuilder().Mode(mode).Sort(common.SortOrderNone)
}

func byPalette() *dashboard.FieldColorBuilder {
	return dashboard.NewFieldColorBuilder().Mode(dashboard.FieldColorModeIdPaletteClassic)
}

// graph is a line chart that never bridges a gap. An interval shorter than
// the time between samples would be empty, so shortest must exceed that.
func graph(shortest string) *timeseries.PanelBuilder {
	return timeseries.NewPanelBuilder().
		Interval(shortest).
		DrawStyle(common.GraphDrawStyleLine).
		LineWidth(1).
		ShowPoints(common.VisibilityModeAuto).
		SpanNulls(common.BoolOrFloat64{Bool: new(false)}).
		ColorScheme(byPalette()).
		Legend(legend()).
		Tooltip(tooltip(common.TooltipDisplayModeMulti))
}

// counts is a bar chart of things that may never happen.
func counts(shortest string) *timeseries.PanelBuilder {
	return graph(shortest).DrawStyle(common.GraphDrawStyleBars).FillOpacity(80).ShowPoints(common.VisibilityModeNever).Min(0).Decimals(0)
}

// limitAt draws a dashed line, and keeps it in view.
func limitAt(limit float64, g *timeseries.PanelBuilder) *timeseries.PanelBuilder {
	t := redFrom(limit)
	return g.Thresholds(dashboard.NewThresholdsConfigBuilder().Mode(t.Mode).Steps(t.Steps)).
		ThresholdsStyle(common.NewGraphThresholdsStyleConfigBuilder().Mode(common.GraphThresholdsStyleModeDashed)).
		AxisSoftMin(0).AxisSoftMax(limit + limit/10)
}

// chart draws columns of one asset against time.
func chart(title string, look cog.Builder[dashboard.Panel], source string, columns ...column) panel {
	p := panel{title: title, width: half, height: chartHeight, look: look, columns: columns}
	for _, text := range inEachSystem(columns, source) {
		p.queries = append(p.queries, lines(text, "$col"))
	}
	return p
}

// family draws series whose number only the data knows: one for each group, or for each field that fits a pattern.
func family(title string, look cog.Builder[dashboard.Panel], text, alias string, transforms ...transform) panel {
	return panel{title: title, width: half, height: chartHeight, look: look, queries: []query{lines(text, alias)}, transforms: transforms}
}

// badSamples shows gaps that are too short to empty an interval of a chart.
func badSamples(measurement record.Kind, s scope) panel {
	return chart("Samples with a missing value", counts("5s"), source(measurement, s.during(), "GROUP BY", byInterval),
		plain("bad", "Samples").over("count").coloured("orange")).
		noting("Samples in which a value could not be measured. The other charts leave such values out.")
}

func timeline(shortest string, words []word) *statetimeline.PanelBuilder {
	return statetimeline.NewPanelBuilder().
		Interval(shortest).
		NeverSpanNulls().
		Mappings(mappings(words)).
		ColorScheme(byPalette()).
		Legend(legend()).
		Tooltip(tooltip(common.TooltipDisplayModeSingle))
}

// xy draws curves, each a pair of columns. Grafana's automatic mapping takes
// the first number of each answer for x and the second for y.
func xy(title, source string, curves ...[2]column) panel {
	look := xychart.NewPanelBuilder().
		Mapping(xychart.SeriesMappingAuto).
		Series([]cog.Builder[xychart.XYSeriesConfig]{xychart.NewXYSeriesConfigBuilder()}).
		Show(xychart.XYShowModeLines).
		LineWidth(2).
		ColorScheme(byPalette()).
		Legend(legend()).
		Tooltip(tooltip(common.TooltipDisplayModeSingle))
	p := panel{title: title, width: half, height: 11, look: look}
	for _, curve := range curves {
		p.columns = slices.Concat(p.columns, curve[:])
		for _, text := range inEachSystem(curve[:], source) {
			p.queries = append(p.queries, rows(text))
		}
	}
	return p
}
