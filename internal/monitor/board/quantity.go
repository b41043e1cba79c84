package board

import (
	"math"
	"strings"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/text/numeral"
)

// Quantity writes a value in base units for an operator: "30,730 ft-lbf".
func Quantity(base float64, u units.Unit) string {
	v := u.FromBase(base)
	if u == units.Pct {
		return numeral.Grouped(numeral.Rounded(v, 1)) + "%"
	}
	decimals := 0
	if size := math.Abs(v); size < 1000 && size > 1e-9 {
		decimals = 3 - int(math.Floor(math.Log10(size))) // four figures
	}
	return strings.TrimSpace(numeral.Grouped(numeral.Rounded(v, decimals)) + " " + u.String())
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
