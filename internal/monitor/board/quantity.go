package board

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/text/numeral"
)

// Quantity writes a value in base units for an operator: "30,730 ft-lbf".
func Quantity(base float64, u units.Unit) string { return withUnit(figure(base, u, 0), u) }

// maxExtraDigits takes four figures to all that a float64 has.
const maxExtraDigits = 13

// apart writes a value and its limit, with as many digits as it takes to show
// which is the greater. With bySize, the value's sign does not count.
func apart(value, limit float64, u units.Unit, bySize bool) (valueText, limitText string) {
	order := func(v, l float64) int {
		if bySize {
			v = math.Abs(v)
		}
		return cmp.Compare(v, l)
	}
	for extra := 0; ; extra++ {
		valueText, limitText = figure(value, u, extra), figure(limit, u, extra)
		v, _ := strconv.ParseFloat(valueText, 64) // figure wrote them
		l, _ := strconv.ParseFloat(limitText, 64)
		if order(v, l) == order(u.FromBase(value), u.FromBase(limit)) || extra == maxExtraDigits {
			return withUnit(valueText, u), withUnit(limitText, u)
		}
	}
}

// figure rounds a value to four figures, or a percentage to one decimal, and some digits more.
func figure(base float64, u units.Unit, extra int) string {
	v, decimals := u.FromBase(base), 0
	if size := math.Abs(v); u == units.Pct {
		decimals = 1
	} else if size < 1000 && size > 1e-9 {
		decimals = 3 - int(math.Floor(math.Log10(size)))
	}
	return numeral.Rounded(v, decimals+extra)
}

func withUnit(figure string, u units.Unit) string {
	if u == units.Pct {
		return numeral.Grouped(figure) + "%"
	}
	return strings.TrimSpace(numeral.Grouped(figure) + " " + u.String())
}

// Span writes a time for an operator, to the second: "12h", "1h30m".
func Span(d time.Duration) string {
	s := d.Round(time.Second).String()
	if strings.HasSuffix(s, "m0s") {
		s = strings.TrimSuffix(s, "0s")
	}
	if strings.HasSuffix(s, "h0m") {
		s = strings.TrimSuffix(s, "0m")
	}
	return s
}
