package design

import (
	"cmp"
	"fmt"

	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/plot"
	"rigfloor/internal/offline/sheet"
)

// ConnectionJob is a joint to be made up.
type ConnectionJob struct {
	// Joint needs no dimensions for a stated window.
	Joint     connection.Joint
	Practice  connection.Practice
	Arm       units.Length // of the tong; zero if unknown
	LineAngle units.Angle  // zero for a square pull
}

func (job ConnectionJob) statedOnly() bool {
	j := job.Joint
	return job.Practice.Method == connection.Stated && (j.Thread.Pitch == 0 || j.OD == 0 || j.ID == 0)
}

// rate gives nothing but the window if the job is statedOnly.
func (job ConnectionJob) rate() (connection.Rating, error) {
	if job.statedOnly() {
		w, err := job.Practice.StatedWindow()
		return connection.Rating{Window: w, Thread: job.Joint.Thread}, err
	}
	return job.Joint.RateBy(job.Practice)
}

func ftLbf(t units.Torque) sheet.Value { return sheet.Quantity(t, units.FtLbf) }

// Connection rates a joint and lays out its calculation sheet.
func Connection(job ConnectionJob) (*sheet.Sheet, error) {
	r, err := job.rate()
	if err != nil {
		return nil, err
	}
	s := &sheet.Sheet{
		Title:    "Make-up torque of " + cmp.Or(r.Thread.Name, "a connection"),
		Method:   connectionMethod(job),
		Warnings: r.Warnings,
	}
	s.Input("type", "Connection", sheet.Text(r.Thread.Name))
	s.Result("low", "Minimum make-up torque", ftLbf(r.Window.Low))
	s.Result("target", "Target make-up torque", ftLbf(r.Window.Target))
	s.Result("high", "Maximum make-up torque", ftLbf(r.Window.High))
	if job.statedOnly() {
		s.Lacks("a catalog type or a thread, with OD and ID", "yield, areas and the other methods")
	} else {
		jointInputs(s, job, r.Thread)
		jointResults(s, job.Joint.Service, r)
		compareMethods(s, job)
	}
	practiceInputs(s, job.Practice)
	if err := linePulls(s, job, r.Window); err != nil {
		return nil, err
	}
	return s, nil
}

func jointInputs(s *sheet.Sheet, job ConnectionJob, t connection.Thread) {
	s.Input("same_as", "Rated as", sheet.TextIfAny(t.SameAs))
	s.Input("service", "Service", sheet.Text(job.Joint.Service.String()))
	s.Input("od", "Box outside diameter", sheet.Quantity(job.Joint.OD, units.In))
	s.Input("id", "Pin inside diameter", sheet.Quantity(job.Joint.ID, units.In))
	taper := "none"
	if t.Taper > 1e-6 {
		taper = fmt.Sprintf("1 in %.3g", 1/t.Taper)
	}
	source := noteIf(job.inCatalog(), "catalog")
	s.Input("thread_form", "Thread form", sheet.Text(t.Form), source)
	s.Input("pitch", "Pitch", sheet.Quantity(t.Pitch, units.In), source)
	s.Input("taper", "Taper", sheet.Text(taper), source)
	s.Input("pitch_diameter", "Pitch diameter", sheet.Quantity(t.PitchDiameter, units.In), source)
	s.Input("pin_length", "Pin length", sheet.Quantity(t.PinLength, units.In), source)
	s.Input("counterbore", "Counterbore", sheet.Quantity(t.Counterbore, units.In), source)
	s.Input("half_angle", "Flank half angle", sheet.Quantity(t.HalfAngle, units.Deg), source)
	s.Input("thread_height", "Thread height", sheet.Quantity(t.Height, units.In), source)
	s.Input("root_truncation", "Root truncation", sheet.Quantity(t.RootTruncation, units.In), source)
	yield := sheet.Quantity(job.Practice.WithDefaults().YieldStrength, units.PSI)
	s.Input("yield_strength", "Yield strength", yield, noteIf(job.Practice.YieldStrength == 0, "default"))
}

func (job ConnectionJob) inCatalog() bool {
	t, err := connection.Lookup(job.Joint.Thread.Name)
	return err == nil && t == job.Joint.Thread
}

func practiceInputs(s *sheet.Sheet, p connection.Practice) {
	s.Input("window_method", "Window set by", sheet.Text(p.Method.String()))
	s.Input("friction_factor", "Friction factor", sheet.Number(p.WithDefaults().FrictionFactor), noteIf(p.FrictionFactor == 0, "default"))
	if p.High != 0 {
		s.Input("stated_low", "Maker's minimum", ftLbf(p.Low))
		s.Input("stated_high", "Maker's maximum", ftLbf(p.High))
	}
}

