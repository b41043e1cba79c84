package cardreport

import (
	"fmt"
	"math"
	"slices"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/plot"
)

// Figure draws the latest stroke's surface card, pump card and torque curve, as far as they are known.
func (r *Report) Figure() plot.Figure {
	s := r.latest()
	f := plot.Figure{Title: fmt.Sprintf("%s: %s, at %.3g spm", r.title(), s.diagnosis(), s.Analysis.Speed)}
	f.Panels = append(f.Panels, r.surfacePanel(s))
	if pump := s.Analysis.Pump; pump != nil {
		title := "Pump card"
		if pump.Fillage != nil {
			title += fmt.Sprintf(", fillage %.0f%%", *pump.Fillage)
		}
		f.Panels = append(f.Panels, r.cardPanel(title, r.loop("From the wave equation", pump.Position, pump.Load)))
	}
	if s.Analysis.OptimumEffect != nil {
		f.Panels = append(f.Panels, r.torquePanel(s))
	}
	return f
}

func (r *Report) cardPanel(title string, card plot.Series) plot.Panel {
	return plot.Panel{
		Title: title, Series: []plot.Series{card},
		X: fmt.Sprintf("Position (%v)", r.well.Units.Unit(units.In)), Y: fmt.Sprintf("Load (%v)", r.well.Units.Unit(units.Lbf)),
	}
}

// loop measures from the bottom of the stroke, since a sensor's zero may be anywhere.
func (r *Report) loop(label string, position []units.Length, load []units.Force) plot.Series {
	x := figures(r.well.Units.Unit(units.In), position)
	bottom := slices.Min(x)
	for i := range x {
		x[i] -= bottom
	}
	return plot.Series{Label: label, X: x, Y: figures(r.well.Units.Unit(units.Lbf), load), Closed: true}
}

func (r *Report) surfacePanel(s stroke) plot.Panel {
	p := r.cardPanel("Surface card", r.loop("Measured", s.Stroke.Card.Position, s.Stroke.Card.Load))
	if predicted, err := r.well.Model.Predict(s.Analysis.Speed); err == nil {
		series := r.loop("Predicted for a full pump", predicted.Position, predicted.Load)
		series.Dashed = true
		p.Series = append(p.Series, series)
	}
	if u := r.well.Model.Unit(); u != nil && u.StructureRating != 0 {
		p.Levels = []plot.Level{{Label: "Structure rating", At: r.well.Units.Unit(units.Lbf).FromBase(float64(u.StructureRating))}}
	}
	return p
}

func (r *Report) torquePanel(s stroke) plot.Panel {
	unit := r.well.Units.Unit(units.InLbf)
	p := plot.Panel{Title: "Gearbox torque", X: "Crank travel from the bottom of the stroke (deg)", Y: fmt.Sprintf("Torque (%v)", unit)}
	bottom, _ := r.well.Model.Linkage().Upstroke()
	travel := make([]float64, len(s.Analysis.Crank))
	for i, crank := range s.Analysis.Crank {
		travel[i] = math.Mod(float64((crank-bottom)/units.Degree)+720, 360)
	}
	add := func(label string, torque []units.Torque, dashed bool) {
		if torque != nil {
			x, y := sortedByX(travel, figures(unit, torque))
			p.Series = append(p.Series, plot.Series{Label: label, X: x, Y: y, Dashed: dashed})
		}
	}
	add("As fitted", s.Analysis.Torque, false)
	add("When balanced", r.balancedTorque(s), true)
	if rating := r.well.Model.Unit().GearboxRating; rating != 0 {
		p.Levels = []plot.Level{{Label: "Gearbox rating", At: unit.FromBase(float64(rating))}}
	}
	return p
}

func (r *Report) balancedTorque(s stroke) []units.Torque {
	well := r.well.Model.Well()
	well.Unit.CounterbalanceMoment, well.Unit.Air, well.Unit.CounterbalanceEffect = nil, nil, s.Analysis.OptimumEffect
	balanced, err := rodpump.NewModel(well)
	if err != nil {
		return nil
	}
	a, _ := rodpump.Analyze(balanced, s.Stroke.Card) // it has been analysed once already
	return a.Torque
}

func sortedByX(x, y []float64) (sortedX, sortedY []float64) {
	points := make([][2]float64, len(x))
	for i := range points {
		points[i] = [2]float64{x[i], y[i]}
	}
	slices.SortFunc(points, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	for _, p := range points {
		sortedX, sortedY = append(sortedX, p[0]), append(sortedY, p[1])
	}
	return sortedX, sortedY
}
