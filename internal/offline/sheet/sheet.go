// Package sheet holds a calculation sheet and writes it as aligned text or as
// one flat JSON object, in oilfield or metric units.
//
// A key is given without its unit. The writer adds the suffix of the unit it
// writes in, so "peak_load" becomes "peak_load_lbf" or "peak_load_kn".
package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"rigfloor/engine/units"
)

// Sheet is one calculation, laid out so that an engineer can check and sign it.
type Sheet struct {
	Title    string
	Findings []string // conclusions in words, which head the text and are not in JSON
	Inputs   []Line
	Method   []string // one formula or assumption each, with its source
	Results  []Line
	Checks   []Check
	Tables   []Table
	Missing  []Missing
	Warnings []string
}

// Line is one named value. Keys are unique among inputs, results and tables.
type Line struct {
	Key, Label string
	Value      Value
	Note       string // a remark beside the value in text, such as "default"
}

// Table is a list of like things, such as rod sections. In JSON it is a list
// of objects under Key.
type Table struct {
	Key, Title string
	Columns    []Column
	Rows       [][]Value // one value a column; a column keeps to one unit
}

// Column heads one column of a table.
type Column struct{ Key, Label string }

// Missing names an input that was not given, and the results that need it.
type Missing struct {
	Input     string `json:"input"`
	NeededFor string `json:"needed_for"`
}

// Input adds an input, unless v is absent. A note stands beside it in text.
func (s *Sheet) Input(key, label string, v Value, note ...string) {
	if v.kind != absent {
		s.Inputs = append(s.Inputs, Line{key, label, v, strings.Join(note, " ")})
	}
}

// Result is Input for a result.
func (s *Sheet) Result(key, label string, v Value, note ...string) {
	if v.kind != absent {
		s.Results = append(s.Results, Line{key, label, v, strings.Join(note, " ")})
	}
}

// Lacks notes an input that was not given.
func (s *Sheet) Lacks(input, neededFor string) {
	s.Missing = append(s.Missing, Missing{input, neededFor})
}

// AtMost adds a check that v does not exceed limit. Both have the same unit.
func (s *Sheet) AtMost(key, label string, v, limit Value) {
	s.Checks = append(s.Checks, Check{Key: key, Label: label, Value: v, Limit: limit})
}

// AtLeast adds a check that v reaches limit. Both have the same unit.
func (s *Sheet) AtLeast(key, label string, v, limit Value) {
	s.Checks = append(s.Checks, Check{Key: key, Label: label, Value: v, Limit: limit, Minimum: true})
}

// validate keeps a fault in a calculation from being printed as a result.
func (s *Sheet) validate() error {
	for _, line := range slices.Concat(s.Inputs, s.Results) {
		if err := finite(line.Key, line.Value); err != nil {
			return err
		}
	}
	for _, c := range s.Checks {
		if err := finite(c.Key, c.Value, c.Limit, c.margin()); err != nil {
			return err
		}
	}
	for _, t := range s.Tables {
		for _, row := range t.Rows {
			if len(row) != len(t.Columns) {
				return fmt.Errorf("sheet: table %s has a row of %d values for %d columns", t.Key, len(row), len(t.Columns))
			}
			if err := finite(t.Key, row...); err != nil {
				return err
			}
		}
	}
	return nil
}

func finite(key string, values ...Value) error {
	for _, v := range values {
		for _, u := range []units.Unit{v.oilfield, v.metric} {
			if n := u.FromBase(v.number); math.IsNaN(n) || math.IsInf(n, 0) {
				return fmt.Errorf("sheet: %s is not a finite number", key)
			}
		}
	}
	return nil
}
