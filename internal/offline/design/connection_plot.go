package design

import (
	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/plot"
)

// ConnectionFigure draws each method's window, and what wear does to the chosen one.
func ConnectionFigure(job ConnectionJob, system units.System) plot.Figure {
	unit := system.Unit(units.FtLbf)
	shown := func(t units.Torque) float64 { return unit.FromBase(float64(t)) }
	windows := plot.Panel{Title: "Window by each method (red starts below RP 7G)", X: "Torque (" + unit.String() + ")"}
	for _, m := range connection.Methods() {
		if r, err := job.rateBy(m); err == nil {
			windows.Bars = append(windows.Bars, plot.Bar{Label: m.String(), From: shown(r.Window.Low), Value: shown(r.Window.High), Bad: r.Loose})
		}
	}
	f := plot.Figure{Title: "Make-up torque of " + job.Joint.Thread.Name, Panels: []plot.Panel{windows}}
	if r, err := job.rate(); err == nil && !job.statedOnly() {
		f.Panels[0].Marks = []plot.Level{{Label: "RP 7G minimum", At: shown(r.Minimum)}, {Label: "Yield", At: shown(r.Yield)}}
		f.Panels = append(f.Panels, wearPanel(job, system))
	}
	return f
}

func wearPanel(job ConnectionJob, system units.System) plot.Panel {
	const steps = 60
	length, torque := system.Unit(units.In), system.Unit(units.FtLbf)
	p := plot.Panel{
		Title: "The " + job.Practice.Method.String() + " window as the box wears",
		X:     "Box outside diameter (" + length.String() + ")", Y: "Torque (" + torque.String() + ")",
		Series: []plot.Series{{Label: "Minimum"}, {Label: "Maximum"}, {Label: "Yield", Dashed: true}},
	}
	od, wall := job.Joint.OD, job.Joint.OD-job.Joint.Thread.Counterbore
	for i := range steps + 1 {
		job.Joint.OD = od - 0.6*wall*units.Length(i)/steps
		r, err := job.rate()
		if err != nil {
			break
		}
		for k, t := range []units.Torque{r.Window.Low, r.Window.High, r.Yield} {
			p.Series[k].X = append(p.Series[k].X, length.FromBase(float64(job.Joint.OD)))
			p.Series[k].Y = append(p.Series[k].Y, torque.FromBase(float64(t)))
		}
	}
	return p
}
