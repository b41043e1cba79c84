package sheet

import "math"

// Check holds a value against a limit. A failed check is a result, not an error.
type Check struct {
	Key, Label   string
	Value, Limit Value
	Minimum      bool // the limit is a floor, not a ceiling
}

// Passed reports whether the value is on the safe side of the limit, or on it.
func (c Check) Passed() bool { return c.room() >= 0 }

// room is the distance to the limit, negative once past it.
func (c Check) room() float64 {
	if c.Minimum {
		return c.Value.number - c.Limit.number
	}
	return c.Limit.number - c.Value.number
}

// margin is the room as a percentage of the limit. A limit of zero has none.
func (c Check) margin() Value {
	if c.Limit.number == 0 {
		return Value{}
	}
	return Percent(100 * c.room() / math.Abs(c.Limit.number))
}

func (c Check) bound() string {
	if c.Minimum {
		return "at least"
	}
	return "at most"
}
