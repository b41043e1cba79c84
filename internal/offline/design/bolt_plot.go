package design

import (
	"fmt"

	"rigfloor/engine/units"
	"rigfloor/internal/offline/plot"
)

// Figure draws the safety factors, and the forces in the joint against its load.
func (b *BoltedJoint) Figure(system units.System) plot.Figure {
	return plot.Figure{
		Title:  fmt.Sprintf("Bolted joint: %d of %s, class %s", b.bolts.Joint.Bolts, b.bolts.Thread.Name, b.bolts.Class.Name),
		Panels: []plot.Panel{b.factorPanel(), b.forcePanel(system.Unit(units.Lbf))},
	}
}

func (b *BoltedJoint) factorPanel() plot.Panel {
	const longest = 4 // so that one large factor does not flatten the rest
	p := plot.Panel{
		Title: "Safety factors", X: fmt.Sprintf("Factor ÷ required factor (bars end at %d)", longest),
		Marks: []plot.Level{{Label: "required", At: 1}},
	}
	for _, f := range b.factors() {
		p.Bars = append(p.Bars, plot.Bar{
			Label: fmt.Sprintf("%s %.2f", f.label, f.value), Value: min(f.value/f.required, longest), Bad: f.value < f.required,
		})
	}
	return p
}

func (b *BoltedJoint) forcePanel(u units.Unit) plot.Panel {
	a := b.bolts
	count := units.Force(a.Joint.Bolts)
	in := func(f units.Force) float64 { return u.FromBase(float64(f)) }
	opens := count * a.Preload / units.Force(1-a.Joint.StiffnessFactor)
	tension, clamp := plot.Series{Label: "Bolt force"}, plot.Series{Label: "Clamping force", Dashed: true}
	for _, load := range []units.Force{max(min(b.low, 0), -count*a.Preload/units.Force(a.Joint.StiffnessFactor)), opens, 1.15 * max(opens, b.high)} {
		tension.X, tension.Y = append(tension.X, in(load)), append(tension.Y, in(a.Tension(load)))
		clamp.X, clamp.Y = append(clamp.X, in(load)), append(clamp.Y, in(a.Tension(load)-load/count))
	}
	working := plot.Series{
		Label: "Least and greatest load", Points: true,
		X: []float64{in(b.low), in(b.high)}, Y: []float64{in(b.rating.MinForce), in(b.rating.MaxForce)},
	}
	return plot.Panel{
		Title: "Forces at each bolt", X: "Load on the joint, " + u.String(), Y: "Force, " + u.String(),
		Series: []plot.Series{tension, clamp, working},
		Levels: []plot.Level{{Label: "yield", At: in(units.Force(float64(a.Class.Yield) * float64(a.Thread.StressArea)))}},
		Marks:  []plot.Level{{Label: "opens", At: in(opens)}},
	}
}
