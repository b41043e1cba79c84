package design

import (
	"cmp"
	"fmt"
	"strings"

	"rigfloor/engine/hottap"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/plot"
	"rigfloor/internal/offline/sheet"
)

// HotTap lays out a hot-tap machine's calculation sheet, and a picture of each
// part's loading.
func HotTap(m hottap.Machine) (*sheet.Sheet, plot.Figure, error) {
	model, err := hottap.NewModel(m)
	if err != nil {
		return nil, plot.Figure{}, err
	}
	s := &sheet.Sheet{Title: strings.TrimSpace("Hot-tap drivetrain " + m.Name), Method: hotTapMethod, Warnings: model.Warnings()}
	hotTapInputs(s, m)
	hotTapResults(s, m, model)
	hotTapChecks(s, m, model)
	s.Tables = append(s.Tables, shaftTable(m, model), capacityTable(m, model))
	if m.Worm.Rating == 0 {
		s.Lacks("worm.rating", "the check of the worm gear")
	}
	return s, hotTapFigure(s.Title, m, model), nil
}

var hotTapMethod = []string{
	"Motor torque = (Δp - idle pressure) x displacement x motors / 2π x efficiency. Speed = flow / (displacement x motors).",
	"Cutting torque = ap ae fz z Kc / 2π. The checks are made at this torque, with each shaft's own torque and speed.",
	"Chain pull F = P/v + q v²/g + q a Kφ. Safety = breaking load / F, and needs 7 + 0.25 t n / 1000 (t in mm, n of the faster sprocket).",
	"Chain pin pressure = 22.42 T Ke / (z t³ Km). Unless stated, 38.5 - √(0.5 n) MPa is allowed.",
	"Screw force = π d² (0.25 yield) / 5.2. The cone slips at force x f / tan α x (Dmax + Dmin) / 4.",
	"After a slip the keys take T / (1 + pin area / key area), the worse key 0.563 of that, and the pin the rest, in single shear.",
	"Key shear = 2T / (D b l), and crushing = 4T / (D h l).",
	"A part's capacity is the spindle torque that brings it to its limit. The highest safe pressure gives the least capacity.",
}

func driveTorque(t units.Torque) sheet.Value { return sheet.QuantityIn(t, units.FtLbf, units.Nm) }

func hotTapResults(s *sheet.Sheet, m hottap.Machine, model *hottap.Model) {
	speed := model.SpindleSpeed(m.Motors.Flow)
	pressureAt := func(t units.Torque) sheet.Value { return sheet.Quantity(model.MotorPressure(t), units.PSI) }
	s.Result("spindle_speed", "Spindle speed", sheet.Quantity(speed, units.RPM))
	s.Result("stall_torque", "Spindle torque at full pressure", driveTorque(model.SpindleTorque(m.Motors.Pressure)))
	s.Result("cutting_torque", "Cutting torque", driveTorque(m.Cutter.Torque()))
	s.Result("cutting_power", "Cutting power", sheet.Quantity(m.Cutter.Power(speed), units.HP))
	s.Result("cutting_pressure", "Pressure that the cut needs", pressureAt(m.Cutter.Torque()))
	s.Result("cone_slip_torque", "Torque that slips the cone", driveTorque(m.Cone.SlipTorque()))
	s.Result("weakest_part", "Weakest part", sheet.Text(model.Weakest().Part))
	holding, slipped := model.WeakestBeforeSlip(), model.WeakestAfterSlip()
	s.Result("safe_pressure_holding", "Highest safe pressure, cone holding", pressureAt(holding.Capacity), checkName(holding))
	s.Result("safe_pressure_slipped", "Highest safe pressure, cone slipped", pressureAt(slipped.Capacity), checkName(slipped))
	limit, why := model.Overload()
	s.Result("overload_torque", "Limit of the overload alarm", driveTorque(limit), why)
	s.Result("overload_pressure", "Pressure at that limit", pressureAt(limit))
}

