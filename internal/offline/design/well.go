package design

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/sheet"
)

// Well returns the calculation sheet of a rod-pumped well, with every result
// that its inputs allow.
func Well(w rodpump.Well) (*sheet.Sheet, error) { return wellSheet(w, false) }

// ProposedWell is Well for a proposal, of which the named parts were chosen.
func ProposedWell(w rodpump.Well, chosen []string, carried bool) (*sheet.Sheet, error) {
	s, err := wellSheet(w, true)
	if err != nil {
		return nil, err
	}
	s.Title = "Proposal for a rod-pumped well"
	s.Inputs = slices.Insert(s.Inputs, 0, sheet.Line{Key: "proposed", Label: "Proposed", Value: sheet.Text(strings.Join(chosen, ", "))})
	s.Results = slices.Insert(s.Results, 0, sheet.Line{Key: "carried", Label: "Within every limit", Value: sheet.Bool(carried)})
	s.Method = append(s.Method, "A proposal is the smallest catalog unit and crank hole within every rating by both methods, "+
		"with the plunger and equal-stress taper that load it least, at the slowest speed clear of the synchronous ones.")
	if !carried {
		s.Warnings = slices.Insert(s.Warnings, 0, "nothing in the catalog that fits the file lifts this production within every limit; this design comes nearest")
	}
	return s, nil
}

func wellSheet(w rodpump.Well, proposed bool) (*sheet.Sheet, error) {
	m, err := rodpump.NewModel(w)
	if err != nil {
		return nil, err
	}
	s := &sheet.Sheet{Title: "Rod-pumped well", Method: wellMethod(m), Warnings: m.Warnings()}
	wellUnitInputs(s, m.Unit())
	wellDownholeInputs(s, w)
	for _, field := range m.Missing() {
		s.Lacks(field, wellNeeds[field])
	}
	d, err := m.Design(0, 0)
	switch {
	case errors.Is(err, rodpump.ErrNoStroke):
	case err != nil:
		return nil, err
	default:
		wellResults(s, d)
		s.Warnings = d.Warnings
		wellChecks(s, m.Unit(), d)
		wellTarget(s, w.Target, d)
		wellRodLoading(s, w, d)
		wellWave(s, m, d)
		effect := d.CounterbalanceEffect
		if planned, ok := m.CounterbalanceEffect(); ok && proposed {
			effect = planned
		}
		wellCounterweights(s, m, effect)
		wellDrive(s, w.Drive, d.Drive)
	}
	wellStatics(s, m)
	wellLinkage(s, m.Linkage())
	return s, nil
}

// wellNeeds says what is lost without each input.
var wellNeeds = map[string]string{
	"unit":                       "peak and minimum load, torque, plunger stroke and production; unit.stroke alone gives all but torque",
	"unit.stroke":                "peak and minimum load, plunger stroke and production",
	"unit.geometry":              "the loads of a Mark II or air-balanced unit",
	"unit.dimensions":            "torque and the predicted card",
	"unit.phase_angle":           "torque and balance of measured strokes",
	"unit.structural_unbalance":  "torque and balance of measured strokes",
	"unit.counterbalance_moment": "torque and counterbalance error of measured strokes",
	"unit.counterbalance_effect": "torque and counterbalance error of measured strokes",
	"unit.gearbox_rating":        "gearbox load",
	"unit.structure_rating":      "structure load",
}

func wellResults(s *sheet.Sheet, d rodpump.Design) {
	s.Result("peak_load", "Peak polished-rod load", sheet.Quantity(d.PeakLoad, units.Lbf))
	s.Result("min_load", "Minimum polished-rod load", sheet.Quantity(d.MinLoad, units.Lbf))
	s.Result("counterbalance_effect", "Ideal counterbalance effect", sheet.Quantity(d.CounterbalanceEffect, units.Lbf))
	s.Result("peak_torque", "Peak torque when balanced", sheet.Known(d.PeakTorque, units.InLbf))
	s.Result("gearbox_load", "Gearbox load", sheet.Known(d.GearboxLoad, units.Pct))
	s.Result("structure_load", "Structure load", sheet.Known(d.StructureLoad, units.Pct))
	s.Result("production", "Production of a full pump", sheet.Quantity(d.Production, units.BPD))
	s.Result("plunger_stroke", "Plunger stroke", sheet.Quantity(d.PlungerStroke, units.In))
	s.Result("stroke_length", "Polished-rod stroke", sheet.Quantity(d.Stroke, units.In))
	s.Result("overtravel", "Overtravel", sheet.Quantity(d.Overtravel, units.In))
	s.Result("acceleration_factor", "Acceleration factor", sheet.Number(d.Acceleration))
	s.Result("synchronous_speed", "Nearest synchronous speed", sheet.Quantity(d.SynchronousSpeed, units.SPM))
}

