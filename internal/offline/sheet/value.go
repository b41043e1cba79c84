package sheet

import (
	"math"
	"strings"

	"rigfloor/engine/units"
	"rigfloor/internal/text/numeral"
)

type kind uint8

const (
	absent kind = iota
	numeric
	textual
	boolean
)

// Value is a quantity, a number, a text or a yes or no. The zero Value is
// absent: a dash in text, and left out of JSON.
type Value struct {
	kind             kind
	number           float64
	oilfield, metric units.Unit
	text             string
}

// Quantity is q, a value of one of the types in package units, shown in the
// given oilfield unit or its metric counterpart.
func Quantity[Q ~float64](q Q, oilfield units.Unit) Value {
	return QuantityIn(q, oilfield, units.Metric.Unit(oilfield))
}

// QuantityIn is Quantity with the metric unit chosen too, such as N·m for a bolt.
func QuantityIn[Q ~float64](q Q, oilfield, metric units.Unit) Value {
	return Value{kind: numeric, number: float64(q), oilfield: oilfield, metric: metric}
}

// Known is Quantity, or absent for nil.
func Known[Q ~float64](q *Q, oilfield units.Unit) Value {
	if q == nil {
		return Value{}
	}
	return Quantity(*q, oilfield)
}

// Stated is Quantity, or absent for the zero of a figure that was not given.
func Stated[Q ~float64](q Q, oilfield units.Unit) Value {
	if q == 0 {
		return Value{}
	}
	return Quantity(q, oilfield)
}

// Number is a ratio, a factor or a count.
func Number[N ~float64 | ~int](n N) Value { return Quantity(float64(n), units.None) }

// Percent is a share on a scale where the whole is 100.
func Percent(p float64) Value { return Quantity(p, units.Pct) }

// Text is a name or a choice.
func Text(s string) Value { return Value{kind: textual, text: s} }

// TextIfAny is Text, or absent for an empty one.
func TextIfAny(s string) Value {
	if s == "" {
		return Value{}
	}
	return Text(s)
}

// Bool is "yes" or "no" in text, and true or false in JSON.
func Bool(b bool) Value {
	if b {
		return Value{kind: boolean, number: 1, text: "yes"}
	}
	return Value{kind: boolean, text: "no"}
}

// Format returns the value with its unit, for use in a sentence.
func (v Value) Format(system units.System) string {
	return strings.TrimSpace(v.figure(system) + " " + v.unit(system).String())
}

func (v Value) unit(system units.System) units.Unit {
	if system == units.Metric {
		return v.metric
	}
	return v.oilfield
}

// figure returns the value as text, without its unit.
func (v Value) figure(system units.System) string {
	switch v.kind {
	case absent:
		return "-"
	case textual, boolean:
		return v.text
	}
	u := v.unit(system)
	n := u.FromBase(v.number)
	digits := numeral.Fixed(n, decimals(n, u))
	if strings.Contains(digits, ".") {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	if system == units.Metric { // whose readers may take a comma for a decimal mark
		return digits
	}
	return numeral.Grouped(digits)
}

// decimals keeps four significant digits, or five in inches, where 2.8125 is a size.
func decimals(n float64, u units.Unit) int {
	const most = 6
	switch {
	case n == 0:
		return 0
	case u == units.Pct:
		return 1
	}
	significant := 4
	if u == units.In {
		significant = 5
	}
	return min(max(significant-1-int(math.Floor(math.Log10(math.Abs(n)))), 0), most)
}
