package record

import (
	"math"
	"strings"
	"time"

	"rigfloor/engine/units"
)

// NumberField is a declared number.
type NumberField struct{ *Spec }

// Add adds a value in base units. NaN is left out.
func (f NumberField) Add(d Draft, base float64) {
	d.AddNumber(f.Key(d.Units), d.Units.Unit(f.Unit).FromBase(base))
}

// Of returns a record's value in a system's unit, whichever it was stored in, or else NaN.
func (f NumberField) Of(r *Record, system units.System) float64 {
	for _, stored := range systems {
		if v, ok := r.Field(f.Key(stored)); ok {
			return f.convert(v.Number, stored, system)
		}
	}
	return math.NaN()
}

// ColumnOf is Of for a column of the record's curve. It is nil if there is none.
func (f NumberField) ColumnOf(r *Record, system units.System) (values []float64) {
	if r.Curve == nil {
		return nil
	}
	for _, c := range r.Curve.Columns {
		for _, stored := range systems {
			if c.Key == f.Key(stored) {
				for _, v := range c.Values {
					values = append(values, f.convert(v, stored, system))
				}
				return values
			}
		}
	}
	return nil
}

func (f NumberField) convert(v float64, from, to units.System) float64 {
	if from.Unit(f.Unit) == to.Unit(f.Unit) {
		return v
	}
	return to.Unit(f.Unit).FromBase(from.Unit(f.Unit).ToBase(v))
}

// Known returns a figure for Add, or NaN if it is not known.
func Known[T ~float64](v *T) float64 {
	if v == nil {
		return math.NaN()
	}
	return float64(*v)
}

// Single rounds a dense series to 24 bits. No sensor is finer, and the store
// packs it in half the space.
func Single(v float64) float64 { return float64(float32(v)) }

// AddCurve gives the record the curve that l declares, as yet without columns.
func (l *Layout) AddCurve(d Draft, offsets []time.Duration) {
	d.Curve = &Curve{Key: l.Title, Offsets: offsets}
}

// AddColumn adds values in base units, if there are any, to the record's curve.
func AddColumn[T ~float64](d Draft, f NumberField, base []T, round func(float64) float64) {
	if len(base) == 0 {
		return
	}
	unit, values := d.Units.Unit(f.Unit), make([]float64, len(base))
	for i, v := range base {
		values[i] = round(unit.FromBase(float64(v)))
	}
	d.Curve.Columns = append(d.Curve.Columns, Column{Key: f.Key(d.Units), Values: values})
}

// Family is a declared number that each of several parts has.
type Family struct{ *Spec }

// Member returns the field of one part.
func (f Family) Member(part string) NumberField {
	s := *f.Spec
	s.Name, s.Members = strings.Replace(s.Name, "{}", part, 1), ""
	return NumberField{s.keyed()}
}

// TextField is a declared text.
type TextField struct{ *Spec }

// In states the format of the text, such as uuid.
func (f TextField) In(format string) TextField {
	f.Format = format
	return f
}

// Add adds a text.
func (f TextField) Add(d Draft, text string) { d.AddText(f.Name, text) }

// AddIfAny is Add, but leaves an empty text out.
func (f TextField) AddIfAny(d Draft, text string) {
	if text != "" {
		f.Add(d, text)
	}
}

// Of returns a record's text, which is empty if it has none.
func (f TextField) Of(r *Record) string {
	v, _ := r.Field(f.Name)
	return v.Text
}

// FlagField is a declared field that is true or false.
type FlagField struct{ *Spec }

// Add adds a value.
func (f FlagField) Add(d Draft, v bool) { d.AddFlag(f.Name, v) }

// Of returns a record's value, which is false if it has none.
func (f FlagField) Of(r *Record) bool {
	v, _ := r.Field(f.Name)
	return v.Number != 0
}
