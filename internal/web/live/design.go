package live

import (
	"errors"
	"slices"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

// ErrNoWell means that the site has no well of that name.
var ErrNoWell = errors.New("there is no such well")

// Design returns what a well's cards are held against: its ratings, and the
// card predicted at the speed of its last stroke, or else at its design's.
// What the well file does not allow is left out.
func (t *Table) Design(now time.Time, name string) (*record.Record, error) {
	site := t.Site()
	i := slices.IndexFunc(site.Wells, func(w config.Well) bool { return w.Name == name })
	if i < 0 {
		return nil, ErrNoWell
	}
	r := &record.Record{Kind: record.Card, Name: name, Time: now}
	if site.Wells[i].Design == nil {
		return r, nil
	}
	model, err := rodpump.NewModel(*site.Wells[i].Design)
	if err != nil {
		return nil, err
	}
	if u := model.Unit(); u != nil {
		addRating(r, "gearbox_rating", site.Units.Unit(units.InLbf), float64(u.GearboxRating))
		addRating(r, "structure_rating", site.Units.Unit(units.Lbf), float64(u.StructureRating))
	}
	var speed record.Field
	if last := t.WithLatest(name, record.Stroke, nil); len(last) > 0 {
		speed, _ = last[0].Field("spm")
	}
	if p, err := model.Predict(units.Speed(speed.Number)); err != nil {
		r.AddText("warning", err.Error())
	} else {
		r.AddNumber("spm", time.Minute.Seconds()/p.Period.Seconds())
		r.Curve = points(p.Card, site.Units)
	}
	return r, nil
}

func addRating(r *record.Record, name string, u units.Unit, base float64) {
	if base > 0 {
		r.AddNumber(name+u.Suffix(), u.FromBase(base))
	}
}

func points(c rodpump.Card, system units.System) *record.Curve {
	curve := &record.Curve{Key: "points", Columns: []record.Column{
		column("position", system.Unit(units.In), c.Position), column("load", system.Unit(units.Lbf), c.Load),
	}}
	for i := range c.Load {
		curve.Offsets = append(curve.Offsets, c.Period*time.Duration(i)/time.Duration(len(c.Load)))
	}
	return curve
}

func column[T ~float64](name string, u units.Unit, base []T) record.Column {
	c := record.Column{Key: name + u.Suffix()}
	for _, v := range base {
		c.Values = append(c.Values, u.FromBase(float64(v)))
	}
	return c
}
