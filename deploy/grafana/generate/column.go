package generate

import (
	"fmt"
	"slices"

	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"

	"rigfloor/engine/units"
	"rigfloor/internal/record"
)

var systems = []units.System{units.Oilfield, units.Metric}

type property = dashboard.DynamicConfigValue

// column is a field or a tag, and how it is shown.
type column struct {
	name, label string     // name lacks the unit's suffix
	unit        units.Unit // in the oilfield system
	function    string     // applied over each interval, if any
	given       bool       // it comes without being selected: the time, or a tag of GROUP BY
	look        []property
}

// plain is a tag, or a column that no layout declares.
func plain(name, label string) column { return column{name: name, label: label} }

func field(s *record.Spec, label string) column {
	c := column{name: s.Name, label: label, unit: s.Unit}
	switch s.Label {
	case "":
		return c
	case "s": // Grafana turns seconds into hours or days
		return c.shownAs("s")
	}
	return c.shownAs("suffix:" + s.Label)
}

func given(name, label string) column { return column{name: name, label: label, given: true} }

func when(label string) column { return given("Time", label) }

func age(label string) column { return when(label).shownAs("dateTimeFromNow") }

func (c column) over(function string) column {
	c.function = function
	return c
}

func (c column) with(look ...property) column {
	c.look = slices.Concat(c.look, look)
	return c
}

// shownAs sets one of Grafana's own units.
func (c column) shownAs(unit string) column { return c.with(property{Id: "unit", Value: unit}) }

func (c column) coloured(colour string) column {
	return c.with(property{Id: "color", Value: dashboard.FieldColor{Mode: dashboard.FieldColorModeIdFixed, FixedColor: &colour}})
}

func (c column) dashed() column {
	return c.with(property{Id: "custom.lineStyle", Value: common.LineStyle{Fill: new(common.LineStyleFillDash), Dash: []float64{10, 10}}})
}

// wide gives a table's column room for a sentence.
func (c column) wide() column { return c.with(property{Id: "custom.minWidth", Value: 420}) }

// rated turns a share red from 100%.
func (c column) rated() column {
	return c.with(
		property{Id: "color", Value: dashboard.FieldColor{Mode: dashboard.FieldColorModeIdThresholds}},
		property{Id: "thresholds", Value: redFrom(100)})
}

func redFrom(limit float64) dashboard.ThresholdsConfig {
	return dashboard.ThresholdsConfig{
		Mode:  dashboard.ThresholdsModeAbsolute,
		Steps: []dashboard.Threshold{{Color: "text"}, {Color: "red", Value: &limit}},
	}
}

// opens links a table's cell to a dashboard, at the row's site and, if variable is set, its asset.
func (c column) opens(name, variable string) column {
	url := "/d/" + uid(name) + "?${__url_time_range}&var-datasource=${datasource:percentencode}&var-site=${__data.fields.site:percentencode}"
	if variable != "" {
		url += "&var-" + variable + "=${__data.fields.name:percentencode}"
	}
	type link struct {
		Title string `json:"title"`
		URL   string `json:"url"`
	}
	return c.with(property{Id: "links", Value: []link{{"Open", url}}})
}

func (c column) field(s units.System) string { return c.name + s.Unit(c.unit).Suffix() }

// key is the column's name in an answer.
func (c column) key(s units.System) string {
	if c.function == "" {
		return c.field(s)
	}
	return c.function + "_" + c.field(s)
}

func (c column) keys() []string {
	return slices.Compact([]string{c.key(systems[0]), c.key(systems[1])})
}

func (c column) selection(s units.System) string {
	if c.function == "" {
		return fmt.Sprintf("%q", c.field(s))
	}
	return fmt.Sprintf("%s(%q) AS %q", c.function, c.field(s), c.key(s))
}

// overrides tie the label and the unit to the field's name, so a number cannot get the other system's unit.
func (c column) overrides() []dashboard.DashboardFieldConfigSourceOverrides {
	var all []dashboard.DashboardFieldConfigSourceOverrides
	for i, key := range c.keys() {
		look := []property{{Id: "displayName", Value: c.label}}
		if c.unit != units.None {
			look = append(look, property{Id: "unit", Value: grafanaUnit(systems[i].Unit(c.unit))})
		}
		all = append(all, dashboard.DashboardFieldConfigSourceOverrides{
			Matcher:    dashboard.MatcherConfig{Id: "byName", Options: key},
			Properties: append(look, c.look...),
		})
	}
	return all
}

// grafanaUnit is a plain suffix, since Grafana would rescale a unit that it knows.
func grafanaUnit(u units.Unit) string {
	if u == units.Pct {
		return "percent"
	}
	return "suffix:" + u.String()
}
