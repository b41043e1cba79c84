package report

import (
	"math"

	"rigfloor/engine/units"
	"rigfloor/internal/record"
	"rigfloor/internal/text/numeral"
)

// figure is a number in the report's units. NaN is not known.
type figure struct {
	value  float64
	unit   units.Unit
	places int // decimals, where more are needed than suit the unit
}

func (f figure) Known() bool { return !math.IsNaN(f.value) && !math.IsInf(f.value, 0) }

// Bare writes the number for a page, without its unit.
func (f figure) Bare() string {
	if !f.Known() {
		return "–"
	}
	return numeral.Grouped(numeral.Fixed(f.value, f.decimals()))
}

func (f figure) decimals() int {
	switch f.unit {
	case units.Lbf, units.FtLbf, units.InLbf:
		return f.places
	case units.KNm:
		return max(2, f.places)
	}
	return max(1, f.places)
}

func (f figure) String() string {
	if !f.Known() || f.unit == units.None {
		return f.Bare()
	}
	return f.Bare() + "\u00a0" + f.unit.String()
}

// read gives a field in the report's units, whichever it was stored in.
func (j *job) read(r *record.Record, f record.NumberField) figure {
	return figure{value: f.Of(r, j.system), unit: j.system.Unit(f.Unit)}
}

// spread is the least, mean and most of the values that are known.
type spread struct{ least, most, sum, weight float64 }

func (s *spread) add(v, weight float64) {
	if math.IsNaN(v) {
		return
	}
	if s.weight == 0 {
		s.least, s.most = v, v
	}
	s.least, s.most, s.sum, s.weight = min(s.least, v), max(s.most, v), s.sum+v*weight, s.weight+weight
}

func (s spread) values() (least, mean, most float64) {
	if s.weight == 0 {
		return math.NaN(), math.NaN(), math.NaN()
	}
	return s.least, s.sum / s.weight, s.most
}
