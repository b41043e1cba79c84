package sheet

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"rigfloor/engine/units"
)

// WriteJSON writes the sheet as one object: each input, result and table under
// its own key, then the lists "checks", "method", "missing" and "warnings",
// which are there even when empty. On an error in the sheet it writes nothing.
func (s *Sheet) WriteJSON(w io.Writer, system units.System) error {
	if err := s.validate(); err != nil {
		return err
	}
	o := object{{"title", s.Title}, {"units", system.String()}}
	for _, line := range slices.Concat(s.Inputs, s.Results) {
		o = o.with(line.Key, line.Value, system)
	}
	for _, t := range s.Tables {
		o = append(o, member{t.Key, t.objects(system)})
	}
	checks := []object{}
	for _, c := range s.Checks {
		checks = append(checks, c.object(system))
	}
	o = append(o,
		member{"checks", checks},
		member{"method", append([]string{}, s.Method...)},
		member{"missing", append([]Missing{}, s.Missing...)},
		member{"warnings", append([]string{}, s.Warnings...)},
	)
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(o)
}

// WriteJSON writes the table alone, as a list of objects.
func (t Table) WriteJSON(w io.Writer, system units.System) error {
	if err := (&Sheet{Tables: []Table{t}}).validate(); err != nil {
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(t.objects(system))
}

func (t Table) objects(system units.System) []object {
	rows := make([]object, len(t.Rows))
	for i, row := range t.Rows {
		for j, v := range row {
			rows[i] = rows[i].with(t.Columns[j].Key, v, system)
		}
	}
	return rows
}

func (c Check) object(system units.System) object {
	return object{{"name", c.Key}, {"label", c.Label}, {"bound", c.bound()}}.
		with("value", c.Value, system).
		with("limit", c.Limit, system).
		with("margin", c.margin(), system).
		with("pass", Bool(c.Passed()), system)
}

// object is a JSON object that keeps the order of the sheet.
type object []member

type member struct {
	key   string
	value any
}

func (o object) with(key string, v Value, system units.System) object {
	switch v.kind {
	case numeric:
		// Twelve digits drop the noise of unit conversion and nothing else.
		u := v.unit(system)
		n, _ := strconv.ParseFloat(strconv.FormatFloat(u.FromBase(v.number), 'g', 12, 64), 64)
		return append(o, member{key + u.Suffix(), n})
	case textual:
		return append(o, member{key, v.text})
	case boolean:
		return append(o, member{key, v.number != 0})
	}
	return o
}

// MarshalJSON refuses a repeated key, of which a reader would keep only one.
func (o object) MarshalJSON() ([]byte, error) {
	members := make([][]byte, len(o))
	for i, m := range o {
		if slices.ContainsFunc(o[:i], func(earlier member) bool { return earlier.key == m.key }) {
			return nil, fmt.Errorf("sheet: the key %s is used twice", m.key)
		}
		value, err := json.Marshal(m.value)
		if err != nil {
			return nil, err
		}
		key, _ := json.Marshal(m.key) // a string always encodes
		members[i] = fmt.Appendf(key, ":%s", value)
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), nil
}
