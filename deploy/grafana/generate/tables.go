package generate

import (
	"slices"

	"rigfloor/internal/record"

	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/stat"
	"github.com/grafana/grafana-foundation-sdk/go/table"
)

// inTextColour replaces Grafana's default, which turns any number from 80 red.
func inTextColour() *dashboard.FieldColorBuilder {
	return dashboard.NewFieldColorBuilder().Mode(dashboard.FieldColorModeIdFixed).FixedColor("text")
}

// order sorts a table by the column with this label.
type order struct {
	label      string
	descending bool
}

func list(title string, by order, source string, columns ...column) panel {
	look := table.NewPanelBuilder().
		ColorScheme(inTextColour()).
		CellOptions(common.TableCellOptions{TableColorTextCellOptions: common.NewTableColorTextCellOptions()}).
		MinWidth(100).
		Filterable(true).
		SortBy([]cog.Builder[common.TableSortByFieldState]{common.NewTableSortByFieldStateBuilder().DisplayName(by.label).Desc(by.descending)})
	return panel{
		title: title, width: full, height: 9, look: look, columns: columns,
		queries: []query{rows(inAnySystem(columns, source))}, transforms: []transform{inOrder(columns)},
	}
}

// journal lists the newest records.
func journal(title string, measurement record.Kind, where string, columns ...column) panel {
	columns = slices.Concat([]column{when("When").with(property{Id: "custom.width", Value: 180})}, columns)
	return list(title, order{"When", true}, source(measurement, where, newest(maxRows)), columns...)
}

// tallies counts records by the values of a column. counted is a number that every record has.
func tallies(title string, measurement record.Kind, where string, by, counted column) panel {
	p := list(title, order{"Count", true}, source(measurement, where), by, counted)
	p.transforms = []transform{tally(by, counted)}
	p.columns = []column{by, given(counted.name+" (count)", "Count")}
	return p
}

// latest shows one record in large figures, with its age so that an old one cannot pass for the present.
func latest(title string, measurement record.Kind, where string, columns ...column) panel {
	columns = slices.Concat([]column{age("When")}, columns)
	look := stat.NewPanelBuilder().
		ColorScheme(inTextColour()).
		GraphMode(common.BigValueGraphModeNone).
		TextMode(common.BigValueTextModeValueAndName).
		Orientation(common.VizOrientationVertical).
		ReduceOptions(common.NewReduceDataOptionsBuilder().Calcs([]string{"last"}).Fields("/.*/")).
		NoValue("–")
	return panel{
		title: title, width: full, height: 4, look: look, columns: columns,
		queries: []query{rows(inAnySystem(columns, source(measurement, where, newest(1))))},
	}
}
