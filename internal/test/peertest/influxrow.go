package peertest

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"
)

// Row is one row of a query. Reading a column that is absent or of another type fails the test.
type Row struct {
	t       testing.TB
	columns map[string]json.RawMessage
}

// Has reports whether the column has a value.
func (r Row) Has(name string) bool { return r.columns[name] != nil }

// Columns lists the columns that have a value.
func (r Row) Columns() []string { return slices.Sorted(maps.Keys(r.columns)) }

// Number returns a numeric column.
func (r Row) Number(name string) float64 { r.t.Helper(); return column[float64](r, name) }

// Text returns a tag or a string field.
func (r Row) Text(name string) string { r.t.Helper(); return column[string](r, name) }

// Flag returns a boolean column.
func (r Row) Flag(name string) bool { r.t.Helper(); return column[bool](r, name) }

// Time returns the row's time.
func (r Row) Time() time.Time { r.t.Helper(); return column[time.Time](r, "time") }

// String lists the columns.
func (r Row) String() string { return fmt.Sprintf("%s", r.columns) }

func column[T any](r Row, name string) T {
	r.t.Helper()
	var v T
	if err := json.Unmarshal(r.columns[name], &v); err != nil {
		r.t.Fatalf("no %T named %s in %v", v, name, r)
	}
	return v
}

type influxAnswer struct {
	Error   string
	Results []struct {
		Error  string
		Series []struct {
			Tags    map[string]json.RawMessage
			Columns []string
			Values  [][]json.RawMessage
		}
	}
}

func (a influxAnswer) rows(t testing.TB) ([]Row, error) {
	if a.Error != "" {
		return nil, errors.New(a.Error)
	}
	var rows []Row
	for _, result := range a.Results {
		if result.Error != "" {
			return nil, errors.New(result.Error)
		}
		for _, series := range result.Series {
			for _, values := range series.Values {
				row := Row{t, map[string]json.RawMessage{}}
				for tag, value := range series.Tags {
					row.columns[tag] = value
				}
				for i, value := range values {
					if string(value) != "null" {
						row.columns[series.Columns[i]] = value
					}
				}
				rows = append(rows, row)
			}
		}
	}
	return rows, nil
}
