package design

import (
	"cmp"
	"fmt"

	"rigfloor/engine/connection"
	"rigfloor/engine/units"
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
		s.Missing = append(s.Missing, sheet.Missing{Input: "a catalog type or a thread, with OD and ID", NeededFor: "yield, areas and the other methods"})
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

func inputOrDefault(key, label string, v sheet.Value, given bool) sheet.Line {
	line := sheet.Line{Key: key, Label: label, Value: v}
	if !given {
		line.Note = "default"
	}
	return line
}

func jointInputs(s *sheet.Sheet, job ConnectionJob, t connection.Thread) {
	if t.SameAs != "" {
		s.Input("same_as", "Rated as", sheet.Text(t.SameAs))
	}
	s.Input("service", "Service", sheet.Text(job.Joint.Service.String()))
	s.Input("od", "Box outside diameter", sheet.Quantity(job.Joint.OD, units.In))
	s.Input("id", "Pin inside diameter", sheet.Quantity(job.Joint.ID, units.In))
	taper := "none"
	if t.Taper > 1e-6 {
		taper = fmt.Sprintf("1 in %.3g", 1/t.Taper)
	}
	for _, line := range []sheet.Line{
		{Key: "thread_form", Label: "Thread form", Value: sheet.Text(t.Form)},
		{Key: "pitch", Label: "Pitch", Value: sheet.Quantity(t.Pitch, units.In)},
		{Key: "taper", Label: "Taper", Value: sheet.Text(taper)},
		{Key: "pitch_diameter", Label: "Pitch diameter", Value: sheet.Quantity(t.PitchDiameter, units.In)},
		{Key: "pin_length", Label: "Pin length", Value: sheet.Quantity(t.PinLength, units.In)},
		{Key: "counterbore", Label: "Counterbore", Value: sheet.Quantity(t.Counterbore, units.In)},
		{Key: "half_angle", Label: "Flank half angle", Value: sheet.Quantity(t.HalfAngle, units.Deg)},
		{Key: "thread_height", Label: "Thread height", Value: sheet.Quantity(t.Height, units.In)},
		{Key: "root_truncation", Label: "Root truncation", Value: sheet.Quantity(t.RootTruncation, units.In)},
	} {
		if job.inCatalog() {
			line.Note = "catalog"
		}
		s.Inputs = append(s.Inputs, line)
	}
	yield := sheet.Quantity(job.Practice.WithDefaults().YieldStrength, units.PSI)
	s.Inputs = append(s.Inputs, inputOrDefault("yield_strength", "Yield strength", yield, job.Practice.YieldStrength != 0))
}

func (job ConnectionJob) inCatalog() bool {
	t, err := connection.Lookup(job.Joint.Thread.Name)
	return err == nil && t == job.Joint.Thread
}

func practiceInputs(s *sheet.Sheet, p connection.Practice) {
	s.Input("window_method", "Window set by", sheet.Text(p.Method.String()))
	factor := sheet.Number(p.WithDefaults().FrictionFactor)
	s.Inputs = append(s.Inputs, inputOrDefault("friction_factor", "Friction factor", factor, p.FrictionFactor != 0))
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
	s.Inputs = append(s.Inputs, inputOrDefault("line_angle", "Line angle", sheet.Quantity(angle, units.Deg), job.LineAngle != 0))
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
