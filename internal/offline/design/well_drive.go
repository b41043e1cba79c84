package design

import (
	"cmp"
	"fmt"
	"math"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/sheet"
)

func wellDrive(s *sheet.Sheet, in rodpump.Drive, d rodpump.DriveDesign) {
	s.Input("installed_power", "Installed power", sheet.Stated(in.Power, units.HP))
	s.Input("prime_mover_speed", "Prime mover's speed", sheet.Stated(in.Speed, units.RPM))
	s.Input("gear_ratio", "Gear ratio", sheet.Stated(in.GearRatio, units.None))
	s.Input("unit_sheave", "Unit sheave", sheet.Stated(in.UnitSheave, units.In))
	s.Input("fitted_motor_sheave", "Fitted motor sheave", sheet.Stated(in.MotorSheave, units.In))
	s.Input("centres", "Distance between the sheaves", sheet.Stated(in.Centres, units.In))
	s.Input("belt_power", "Power of one belt", sheet.Stated(in.BeltPower, units.HP))

	s.Result("hydraulic_power", "Hydraulic power", sheet.Quantity(d.HydraulicPower, units.HP))
	s.Result("needed_power", "Power needed of the prime mover", sheet.Quantity(d.NeededPower, units.HP))
	s.Result("prime_mover", "Prime mover", sheet.Quantity(d.Power, units.HP))
	s.Result("motor_sheave", "Motor sheave for this speed", sheet.Stated(d.MotorSheave, units.In))
	s.Result("fitted_sheave_speed", "Speed with the fitted sheave", sheet.Stated(d.FittedSpeed, units.SPM))
	s.Result("belts", "Belts", sheet.Stated(float64(d.Belts), units.None))
	s.Result("belt_length", "Belt length", sheet.Stated(d.BeltLength, units.In))
	if in.Power != 0 {
		s.AtMost("power", "Prime mover's power", sheet.Quantity(d.NeededPower, units.HP), sheet.Quantity(in.Power, units.HP))
	}
	need := func(absent bool, key, result string) {
		if absent {
			s.Lacks("drive."+key, result)
		}
	}
	need(in.Speed == 0, "speed", "the motor sheave")
	need(in.GearRatio == 0, "gear_ratio", "the motor sheave")
	need(in.UnitSheave == 0, "unit_sheave", "the motor sheave and the belt length")
	need(in.BeltPower == 0, "belt_power", "the number of belts")
	need(in.Centres == 0, "centres", "the belt length")
	if in.Centres != 0 && d.MotorSheave != 0 && d.BeltLength == 0 {
		s.Warnings = append(s.Warnings, "the motor sheave for this speed would touch the unit's: check drive.centres and drive.speed")
	}
	if d.FittedSpeed != 0 && math.Abs(float64(in.MotorSheave/d.MotorSheave)-1) > 0.05 {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the fitted sheave gives %.1f spm at the prime mover's stated speed, which is not the speed of this sheet", d.FittedSpeed))
	}
	s.Method = append(s.Method,
		"Hydraulic hp = 7.36e-6 q G L for q bbl/day; a gas engine needs L q / 45,000 hp, or 0.8 of that on a Mark II.",
		"Motor sheave d = N x gear ratio x unit sheave D / motor rpm; belts = installed power / power of one belt.",
		"Belt length = 2 CD + 1.57 (D + d) + (D - d)^2 / (4 CD), for centres CD and the fitted sheave if one is stated.")
}

func wellCounterweights(s *sheet.Sheet, m *rodpump.Model, effect units.Force) {
	u := m.Unit()
	if u.Geometry == rodpump.AirBalanced {
		return
	}
	model := cmp.Or(m.Well().CounterweightChart, u.Model)
	set, charted := rodpump.ChooseCounterweights(model, effect)
	s.Result("counterweight_effect", "Counterweights must give", sheet.Quantity(effect, units.Lbf), noteIf(!charted, "choose them from the maker's chart"))
	if !charted {
		return
	}
	s.Result("counterweight_chart", "Counterweight chart", sheet.Text(model))
	s.Result("counterweights", "Counterweights", sheet.Text(set.Name))
	s.Result("counterweight_pieces", "Counterweight pieces", sheet.Number(set.Pieces))
	s.AtMost("counterweights", "Effect of the counterweights", sheet.Quantity(effect, units.Lbf), sheet.Quantity(set.LargestEffect, units.Lbf))
	s.Method = append(s.Method, "Counterweights are the fewest pieces, then the lightest, in Lufkin's chart for a 120 in stroke, read as it stands.")
}

func wellTarget(s *sheet.Sheet, t rodpump.Target, d rodpump.Design) {
	if t.Production == 0 {
		return
	}
	efficiency := cmp.Or(t.Efficiency, 100)
	s.Input("wanted_production", "Wanted production", sheet.Quantity(t.Production, units.BPD))
	s.Input("pump_efficiency", "Pump efficiency", sheet.Percent(efficiency))
	s.AtLeast("production", "Production at that efficiency",
		sheet.Quantity(d.Production*units.Flow(efficiency/100), units.BPD), sheet.Quantity(t.Production, units.BPD))
}
