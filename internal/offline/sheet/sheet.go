// Package sheet holds a calculation sheet and writes it as aligned text or as
// one flat JSON object, in oilfield or metric units.
//
// A key is given without its unit. The writer adds the suffix of the unit it
// writes in, so "peak_load" becomes "peak_load_lbf" or "peak_load_kn".
package sheet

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

// Input adds an input.
func (s *Sheet) Input(key, label string, v Value) {
	s.Inputs = append(s.Inputs, Line{Key: key, Label: label, Value: v})
}

// Result adds a result.
func (s *Sheet) Result(key, label string, v Value) {
	s.Results = append(s.Results, Line{Key: key, Label: label, Value: v})
}

// AtMost adds a check that v does not exceed limit. Both have the same unit.
func (s *Sheet) AtMost(key, label string, v, limit Value) {
	s.Checks = append(s.Checks, Check{Key: key, Label: label, Value: v, Limit: limit})
}

// AtLeast adds a check that v reaches limit. Both have the same unit.
func (s *Sheet) AtLeast(key, label string, v, limit Value) {
	s.Checks = append(s.Checks, Check{Key: key, Label: label, Value: v, Limit: limit, Minimum: true})
}
