package cardreport

import (
	"fmt"
	"math"
	"slices"

	"rigfloor/engine/units"
	"rigfloor/internal/offline/design"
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
		f.Panels = append(f.Panels, design.CardPanel(title, nil, r.well.Units, r.loop("From the wave equation", pump.Position, pump.Load)))
	}
	if s.Analysis.OptimumEffect != nil {
		f.Panels = append(f.Panels, r.torquePanel(s))
	}
	return f
}

// loop measures from the bottom of the stroke, since a sensor's zero may be anywhere.
func (r *Report) loop(label string, position []units.Length, load []units.Force) plot.Series {
	x := plot.In(r.well.Units.Unit(units.In), position...)
	bottom := slices.Min(x)
	for i := range x {
		x[i] -= bottom
	}
	return plot.Series{Label: label, X: x, Y: plot.In(r.well.Units.Unit(units.Lbf), load...), Closed: true}
}

func (r *Report) surfacePanel(s stroke) plot.Panel {
	p := design.CardPanel("Surface card", r.well.Model.Unit(), r.well.Units, r.loop("Measured", s.Stroke.Card.Position, s.Stroke.Card.Load))
	if predicted, err := r.well.Model.Predict(s.Analysis.Speed); err == nil {
		series := r.loop("Predicted for a full pump", predicted.Position, predicted.Load)
		series.Dashed = true
		p.Series = append(p.Series, series)
	}
	return p
}

func (r *Report) torquePanel(s stroke) plot.Panel {
	unit := r.well.Units.Unit(units.InLbf)
	p := design.TorquePanel(r.well.Model.Unit(), unit)
	bottom, _ := r.well.Model.Linkage().Upstroke()
	travel := make([]float64, len(s.Analysis.Crank))
	for i, crank := range s.Analysis.Crank {
		travel[i] = math.Mod(float64((crank-bottom)/units.Degree)+720, 360)
	}
	add := func(label string, torque []units.Torque, dashed bool) {
		if torque != nil {
			x, y := sortedByX(travel, plot.In(unit, torque...))
			p.Series = append(p.Series, plot.Series{Label: label, X: x, Y: y, Dashed: dashed})
		}
	}
	add("As fitted", s.Analysis.Torque, false)
	add("When balanced", design.BalancedTorque(r.well.Model, s.Stroke.Card, s.Analysis.OptimumEffect), true)
	return p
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
