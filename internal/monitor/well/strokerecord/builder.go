package strokerecord

import (
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/record"
)

// builder fills a record in the site's units. Its callers name each
// quantity's oilfield unit, and give values in base units.
type builder struct {
	*record.Record
	system units.System
}

func (w Well) record(kind record.Kind, t time.Time) builder {
	return builder{&record.Record{Kind: kind, Name: w.Name, Time: t, ID: record.NewID()}, w.Units}
}

// add leaves out a figure that is nil.
func add[T ~float64](b builder, name string, oilfield units.Unit, v *T) {
	if v != nil {
		u := b.system.Unit(oilfield)
		b.AddNumber(name+u.Suffix(), u.FromBase(float64(*v)))
	}
}

// addColumn rounds to 24 bits. No sensor is finer, and the store packs it in half the space.
func addColumn[T ~float64](b builder, name string, oilfield units.Unit, base []T) {
	addRounded(b, name, oilfield, base, func(v float64) float64 { return float64(float32(v)) })
}

func addRounded[T ~float64](b builder, name string, oilfield units.Unit, base []T, round func(float64) float64) {
	if len(base) == 0 {
		return
	}
	u := b.system.Unit(oilfield)
	values := make([]float64, len(base))
	for i, v := range base {
		values[i] = round(u.FromBase(float64(v)))
	}
	b.Curve.Columns = append(b.Curve.Columns, record.Column{Key: name + u.Suffix(), Values: values})
}
