package design

import (
	"fmt"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/plot"
)

// WellPlot draws the predicted card, the torque curve and each load's share of its rating.
func WellPlot(well rodpump.Well, system units.System) (plot.Figure, error) {
	m, err := rodpump.NewModel(well)
	if err != nil {
		return plot.Figure{}, err
	}
	w, err := predictStroke(m)
	if err != nil {
		return plot.Figure{}, err
	}
	d, err := m.Design(0, 0)
	if err != nil {
		return plot.Figure{}, err
	}
	f := plot.Figure{Title: fmt.Sprintf("Rod-pumped well at %.3g spm", float64(d.Speed))}
	if model := m.Unit().Model; model != "" {
		f.Title += ", " + model
	}
	f.Panels = append(f.Panels, predictedCards(m.Unit(), d, w, system))
	if w.OptimumEffect != nil {
		f.Panels = append(f.Panels, predictedTorques(m, d, w, system.Unit(units.InLbf)))
	}
	if p := sharesPanel(m, d, w); len(p.Bars) > 0 {
		f.Panels = append(f.Panels, p)
	}
	return f, nil
}

// CardPanel draws loads against positions, under the structure's rating unless u is nil.
func CardPanel(title string, u *rodpump.Unit, system units.System, cards ...plot.Series) plot.Panel {
	force := system.Unit(units.Lbf)
	p := plot.Panel{Title: title, X: fmt.Sprintf("Position (%v)", system.Unit(units.In)), Y: fmt.Sprintf("Load (%v)", force), Series: cards}
	if u != nil && u.StructureRating != 0 {
		p.Levels = []plot.Level{{Label: "Structure rating", At: force.FromBase(float64(u.StructureRating))}}
	}
	return p
}

// TorquePanel is the axes for torque curves, with the gearbox's rating.
func TorquePanel(u *rodpump.Unit, unit units.Unit) plot.Panel {
	p := plot.Panel{Title: "Gearbox torque", X: "Crank travel from the bottom of the stroke (deg)", Y: fmt.Sprintf("Torque (%v)", unit)}
	if u.GearboxRating != 0 {
		p.Levels = []plot.Level{{Label: "Gearbox rating", At: unit.FromBase(float64(u.GearboxRating))}}
	}
	return p
}

func predictedCards(u *rodpump.Unit, d rodpump.Design, w waveStroke, system units.System) plot.Panel {
	length, force := system.Unit(units.In), system.Unit(units.Lbf)
	wave := plot.Series{Label: "Wave equation", X: plot.In(length, w.card.Position...), Y: plot.In(force, w.card.Load...), Closed: true}
	mills := plot.Series{
		Label: "Mills's peak and minimum", Closed: true, Dashed: true,
		X: plot.In(length, 0, d.Stroke, d.Stroke, 0), Y: plot.In(force, d.PeakLoad, d.PeakLoad, d.MinLoad, d.MinLoad),
	}
	return CardPanel("Surface card", u, system, wave, mills)
}

func predictedTorques(m *rodpump.Model, d rodpump.Design, w waveStroke, unit units.Unit) plot.Panel {
	p := TorquePanel(m.Unit(), unit)
	travel := make([]float64, len(w.Crank))
	for i := range travel {
		travel[i] = 360 * float64(i) / float64(len(travel))
	}
	if balanced := BalancedTorque(m, w.card.Card, w.OptimumEffect); balanced != nil {
		p.Series = append(p.Series, plot.Series{Label: "Wave equation, balanced", X: travel, Y: plot.In(unit, balanced...)})
	}
	if t := d.PeakTorque; t != nil {
		p.Series = append(p.Series, plot.Series{Label: "Mills's peak, balanced", X: []float64{0, 360}, Y: plot.In(unit, *t, *t), Dashed: true})
	}
	if w.Torque != nil && imbalance(w) != "" { // or it would only hide the balanced curve
		p.Series = append(p.Series, plot.Series{Label: "Wave equation, as fitted", X: travel, Y: plot.In(unit, w.Torque...)})
	}
	return p
}

func sharesPanel(m *rodpump.Model, d rodpump.Design, w waveStroke) plot.Panel {
	p := plot.Panel{Title: "Loads against ratings", X: "Share of the rating (%)", Marks: []plot.Level{{Label: "Rating", At: 100}}}
	add := func(label string, percent *float64) {
		if percent != nil {
			p.Bars = append(p.Bars, plot.Bar{Label: label, Value: *percent, Bad: *percent > 100})
		}
	}
	for _, part := range shares(m, d, w) {
		add(part.name+", Mills", part.mills)
		add(part.name+", wave", part.wave)
	}
	for i, l := range d.Rods[1:] {
		if l != nil {
			add(fmt.Sprintf("Rod section %d, Mills", i+2), &l.Load)
		}
	}
	return p
}
