package generate

import (
	"fmt"
	"slices"
	"strings"

	"rigfloor/engine/units"
	"rigfloor/internal/record"

	"github.com/grafana/grafana-foundation-sdk/go/cog/variants"
)

const (
	inRange = "$timeFilter"
	// An interval without a sample is null, which breaks the line.
	byInterval = "time($__interval) fill(null)"
	maxRows    = 500
)

// query is a target of Grafana's InfluxDB data source, for which the SDK has no type.
type query struct {
	RefID        string `json:"refId"`
	Query        string `json:"query"`
	RawQuery     bool   `json:"rawQuery"`
	ResultFormat string `json:"resultFormat"`
	Alias        string `json:"alias,omitempty"`
}

func (query) ImplementsDataqueryVariant()            {}
func (query) DataqueryType() string                  { return "influxdb" }
func (query) Validate() error                        { return nil }
func (q query) Equals(other variants.Dataquery) bool { return q == other }
func (q query) Build() (variants.Dataquery, error)   { return q, nil }

// rows is a query whose answer is one table.
func rows(text string) query { return query{Query: text, RawQuery: true, ResultFormat: "table"} }

// lines is a query whose answer is a series for each column and group, named by alias.
func lines(text, alias string) query {
	return query{Query: text, RawQuery: true, ResultFormat: "time_series", Alias: alias}
}

func and(conditions ...string) string {
	return strings.Join(slices.DeleteFunc(conditions, func(c string) bool { return c == "" }), " AND ")
}

// newest takes whole records. The function last() would fill a record's gaps from older ones.
func newest(n int) string { return fmt.Sprintf("ORDER BY time DESC LIMIT %d", n) }

func measurements(kinds ...record.Kind) string {
	var names []string
	for _, k := range kinds {
		names = append(names, fmt.Sprintf("%q", k))
	}
	return strings.Join(names, ", ")
}

// is compares a text with one of its values.
func is(f record.TextField, value string) string { return fmt.Sprintf("%q = '%s'", f.Name, value) }

// applied is a function of a number whose key is the same in every system.
func applied(function string, f record.NumberField) string {
	return fmt.Sprintf("%s(%q)", function, f.Key(units.Oilfield))
}

// source is the part of a SELECT that follows its columns.
func source(measurement record.Kind, where string, clauses ...string) string {
	return strings.Join(append([]string{fmt.Sprintf("FROM %q WHERE %s", measurement, where)}, clauses...), " ")
}

// inEachSystem gives a SELECT for each unit system, or one if they would be
// the same. A site answers only that of its own system, so nobody has to choose.
// That holds if the columns all change with the system, or none does.
func inEachSystem(columns []column, source string) []string {
	var texts []string
	for _, system := range systems {
		var list []string
		for _, c := range columns {
			list = append(list, c.selection(system))
		}
		texts = append(texts, "SELECT "+strings.Join(list, ", ")+" "+source)
	}
	return slices.Compact(texts)
}

// inAnySystem gives one SELECT, whose patterns find the fields of whichever systems the bucket holds.
func inAnySystem(columns []column, source string) string {
	var list []string
	for _, c := range columns {
		switch keys := c.keys(); {
		case c.given:
		case len(keys) > 1:
			list = append(list, "/^("+strings.Join(keys, "|")+")$/")
		default:
			list = append(list, c.selection(systems[0]))
		}
	}
	return "SELECT " + strings.Join(list, ", ") + " " + source
}
