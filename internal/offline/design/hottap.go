package design

import (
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
		s.Missing = append(s.Missing, sheet.Missing{Input: "worm.rating", NeededFor: "the check of the worm gear"})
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
	pressureAt := func(key, label string, t units.Torque, note string) {
		s.Results = append(s.Results, sheet.Line{Key: key, Label: label, Value: sheet.Quantity(model.MotorPressure(t), units.PSI), Note: note})
	}
	s.Result("spindle_speed", "Spindle speed", sheet.Quantity(speed, units.RPM))
	s.Result("stall_torque", "Spindle torque at full pressure", driveTorque(model.SpindleTorque(m.Motors.Pressure)))
	s.Result("cutting_torque", "Cutting torque", driveTorque(m.Cutter.Torque()))
	s.Result("cutting_power", "Cutting power", sheet.Quantity(m.Cutter.Power(speed), units.HP))
	pressureAt("cutting_pressure", "Pressure that the cut needs", m.Cutter.Torque(), "")
	s.Result("cone_slip_torque", "Torque that slips the cone", driveTorque(m.Cone.SlipTorque()))
	s.Result("weakest_part", "Weakest part", sheet.Text(model.Weakest().Part))
	holding, slipped := model.WeakestBeforeSlip(), model.WeakestAfterSlip()
	pressureAt("safe_pressure_holding", "Highest safe pressure, cone holding", holding.Capacity, checkName(holding))
	pressureAt("safe_pressure_slipped", "Highest safe pressure, cone slipped", slipped.Capacity, checkName(slipped))
	limit, why := model.Overload()
	s.Results = append(s.Results, sheet.Line{Key: "overload_torque", Label: "Limit of the overload alarm", Value: driveTorque(limit), Note: why})
	pressureAt("overload_pressure", "Pressure at that limit", limit, "")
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
