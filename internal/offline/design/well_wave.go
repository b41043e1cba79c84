package design

import (
	"cmp"
	"fmt"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/sheet"
)

// waveStroke is a predicted card and what it shows.
type waveStroke struct {
	card rodpump.Prediction
	rodpump.Stroke
}

func predictStroke(m *rodpump.Model) (waveStroke, error) {
	card, err := m.Predict(0)
	if err != nil {
		return waveStroke{}, err
	}
	stroke, err := rodpump.Analyze(m, card.Card)
	return waveStroke{card, stroke}, err
}

// BalancedTorque returns the torque curve of a card under the counterbalance
// effect that its analysis found best, or nil if that is not known.
func BalancedTorque(m *rodpump.Model, card rodpump.Card, optimum *units.Force) []units.Torque {
	if optimum == nil {
		return nil
	}
	well := m.Well()
	well.Unit.CounterbalanceMoment, well.Unit.Air, well.Unit.CounterbalanceEffect = nil, nil, optimum
	balanced, err := rodpump.NewModel(well)
	if err != nil {
		return nil
	}
	stroke, _ := rodpump.Analyze(balanced, card) // it has been analysed once already
	return stroke.Torque
}

// wellWave sets the wave equation's figures beside Mills's.
func wellWave(s *sheet.Sheet, m *rodpump.Model, d rodpump.Design) {
	if m.Linkage() == nil {
		return
	}
	w, err := predictStroke(m)
	if err != nil {
		s.Warnings = append(s.Warnings, "there is no predicted card: "+err.Error())
		return
	}
	s.Input("damping_factor", "Damping factor", sheet.Number(cmp.Or(m.Well().DampingFactor, rodpump.DefaultDampingFactor)))
	waveResults(s, w)
	waveShares(s, m, d, w)
	s.Tables = append(s.Tables, waveCard(m, w))
	if w.MinLoad <= 0 && d.MinLoad > 0 {
		s.Warnings = append(s.Warnings, "by the wave equation, though not by Mills's method, the rods leave the carrier bar on the downstroke")
	}
	s.Method = append(s.Method,
		"Lines marked wave solve Gibbs's damped wave equation for a steady crank and a full, tight pump in a straight hole. "+
			"On the one field card tried, it put the peak load 12% and the balanced torque 22% high; Mills's were 3% and 37% low.")
}

func waveResults(s *sheet.Sheet, w waveStroke) {
	s.Result("wave_peak_load", "Wave: peak load", sheet.Quantity(w.PeakLoad, units.Lbf))
	s.Result("wave_min_load", "Wave: minimum load", sheet.Quantity(w.MinLoad, units.Lbf))
	s.Result("wave_balanced_torque", "Wave: peak torque when balanced", sheet.Known(w.OptimumPeakTorque, units.InLbf))
	s.Result("wave_peak_torque", "Wave: peak torque as fitted", sheet.Known(w.PeakTorque, units.InLbf))
	s.Result("wave_counterbalance_effect", "Wave: ideal counterbalance effect", sheet.Known(w.OptimumEffect, units.Lbf))
	s.Result("wave_counterbalance_moment", "Wave: ideal counterbalance moment", sheet.Known(w.CounterbalanceOptimum, units.InLbf))
	s.Result("wave_plunger_stroke", "Wave: plunger stroke", sheet.Quantity(w.card.PlungerStroke, units.In))
	s.Result("wave_production", "Wave: production of a full pump", sheet.Quantity(w.card.Production, units.BPD))
}

// share is a load as a percentage of its rating, by each method.
type share struct {
	name        string
	mills, wave *float64
}

func shares(m *rodpump.Model, d rodpump.Design, w waveStroke) []share {
	balanced, top := share{name: "Gearbox when balanced", mills: d.GearboxLoad}, share{name: "Top rod"}
	if rating := m.Unit().GearboxRating; rating != 0 && w.OptimumPeakTorque != nil {
		balanced.wave = new(100 * float64(*w.OptimumPeakTorque/rating))
	}
	well := m.Well()
	if l, ok := rodpump.RateRod(well.Rods[0], w.MinLoad, w.PeakLoad, well.ServiceFactor); ok && d.Rods[0] != nil {
		top.mills, top.wave = &d.Rods[0].Load, &l.Load
	}
	return []share{balanced, {"Gearbox as fitted", nil, w.GearboxLoad}, {"Structure", d.StructureLoad, w.StructureLoad}, top}
}

func waveShares(s *sheet.Sheet, m *rodpump.Model, d rodpump.Design, w waveStroke) {
	table := sheet.Table{Key: "ratings", Title: "Share of each rating", Columns: []sheet.Column{
		{Key: "part", Label: "Part"}, {Key: "mills", Label: "Mills"}, {Key: "wave", Label: "Wave equation"},
	}}
	for _, part := range shares(m, d, w) {
		if part.wave == nil {
			continue
		}
		over := *part.wave > 100
		switch {
		case part.mills != nil && over != (*part.mills > 100):
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s: the methods disagree, at %.1f%% of the rating by Mills's and %.1f%% by the wave equation; "+
				"go by the higher until a card is measured", part.name, *part.mills, *part.wave))
		case part.mills == nil && over:
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s: the wave equation gives %.1f%% of the rating%s", part.name, *part.wave, imbalance(w)))
		}
		table.Rows = append(table.Rows, []sheet.Value{sheet.Text(part.name), sheet.Known(part.mills, units.Pct), sheet.Percent(*part.wave)})
	}
	s.Tables = append(s.Tables, table)
}

func imbalance(w waveStroke) string {
	if e := w.CounterbalanceError; e != nil && (*e < -1 || *e > 1) {
		return fmt.Sprintf(", with the counterbalance %+.0f%% from its ideal; Mills's torque takes the balance as ideal", *e)
	}
	return ""
}

func waveCard(m *rodpump.Model, w waveStroke) sheet.Table {
	table := sheet.Table{Key: "predicted_card", Title: "Predicted card, with the torque as fitted", Columns: []sheet.Column{
		{Key: "crank_angle", Label: "Crank"}, {Key: "position", Label: "Position"}, {Key: "load", Label: "Load"}, {Key: "torque", Label: "Torque"},
	}}
	torque := w.Torque
	if torque == nil {
		table.Title, torque = "Predicted card, with the torque when balanced", BalancedTorque(m, w.card.Card, w.OptimumEffect)
	}
	for i, position := range w.card.Position {
		row := []sheet.Value{
			sheet.Quantity(w.Crank[i], units.Deg), sheet.Quantity(position, units.In), sheet.Quantity(w.card.Load[i], units.Lbf), {},
		}
		if torque != nil {
			row[3] = sheet.Quantity(torque[i], units.InLbf)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// ThinCard keeps every twentieth degree of a well's predicted card, for a sheet that is to be read.
func ThinCard(s *sheet.Sheet) {
	for i, table := range s.Tables {
		if table.Key != "predicted_card" {
			continue
		}
		s.Tables[i].Rows = nil
		for row := 0; row < len(table.Rows); row += len(table.Rows) / 18 {
			s.Tables[i].Rows = append(s.Tables[i].Rows, table.Rows[row])
		}
	}
}
