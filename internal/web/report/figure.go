package report

import (
	"math"
	"strings"

	"rigfloor/engine/units"
	"rigfloor/internal/record"
	"rigfloor/internal/text/numeral"
)

// figure is a number in the report's units. NaN is not known.
type figure struct {
	value float64
	unit  units.Unit
}

func (f figure) Known() bool { return !math.IsNaN(f.value) && !math.IsInf(f.value, 0) }

// Bare writes the number for a page, without its unit.
func (f figure) Bare() string {
	if !f.Known() {
		return "–"
	}
	places := 1
	switch f.unit {
	case units.Lbf, units.FtLbf, units.InLbf:
		places = 0
	case units.KNm:
		places = 2
	}
	return numeral.Grouped(numeral.Fixed(f.value, places))
}

func (f figure) String() string {
	if !f.Known() || f.unit == units.None {
		return f.Bare()
	}
	return f.Bare() + "\u00a0" + f.unit.String()
}

// read gives a field in the report's units, whichever it was stored in.
func (j *job) read(r *record.Record, f record.NumberField) figure {
	return figure{f.Of(r, j.system), j.system.Unit(f.Unit)}
}

func words(key string) string { return strings.ReplaceAll(key, "_", " ") }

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
