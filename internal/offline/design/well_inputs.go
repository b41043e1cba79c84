package design

import (
	"cmp"
	"strings"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/sheet"
)

func wellUnitInputs(s *sheet.Sheet, u *rodpump.Unit) {
	if u == nil {
		return
	}
	s.Input("model", "Unit", sheet.TextIfAny(u.Model))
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
	s.Input("phase_angle", "Phase angle", sheet.Known(u.PhaseAngle, units.Deg))
	s.Input("structural_unbalance", "Structural unbalance", sheet.Known(u.StructuralUnbalance, units.Lbf))
	s.Input("counterbalance_moment", "Counterbalance moment", sheet.Known(u.CounterbalanceMoment, units.InLbf))
	if air := u.Air; air != nil {
		s.Input("air_constant", "Air constant", sheet.Quantity(air.Constant, units.In2))
		s.Input("tank_pressure", "Tank pressure", sheet.Stated(air.TankPressure, units.PSI))
		s.Input("beam_pressure", "Pressure that carries the beam", sheet.Quantity(air.BeamPressure, units.PSI))
	}
	s.Input("gearbox_rating", "Gearbox rating", sheet.Stated(u.GearboxRating, units.InLbf))
	s.Input("structure_rating", "Structure rating", sheet.Stated(u.StructureRating, units.Lbf))
}

func wellDownholeInputs(s *sheet.Sheet, w rodpump.Well) {
	s.Input("speed", "Speed", sheet.Quantity(w.Speed, units.SPM))
	s.Input("pump_depth", "Pump depth", sheet.Quantity(w.Pump.Depth, units.Ft))
	s.Input("plunger", "Plunger diameter", sheet.Quantity(w.Pump.Plunger, units.In))
	s.Input("specific_gravity", "Specific gravity", sheet.Number(w.Fluid.SpecificGravity))
	s.Input("fluid_level", "Fluid level", sheet.Known(cmp.Or(w.Fluid.Level, &w.Pump.Depth), units.Ft), noteIf(w.Fluid.Level == nil, "at the pump"))
	s.Input("tubing_anchored", "Tubing anchored", sheet.Bool(w.TubingArea == 0))
	s.Input("tubing_area", "Tubing metal area", sheet.Stated(w.TubingArea, units.In2))
	s.Tables = append(s.Tables, wellRods(w.Rods))
}

func wellRods(rods []rodpump.Rod) sheet.Table {
	table := sheet.Table{Key: "rods", Title: "Rods, top to bottom", Columns: []sheet.Column{
		{Key: "diameter", Label: "Diameter"}, {Key: "length", Label: "Length"}, {Key: "grade", Label: "Grade"},
		{Key: "weight", Label: "Weight in air"}, {Key: "modulus", Label: "Modulus"},
	}}
	for _, r := range rods {
		r = r.WithDefaults()
		table.Rows = append(table.Rows, []sheet.Value{
			sheet.Quantity(r.Diameter, units.In), sheet.Quantity(r.Length, units.Ft), sheet.TextIfAny(r.Grade),
			sheet.Quantity(units.Force(r.Weight)*units.Force(r.Length), units.Lbf), sheet.Quantity(r.Modulus, units.PSI),
		})
	}
	return table
}
