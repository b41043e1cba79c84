package well

import (
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/record"
)

// The ratings in the reply of design, which is otherwise made of a stroke's and a card's fields.
var (
	designed        = &record.Layout{Kind: record.Card}
	gearboxRating   = designed.Quantity("gearbox_rating", units.InLbf, "The gearbox's rating.")
	structureRating = designed.Quantity("structure_rating", units.Lbf, "The structure's rating.")
)

// design returns what the well's cards are held against: its ratings, and the
// card predicted at the speed of its last stroke, or else at its design's.
// What the well file does not allow is left out.
func (w *watcher) design(now time.Time) monitor.Reply {
	r := record.Draft{Record: &record.Record{Kind: record.Card, Name: w.Name, Time: now}, Units: w.Units}
	if w.model == nil {
		return r.MarshalJSON
	}
	well, speed := *w.filed, w.lastSpeed
	return func() ([]byte, error) {
		model, err := rodpump.NewModel(well) // the watcher's own stays with its goroutine
		if err != nil {
			return nil, err
		}
		if u := model.Unit(); u != nil && u.GearboxRating > 0 {
			gearboxRating.Add(r, float64(u.GearboxRating))
		}
		if u := model.Unit(); u != nil && u.StructureRating > 0 {
			structureRating.Add(r, float64(u.StructureRating))
		}
		if p, err := model.Predict(speed); err != nil {
			strokerecord.Warning.Say(r, phrase.Raw(err.Error()))
		} else {
			strokerecord.Speed.Add(r, time.Minute.Seconds()/p.Period.Seconds())
			strokerecord.AddPoints(r, p.Card, func(v float64) float64 { return v })
		}
		return r.MarshalJSON()
	}
}