func checkName(c hottap.Check) string { return fmt.Sprintf("%s %s", c.Part, c.Mode) }

func checkLabel(c hottap.Check) string {
	label := checkName(c)
	if c.AfterSlip {
		label += ", after a slip"
	}
	return strings.ToUpper(label[:1]) + label[1:]
}

func hotTapChecks(s *sheet.Sheet, m hottap.Machine, model *hottap.Model) {
	s.AtMost("motor_pressure", "Motor pressure", sheet.Quantity(model.MotorPressure(m.Cutter.Torque()), units.PSI), sheet.Quantity(m.Motors.Pressure, units.PSI))
	for _, c := range model.Checks() {
		key := c.Part + "_" + string(c.Mode)
		switch c.Mode {
		case hottap.Safety:
			s.AtLeast(key, checkLabel(c), sheet.Number(c.Value), sheet.Number(c.Limit))
		case hottap.Rating, hottap.Slip:
			s.AtMost(key, checkLabel(c), driveTorque(units.Torque(c.Value)), driveTorque(units.Torque(c.Limit)))
		default:
			s.AtMost(key, checkLabel(c), sheet.Quantity(c.Value, units.PSI), sheet.Quantity(c.Limit, units.PSI))
		}
	}
	s.AtMost("cone_force", "Screw force on the cone", sheet.Quantity(m.Cone.ScrewForce(), units.Lbf), sheet.Quantity(m.Cone.LargestForce(), units.Lbf))
}

func shaftTable(m hottap.Machine, model *hottap.Model) sheet.Table {
	t := sheet.Table{Key: "shafts", Title: "Torque along the drivetrain", Columns: []sheet.Column{
		{Key: "after", Label: "After"}, {Key: "speed", Label: "Speed"},
		{Key: "cutting_torque", Label: "In the cut"}, {Key: "stall_torque", Label: "At full pressure"},
	}}
	stalled := model.Shafts(model.SpindleTorque(m.Motors.Pressure))
	for i, shaft := range model.Shafts(m.Cutter.Torque()) {
		t.Rows = append(t.Rows, []sheet.Value{
			sheet.Text(shaft.Name), sheet.Quantity(shaft.Speed, units.RPM), driveTorque(shaft.Torque), driveTorque(stalled[i].Torque),
		})
	}
	return t
}

func loadingOf(m hottap.Machine, c hottap.Check) float64 {
	return 100 * float64(m.Cutter.Torque()/c.Capacity)
}

func capacityTable(m hottap.Machine, model *hottap.Model) sheet.Table {
	t := sheet.Table{Key: "parts", Title: "What each part can carry", Columns: []sheet.Column{
		{Key: "part", Label: "Part"}, {Key: "limited_by", Label: "Limited by"}, {Key: "capacity", Label: "Spindle torque"},
		{Key: "safe_pressure", Label: "Pressure"}, {Key: "load", Label: "Loading in the cut"},
	}}
	for _, c := range model.WeakestByPart() {
		t.Rows = append(t.Rows, []sheet.Value{
			sheet.Text(c.Part), sheet.Text(string(c.Mode)), driveTorque(c.Capacity),
			sheet.Quantity(model.MotorPressure(c.Capacity), units.PSI), sheet.Percent(loadingOf(m, c)),
		})
	}
	return t
}

func hotTapFigure(title string, m hottap.Machine, model *hottap.Model) plot.Figure {
	p := plot.Panel{Title: "Loading in the planned cut", X: "Share of capacity, %", Marks: []plot.Level{{Label: "Limit", At: 100}}}
	for _, c := range model.Checks() {
		load := loadingOf(m, c)
		p.Bars = append(p.Bars, plot.Bar{Label: checkLabel(c), Value: load, Bad: load > 100})
	}
	return plot.Figure{Title: title, Panels: []plot.Panel{p}}
}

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
