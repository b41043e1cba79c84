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
	f.Panels = append(f.Panels, cardPanel(m.Unit(), d, w, system))
	if w.OptimumEffect != nil {
		f.Panels = append(f.Panels, torquePanel(m, d, w, system.Unit(units.InLbf)))
	}
	if p := sharesPanel(m, d, w); len(p.Bars) > 0 {
		f.Panels = append(f.Panels, p)
	}
	return f, nil
}

func figuresIn[Q ~float64](u units.Unit, values ...Q) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = u.FromBase(float64(v))
	}
	return out
}

func cardPanel(u *rodpump.Unit, d rodpump.Design, w waveStroke, system units.System) plot.Panel {
	length, force := system.Unit(units.In), system.Unit(units.Lbf)
	p := plot.Panel{
		Title: "Surface card", X: fmt.Sprintf("Position (%v)", length), Y: fmt.Sprintf("Load (%v)", force),
		Series: []plot.Series{
			{Label: "Wave equation", X: figuresIn(length, w.card.Position...), Y: figuresIn(force, w.card.Load...), Closed: true},
			{
				Label: "Mills's peak and minimum", Closed: true, Dashed: true,
				X: figuresIn(length, 0, d.Stroke, d.Stroke, 0), Y: figuresIn(force, d.PeakLoad, d.PeakLoad, d.MinLoad, d.MinLoad),
			},
		},
	}
	if u.StructureRating != 0 {
		p.Levels = []plot.Level{{Label: "Structure rating", At: force.FromBase(float64(u.StructureRating))}}
	}
	return p
}

func torquePanel(m *rodpump.Model, d rodpump.Design, w waveStroke, unit units.Unit) plot.Panel {
	p := plot.Panel{Title: "Gearbox torque", X: "Crank travel from the bottom of the stroke (deg)", Y: fmt.Sprintf("Torque (%v)", unit)}
	travel := make([]float64, len(w.Crank))
	for i := range travel {
		travel[i] = 360 * float64(i) / float64(len(travel))
	}
	if balanced := w.balancedTorques(m); balanced != nil {
		p.Series = append(p.Series, plot.Series{Label: "Wave equation, balanced", X: travel, Y: figuresIn(unit, balanced...)})
	}
	if t := d.PeakTorque; t != nil {
		p.Series = append(p.Series, plot.Series{Label: "Mills's peak, balanced", X: []float64{0, 360}, Y: figuresIn(unit, *t, *t), Dashed: true})
	}
	if w.Torque != nil && imbalance(w) != "" { // or it would only hide the balanced curve
		p.Series = append(p.Series, plot.Series{Label: "Wave equation, as fitted", X: travel, Y: figuresIn(unit, w.Torque...)})
	}
	if rating := m.Unit().GearboxRating; rating != 0 {
		p.Levels = []plot.Level{{Label: "Gearbox rating", At: unit.FromBase(float64(rating))}}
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