func wellChecks(s *sheet.Sheet, u *rodpump.Unit, d rodpump.Design) {
	if d.GearboxLoad != nil {
		s.AtMost("gearbox", "Gearbox torque", sheet.Quantity(*d.PeakTorque, units.InLbf), sheet.Quantity(u.GearboxRating, units.InLbf))
	}
	if d.StructureLoad != nil {
		s.AtMost("structure", "Structure load", sheet.Quantity(d.PeakLoad, units.Lbf), sheet.Quantity(u.StructureRating, units.Lbf))
	}
	s.AtMost("speed", "Speed against rod fall", sheet.Quantity(d.Speed, units.SPM), sheet.Quantity(d.HighestSpeed, units.SPM))
	if d.NearSynchronous {
		s.Warnings = append(s.Warnings, "the speed is near a synchronous one, at which the rods' ringing builds up from stroke to stroke")
	}
}

func wellStatics(s *sheet.Sheet, m *rodpump.Model) {
	static := m.Static()
	s.Result("stretch", "Stretch", sheet.Quantity(static.Stretch, units.In))
	s.Result("rod_weight", "Rod weight in air", sheet.Quantity(static.RodWeight, units.Lbf))
	s.Result("buoyed_rod_weight", "Rod weight in fluid", sheet.Quantity(static.BuoyedRodWeight, units.Lbf))
	s.Result("fluid_load", "Fluid load, net of the rods", sheet.Quantity(static.FluidLoad, units.Lbf))
	if effect, ok := m.CounterbalanceEffect(); ok {
		s.Result("fitted_counterbalance_effect", "Fitted counterbalance effect", sheet.Quantity(effect, units.Lbf))
	}
}

func wellLinkage(s *sheet.Sheet, l *rodpump.Linkage) {
	if l == nil {
		return
	}
	up, down := l.LargestTorqueFactors()
	start, sweep := l.Upstroke()
	s.Result("torque_factor_up", "Largest torque factor, up", sheet.Quantity(up, units.In))
	s.Result("torque_factor_down", "Largest torque factor, down", sheet.Quantity(down, units.In))
	s.Result("torque_factor_90", "Torque factor at 90 deg", sheet.Quantity(l.TorqueFactor(90*units.Degree), units.In))
	s.Result("bottom_crank_angle", "Crank angle at the bottom", sheet.Quantity(start, units.Deg))
	s.Result("upstroke_angle", "Crank travel on the upstroke", sheet.Quantity(sweep, units.Deg))
}

func wellMethod(m *rodpump.Model) []string {
	method := []string{
		"Formulas are Mills's, in inches and pounds, with pump depth L and fluid level D in feet.",
		"Fluid load Wf = 0.433 G (L Ap - 0.294 Wr), for plunger area Ap and steel rods of weight Wr.",
		"Stretch = 0.433 G D Ap x the sum of length / (area x modulus) over rods and unanchored tubing.",
	}
	if u := m.Unit(); u == nil || u.Stroke == 0 {
		return method
	}
	method = append(method,
		"Acceleration factor a = S N^2 / 70,500, for stroke S and speed N.",
		"Peak load = Wf + Wr (1 + k1 a); minimum = Wr (1 - 0.127 G - k2 a); ideal counterbalance effect is their mean.",
		"k1 and k2 are 0.6 and 1.4 for a Mark II, 0.7 and 1.3 for an air-balanced unit, otherwise 1.",
		"Plunger stroke Sp = S + 1.55 a (L / 1000)^2 - stretch; production = 0.1484 Ap Sp N.",
		"Highest speed = 0.7 sqrt(60,000 / S); synchronous speeds are 237,000 / (L n) for whole n.")
	if m.Linkage() != nil {
		method = append(method, "Peak torque = (TFup x peak - |TFdown| x minimum) / (2 x 0.93), with the API 11E linkage's largest factors.")
	}
	return append(method, "Mills's method ignores friction, stress waves in the rods and the unit's inertia.")
}

func wellRodLoading(s *sheet.Sheet, w rodpump.Well, d rodpump.Design) {
	s.Input("service_factor", "Rod service factor", sheet.Number(cmp.Or(w.ServiceFactor, 1)))
	table := sheet.Table{Key: "rod_loading", Title: "Rod loading at the top of each section, by Mills", Columns: []sheet.Column{
		{Key: "diameter", Label: "Diameter"}, {Key: "min_stress", Label: "Least"}, {Key: "peak_stress", Label: "Peak"},
		{Key: "allowed_stress", Label: "Allowed"}, {Key: "load", Label: "Load"},
	}}
	for i, l := range d.Rods {
		row := make([]sheet.Value, len(table.Columns))
		row[0] = sheet.Quantity(w.Rods[i].Diameter, units.In)
		table.Rows = append(table.Rows, row)
		if l == nil {
			s.Lacks(fmt.Sprintf("rods[%d].grade", i), "rod loading, which is known for steel of grade C, K or D")
			continue
		}
		row[1], row[2] = sheet.Quantity(l.MinStress, units.PSI), sheet.Quantity(l.PeakStress, units.PSI)
		row[3], row[4] = sheet.Quantity(l.AllowedStress, units.PSI), sheet.Percent(l.Load)
		s.AtMost(fmt.Sprint("rod_", i+1), fmt.Sprint("Stress in rod section ", i+1), row[2], row[3])
	}
	s.Tables = append(s.Tables, table)
	s.Method = append(s.Method, "Allowed rod stress = (T / 4 + 0.5625 x least stress) x service factor, the modified Goodman line of API RP 11BR.")
}
