package design

import (
	"strings"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/sheet"
)

// wellKnown adds a line unless its figure is not known.
func wellKnown[Q ~float64](add func(key, label string, v sheet.Value), key, label string, q *Q, unit units.Unit) {
	if q != nil {
		add(key, label, sheet.Quantity(*q, unit))
	}
}

func wellUnitInputs(s *sheet.Sheet, u *rodpump.Unit) {
	if u == nil {
		return
	}
	if u.Model != "" {
		s.Input("model", "Unit", sheet.Text(u.Model))
	}
	if u.Geometry != 0 {
		s.Input("geometry", "Geometry", sheet.Text(u.Geometry.String()))
		s.Input("rotation", "Rotation, well on the right", sheet.Text(u.Rotation.String()))
	}
	if d := u.Dimensions; d != (rodpump.Dimensions{}) {
		for i, length := range []units.Length{d.A, d.C, d.I, d.K, d.P, d.R} {
			letter := "ACIKPR"[i : i+1]
			s.Input("dimension_"+strings.ToLower(letter), "Dimension "+letter, sheet.Quantity(length, units.In))
		}
	}
	wellKnown(s.Input, "phase_angle", "Phase angle", u.PhaseAngle, units.Deg)
	wellKnown(s.Input, "structural_unbalance", "Structural unbalance", u.StructuralUnbalance, units.Lbf)
	wellKnown(s.Input, "counterbalance_moment", "Counterbalance moment", u.CounterbalanceMoment, units.InLbf)
	if air := u.Air; air != nil {
		s.Input("air_constant", "Air constant", sheet.Quantity(air.Constant, units.In2))
		if air.TankPressure != 0 {
			s.Input("tank_pressure", "Tank pressure", sheet.Quantity(air.TankPressure, units.PSI))
		}
		s.Input("beam_pressure", "Pressure that carries the beam", sheet.Quantity(air.BeamPressure, units.PSI))
	}
	if u.GearboxRating != 0 {
		s.Input("gearbox_rating", "Gearbox rating", sheet.Quantity(u.GearboxRating, units.InLbf))
	}
	if u.StructureRating != 0 {
		s.Input("structure_rating", "Structure rating", sheet.Quantity(u.StructureRating, units.Lbf))
	}
}

func wellDownholeInputs(s *sheet.Sheet, w rodpump.Well) {
	s.Input("speed", "Speed", sheet.Quantity(w.Speed, units.SPM))
	s.Input("pump_depth", "Pump depth", sheet.Quantity(w.Pump.Depth, units.Ft))
	s.Input("plunger", "Plunger diameter", sheet.Quantity(w.Pump.Plunger, units.In))
	s.Input("specific_gravity", "Specific gravity", sheet.Number(w.Fluid.SpecificGravity))
	level := sheet.Line{Key: "fluid_level", Label: "Fluid level", Value: sheet.Quantity(w.Pump.Depth, units.Ft), Note: "at the pump"}
	if w.Fluid.Level != nil {
		level.Value, level.Note = sheet.Quantity(*w.Fluid.Level, units.Ft), ""
	}
	s.Inputs = append(s.Inputs, level)
	s.Input("tubing_anchored", "Tubing anchored", sheet.Bool(w.TubingArea == 0))
	if w.TubingArea != 0 {
		s.Input("tubing_area", "Tubing metal area", sheet.Quantity(w.TubingArea, units.In2))
	}
	s.Tables = append(s.Tables, wellRods(w.Rods))
}

func wellRods(rods []rodpump.Rod) sheet.Table {
	table := sheet.Table{Key: "rods", Title: "Rods, top to bottom", Columns: []sheet.Column{
		{Key: "diameter", Label: "Diameter"}, {Key: "length", Label: "Length"}, {Key: "grade", Label: "Grade"},
		{Key: "weight", Label: "Weight in air"}, {Key: "modulus", Label: "Modulus"},
	}}
	for _, r := range rods {
		r = r.WithDefaults()
		var grade sheet.Value
		if r.Grade != "" {
			grade = sheet.Text(r.Grade)
		}
		table.Rows = append(table.Rows, []sheet.Value{
			sheet.Quantity(r.Diameter, units.In), sheet.Quantity(r.Length, units.Ft), grade,
			sheet.Quantity(units.Force(r.Weight)*units.Force(r.Length), units.Lbf), sheet.Quantity(r.Modulus, units.PSI),
		})
	}
	return table
}