func jointResults(s *sheet.Sheet, service connection.Service, r connection.Rating) {
	s.Result("yield", "Torsional yield", ftLbf(r.Yield))
	if r.FatigueOptimum != 0 {
		s.Result("fatigue_optimum", "Shcherbyuk's fatigue optimum", ftLbf(r.FatigueOptimum))
		s.Method = append(s.Method, "Shcherbyuk's optimum takes S = 161 exp(-0.035 Ap) + 200 MPa, with Ap in cm². It is for comparison only.")
	}
	s.Result("pin_area", "Pin area", sheet.Quantity(r.PinArea, units.In2))
	s.Result("box_area", "Box area", sheet.Quantity(r.BoxArea, units.In2))
	s.Result("weaker_in_torsion", "Weaker in torsion", sheet.Text(string(r.WeakerInTorsion())))
	ratio := sheet.Number(r.BendingStrengthRatio)
	s.Result("bending_strength_ratio", "Bending strength ratio", ratio)
	s.AtMost("torsional_yield", "Maximum torque, against yield", ftLbf(r.Window.High), ftLbf(r.Yield))
	if r.Loose || r.Window.Low > r.Minimum {
		s.AtLeast("rp7g_minimum", "Minimum torque, against RP 7G", ftLbf(r.Window.Low), ftLbf(r.Minimum))
	}
	if service == connection.DrillCollar {
		s.Result("weaker_in_bending", "Weaker in bending", sheet.Text(string(r.WeakerInBending())))
		s.AtLeast("box_bending", "Bending strength ratio, for the box", ratio, sheet.Number(connection.MinBalancedRatio))
		s.AtMost("pin_bending", "Bending strength ratio, for the pin", ratio, sheet.Number(connection.MaxBalancedRatio))
	}
}

func linePulls(s *sheet.Sheet, job ConnectionJob, w connection.Window) error {
	if job.Arm == 0 {
		return nil
	}
	angle := cmp.Or(job.LineAngle, 90*units.Degree)
	s.Input("arm", "Tong arm", sheet.Quantity(job.Arm, units.Ft))
	s.Input("line_angle", "Line angle", sheet.Quantity(angle, units.Deg), noteIf(job.LineAngle == 0, "default"))
	s.Method = append(s.Method, "Line pull = T / (arm × the sine of the angle between line and arm).")
	for _, edge := range []struct {
		key, label string
		torque     units.Torque
	}{{"low_pull", "Minimum line pull", w.Low}, {"target_pull", "Target line pull", w.Target}, {"high_pull", "Maximum line pull", w.High}} {
		pull, err := connection.LinePull(edge.torque, job.Arm, angle)
		if err != nil {
			return err
		}
		s.Result(edge.key, edge.label, sheet.Quantity(pull, units.Lbf))
	}
	return nil
}

// rateBy rates the job by a method other than its own.
func (job ConnectionJob) rateBy(m connection.Method) (connection.Rating, error) {
	job.Practice.Method = m
	return job.rate()
}

// compareMethods sets all five windows side by side.
func compareMethods(s *sheet.Sheet, job ConnectionJob) {
	t := sheet.Table{Key: "methods", Title: "Methods side by side", Columns: []sheet.Column{
		{Key: "method", Label: "Method"}, {Key: "low", Label: "Low"}, {Key: "target", Label: "Target"}, {Key: "high", Label: "High"},
		{Key: "low_vs_rp7g", Label: "Low/RP 7G"}, {Key: "below_rp7g", Label: "Too loose"},
	}}
	for _, m := range connection.Methods() {
		row := make([]sheet.Value, len(t.Columns))
		r, err := job.rateBy(m)
		switch w := r.Window; {
		case err == nil:
			row = []sheet.Value{{}, ftLbf(w.Low), ftLbf(w.Target), ftLbf(w.High), sheet.Percent(float64(100 * w.Low / r.Minimum)), sheet.Bool(r.Loose)}
		case m == connection.Stated:
			s.Lacks("the maker's low and high torque", "the stated method")
		default:
			s.Method = append(s.Method, fmt.Sprintf("There is no %s window: %v.", m, err))
		}
		row[0] = sheet.Text(m.String())
		t.Rows = append(t.Rows, row)
	}
	s.Tables = append(s.Tables, t)
}

func connectionMethod(job ConnectionJob) []string {
	const stated = "stated: the maker's minimum and maximum."
	const common = "Targets lie midway. The friction factor multiplies every torque."
	if job.statedOnly() {
		return []string{stated, common}
	}
	rp7g := "rp7g: API RP 7G for a tool joint. S is 50% to 60% of yield."
	if job.Joint.Service == connection.DrillCollar {
		rp7g = "rp7g: API RP 7G for a drill collar. S is 62,500 psi (431 MPa), or 56,200 psi (387 MPa) for H-90, up to 10% more, " +
			"and less in proportion for steel below 100,000 psi (689 MPa)."
	}
	p := job.Practice.WithDefaults()
	method := []string{
		"Farr's formula: T = S A (p/2π + Rt f/cos θ + Rs f), where A is the lesser of the pin and box areas and f is 0.08.",
		rp7g,
		"field: older drill collar tables after A. P. Farr, interpolated at A.",
		"goodman: the least torque that keeps the shoulder closed in bending, up to 10% more. S = 2.08e6 / (160 Ra Rc + 13) psi on the pin, " +
			"with Ra = Ap/Ab and Rc = Dp/OD reconstructed.",
		fmt.Sprintf("stress: S is %.3g%% to %.3g%% of yield.", 100*p.StressLow, 100*p.StressHigh),
		stated, common,
		"The bending strength ratio is the section modulus of the box over that of the pin.",
	}
	if job.inCatalog() {
		method = append(method, "Thread dimensions are API Standard 7 figures, model-transcribed from a reprint.")
	}
	return method
}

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
			p.Series[k].Add(length.FromBase(float64(job.Joint.OD)), torque.FromBase(float64(t)))
		}
	}
	return p
}
