package design

import (
	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/offline/plot"
	"rigfloor/internal/offline/sheet"
	"rigfloor/internal/text/csvtable"
)

const maxFatiguePoints = 1000

// FatigueTest is a file of test points, and their optimum.
type FatigueTest struct {
	file    string
	points  []connection.FatiguePoint
	optimum connection.Optimum
}

// ReadFatigueTest finds the optimum of a file with columns for the torque, the
// pin's stress and, if measured, the box's.
func ReadFatigueTest(path string) (*FatigueTest, error) {
	t, err := csvtable.Read(path)
	if err != nil {
		return nil, err
	}
	if t.Len() > maxFatiguePoints {
		return nil, t.Errorf(0, "there are %d test points, and the limit is %d", t.Len(), maxFatiguePoints)
	}
	var columns [3][]float64
	for i, want := range []struct {
		words     []string
		dimension units.Dimension
	}{
		{[]string{"torque", "moment", "momento", "par", "torsion"}, units.OfTorque}, //nolint:misspell // Spanish
		{[]string{"pin", "pinon", "macho", "nipple", "niple"}, units.OfPressure},
		{[]string{"box", "caja", "hembra"}, units.OfPressure},
	} {
		c, err := t.Find(want.words...)
		switch {
		case err != nil:
			return nil, err
		case want.words[0] == "box" && (c == nil || t.Empty(*c)):
			columns[i] = make([]float64, t.Len())
		case c != nil:
			if columns[i], err = t.Quantities(*c, want.dimension, units.None); err != nil {
				return nil, err
			}
		default:
			return nil, t.Errorf(t.HeaderLine, "no column is named %s; use a header such as: torque (kN*m), pin stress (MPa), box stress (MPa)", want.words[0])
		}
	}
	test := &FatigueTest{file: t.File}
	for i := range t.Len() {
		p := connection.FatiguePoint{Torque: units.Torque(columns[0][i]), Pin: units.Pressure(columns[1][i]), Box: units.Pressure(columns[2][i])}
		if err := p.Validate(); err != nil {
			return nil, t.Errorf(t.Line(i), "%v", err)
		}
		test.points = append(test.points, p)
	}
	if test.optimum, err = connection.FindOptimum(test.points); err != nil {
		return nil, t.Errorf(0, "%v", err)
	}
	return test, nil
}

// Sheet lays out the optimum.
func (f *FatigueTest) Sheet() *sheet.Sheet {
	o := f.optimum
	s := &sheet.Sheet{Title: "Optimum make-up torque from fatigue tests", Warnings: o.Warnings, Method: []string{
		"Bending stress is interpolated against make-up torque by Newton's divided differences.",
		"The optimum is where the pin's curve is least, within the tested range.",
		"It holds for the connection, compound and bending load of the test, and says nothing of back-off. Compare it with the API RP 7G window.",
	}}
	s.Input("file", "Test points", sheet.Text(f.file))
	s.Result("optimum", "Optimum make-up torque", ftLbf(o.Torque))
	s.Result("bracketed", "Inside the tested range", sheet.Bool(o.Bracketed))
	s.Result("pin_stress", "Pin stress there", sheet.Quantity(o.Pin.At(o.Torque), units.PSI))
	if o.Box != nil {
		s.Result("box_stress", "Box stress there", sheet.Quantity(o.Box.At(o.Torque), units.PSI))
	}
	points := sheet.Table{Key: "points", Title: "Measured", Columns: []sheet.Column{
		{Key: "torque", Label: "Torque"}, {Key: "pin_stress", Label: "Pin stress"}, {Key: "box_stress", Label: "Box stress"},
	}}
	for _, p := range f.points {
		points.Rows = append(points.Rows, []sheet.Value{ftLbf(p.Torque), sheet.Quantity(p.Pin, units.PSI), sheet.Stated(p.Box, units.PSI)})
	}
	s.Tables = []sheet.Table{points, f.coefficients()}
	return s
}

// coefficients keeps to kN·m and MPa, in which they are of a readable size.
func (f *FatigueTest) coefficients() sheet.Table {
	const kNm = 1000 * units.NewtonMetre
	t := sheet.Table{Key: "coefficients", Title: "Polynomials, for stress in MPa and torque M in kN·m", Columns: []sheet.Column{
		{Key: "power", Label: "Power of M"}, {Key: "pin", Label: "Pin"}, {Key: "box", Label: "Box"},
	}}
	for power, c := range f.optimum.Pin.Coefficients(kNm, units.Megapascal) {
		row := []sheet.Value{sheet.Number(power), sheet.Number(c), {}}
		if box := f.optimum.Box; box != nil {
			row[2] = sheet.Number(box.Coefficients(kNm, units.Megapascal)[power])
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Figure draws the points and their curves.
func (f *FatigueTest) Figure(system units.System) plot.Figure {
	const steps = 100
	o, torque, stress := f.optimum, system.Unit(units.FtLbf), system.Unit(units.PSI)
	add := func(s *plot.Series, t units.Torque, at units.Pressure) {
		s.Add(torque.FromBase(float64(t)), stress.FromBase(float64(at)))
	}
	series := []plot.Series{{Label: "Pin"}, {Points: true, SameColour: true}, {Label: "Box", Dashed: true}, {Points: true, SameColour: true}}
	for i := range steps + 1 {
		t := o.From + (o.To-o.From)*units.Torque(i)/steps
		if add(&series[0], t, o.Pin.At(t)); o.Box != nil {
			add(&series[2], t, o.Box.At(t))
		}
	}
	for _, p := range f.points {
		add(&series[1], p.Torque, p.Pin)
		add(&series[3], p.Torque, p.Box)
	}
	if o.Box == nil {
		series = series[:2]
	}
	return plot.Figure{Title: "Bending stress against make-up torque", Panels: []plot.Panel{{
		X: "Make-up torque (" + torque.String() + ")", Y: "Bending stress (" + stress.String() + ")", Series: series,
		Marks: []plot.Level{{Label: "Least pin stress at " + ftLbf(o.Torque).Format(system), At: torque.FromBase(float64(o.Torque))}},
	}}}
}
