package config

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"rigfloor/engine/units"
)

// Sizes bound a number other than zero, whatever its sign, so that no
// conversion, product or quotient of settings can reach infinity.
type Sizes struct{ least, most float64 }

// The bounds, all far from real use. They hold in the dimension's usual oilfield unit.
var (
	// Ordinary is for whatever goes into a calculation.
	Ordinary = Sizes{1e-18, 1e12}
	// Reading is for what stands beside a register's value, as an offset does. It spans 64 bits.
	Reading = Sizes{1e-45, 1e20}
	// factor takes a register to a value, so it may undo 64 bits.
	factor = Sizes{1e-24, 1e12}
	// compared is for limits, which are only held against readings. It spans a float32.
	compared = Sizes{1e-45, 1e39}
	// bitPattern is for numbers that only stand for a register's bits.
	bitPattern = Sizes{1e-100, 1e100}
)

// The times that are multiplied, and so could pass the 292 years of a time.Duration.
var (
	Timeout  = Positive(Duration).Where(func(d time.Duration) bool { return d <= Day }, "a day or less")
	Interval = Duration.Where(func(d time.Duration) bool { return d <= 366*Day }, "366 days or less")
)

// Check refuses a value, in its dimension's base unit, that is out of bounds.
func (b Sizes) Check(base float64, d units.Dimension) error {
	u := usualUnits[d]
	return b.check(u.FromBase(base), u)
}

var usualUnits = map[units.Dimension]units.Unit{
	units.OfLength: units.In, units.OfArea: units.In2, units.OfForce: units.Lbf, units.OfTorque: units.FtLbf, units.OfPressure: units.PSI,
	units.OfAngle: units.Deg, units.OfSpeed: units.RPM, units.OfLinearWeight: units.LbPerFt, units.OfPower: units.HP,
	units.OfFlow: units.BPD, units.OfPercent: units.Pct, units.OfVolume: units.In3, units.OfVelocity: units.FtPerMin,
}

func (b Sizes) check(x float64, u units.Unit) error {
	const slack = 1 + 1e-9 // for a bound that is written in full, and then converted
	bound := func(v float64) string {
		return strings.TrimSpace(strings.Replace(strconv.FormatFloat(v, 'g', -1, 64), "+", "", 1) + " " + u.String())
	}
	switch size := math.Abs(x); {
	case !(size/slack <= b.most):
		return fmt.Errorf("the number is too large; check its exponent and unit, and keep its size to %s or less", bound(b.most))
	case size != 0 && size*slack < b.least:
		return fmt.Errorf("the number is too near zero; check its exponent and unit, and keep its size to %s or more", bound(b.least))
	}
	return nil
}

// Parse reads a number with its unit into the dimension's base unit.
func (b Sizes) Parse(s string, d units.Dimension) (float64, error) {
	x, err := units.Parse(s, d)
	if err == nil {
		return x, b.Check(unflushed(x, s), d)
	}
	if strings.HasSuffix(err.Error(), "too large") { // even for a float64
		err = b.Check(math.Inf(1), d)
	}
	return 0, err
}

var notZero = regexp.MustCompile(`^[-+0.,]*[1-9]`)

// unflushed tells a zero from a number that is too small for a float64.
func unflushed(x float64, written string) float64 {
	if x == 0 && notZero.MatchString(written) {
		return 1e-300
	}
	return x
}

func sized[T ~float64](b Sizes, d units.Dimension, example string) Kind[T] {
	return Kind[T]{Form: example, Parse: func(s string) (T, error) {
		x, err := b.Parse(s, d)
		return T(x), err
	}}
}

func percent(b Sizes) Kind[float64] {
	return Kind[float64]{Form: "a percentage such as 10%", Parse: func(s string) (float64, error) {
		return b.Parse(strings.TrimSuffix(s, "%")+"%", units.OfPercent)
	}}
}

// inUnit reads a value into u. A bare number is in u already.
func inUnit(b Sizes, u units.Unit) Kind[float64] {
	return Kind[float64]{Form: ownForm, Parse: func(s string) (float64, error) {
		x, err := units.ParseNumber(s)
		if err != nil {
			if u == units.None || strings.Trim(s, "0123456789.,+-eE ") == "" {
				return b.Parse(s, units.Dimensionless)
			}
			if x, err = units.Parse(s, u.Dimension()); err != nil {
				return b.Parse(s, u.Dimension())
			}
			x = u.FromBase(x)
		}
		return x, b.check(unflushed(x, s), u)
	}}
}
