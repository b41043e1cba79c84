package design

import (
	"cmp"
	"fmt"

	"rigfloor/engine/hottap"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/sheet"
)

var (
	keyDuties = [...]string{hottap.Shock: "shock", hottap.LightShock: "light-shock", hottap.Steady: "steady"}
	keyFits   = [...]string{hottap.SlidingSteel: "sliding-steel", hottap.CastIron: "cast-iron", hottap.FixedSteel: "fixed-steel"}
)

func hotTapInputs(s *sheet.Sheet, m hottap.Machine) {
	size := func(key, label string, l units.Length) { s.Input(key, label, sheet.Quantity(l, units.In)) }
	stress := func(key, label string, p units.Pressure) { s.Input(key, label, sheet.Quantity(p, units.PSI)) }
	s.Input("motors", "Motors", sheet.Number(m.Motors.Count))
	s.Input("displacement", "Displacement of each, a turn", sheet.Quantity(m.Motors.Displacement, units.In3))
	stress("pressure", "Full pressure", m.Motors.Pressure)
	stress("idle_pressure", "Idle pressure", m.Motors.IdlePressure)
	s.Input("flow", "Flow", sheet.Quantity(m.Motors.Flow, units.GPM))
	s.Input("efficiency", "Efficiency", sheet.Percent(100*m.Motors.Efficiency))
	s.Input("worm_ratio", "Worm ratio", sheet.Number(m.Worm.Ratio))
	size("cone_large_diameter", "Cone, large diameter", m.Cone.Large)
	size("cone_small_diameter", "Cone, small diameter", m.Cone.Small)
	size("cone_length", "Cone length", m.Cone.Length)
	s.Input("cone_taper", "Cone taper, tan α", sheet.Number(m.Cone.Slope()))
	s.Input("cone_friction", "Cone friction", sheet.Number(m.Cone.Friction))
	stress("cone_yield", "Cone yield", m.Cone.Yield)
	size("screw_diameter", "Screw root diameter", m.Cone.ScrewDiameter)
	stress("screw_yield", "Screw yield", m.Cone.ScrewYield)
	size("key_shaft_diameter", "Keyed shaft diameter, D", m.Keys.Diameter)
	size("key_width", "Key width, b", m.Keys.Width)
	size("key_height", "Key height, h", m.Keys.Height)
	size("key_length", "Key length, l", m.Keys.Length)
	s.Input("key_fit", "Key fit", sheet.Text(keyFits[m.Keys.Fit]))
	s.Input("key_duty", "Key duty", sheet.Text(keyDuties[m.Keys.Duty]))
	size("pin_diameter", "Pin diameter", m.Pin.Diameter)
	size("pin_shaft_diameter", "Diameter at which the pin shears", m.PinShaftDiameter())
	s.Input("cutter_teeth", "Cutter teeth, z", sheet.Number(m.Cutter.Teeth))
	size("cut_depth", "Depth of cut, ap", m.Cutter.Depth)
	size("cut_width", "Width of cut, ae", m.Cutter.Width)
	size("feed", "Feed a tooth, fz", m.Cutter.Feed)
	stress("cutting_force", "Specific cutting force, Kc", m.Cutter.CuttingForce)
	if len(m.Chains) > 0 {
		s.Tables = append(s.Tables, chainTable(m.Chains))
	}
}

func chainTable(chains []hottap.Chain) sheet.Table {
	t := sheet.Table{Key: "chains", Title: "Chains, as given", Columns: []sheet.Column{
		{Key: "part", Label: "Part"}, {Key: "driver", Label: "Driver"}, {Key: "driven", Label: "Driven"},
		{Key: "pitch", Label: "Pitch"}, {Key: "centres", Label: "Centres"}, {Key: "incline", Label: "Incline"},
		{Key: "breaking_load", Label: "Breaks at"}, {Key: "weight", Label: "Weight"},
		{Key: "service_factor", Label: "Ke"}, {Key: "strand_factor", Label: "Km"},
	}}
	for i, c := range chains {
		t.Rows = append(t.Rows, []sheet.Value{
			sheet.Text(fmt.Sprintf("chain%d", i+1)), sheet.Number(c.Driver), sheet.Number(c.Driven),
			sheet.Quantity(c.Pitch, units.In), sheet.Quantity(c.Centres, units.In), sheet.Quantity(c.Incline, units.Deg),
			sheet.Quantity(c.BreakingLoad, units.Lbf), sheet.Quantity(c.Weight, units.LbPerFt),
			sheet.Number(c.ServiceFactor), sheet.Number(cmp.Or(c.StrandFactor, 1)),
		})
	}
	return t
}
