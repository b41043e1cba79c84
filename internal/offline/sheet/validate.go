package sheet

import (
	"fmt"
	"math"
	"slices"

	"rigfloor/engine/units"
)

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
