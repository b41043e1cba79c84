package tong

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"rigfloor/engine/connection"
	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/text/language"
)

var (
	service = config.Kind[connection.Service]{
		Form:    "tool-joint or drill-collar",
		Choices: []string{connection.ToolJoint.String(), connection.DrillCollar.String()},
		Parse:   connection.ParseService,
	}
	torqueMethod = config.Kind[connection.Method]{
		Form:    "rp7g, field, goodman, stress or stated",
		Choices: slices.Sorted(maps.Keys(config.Named(connection.Methods()...))),
		Parse:   connection.ParseMethod,
	}
	shareOfYield = config.Kind[float64]{Form: "a share of yield such as 40%", Parse: ParseShare}
)

// ParseShare reads a share of yield, as 0.4 or 40%.
func ParseShare(s string) (float64, error) {
	share, err := config.Number.Parse(s)
	if err != nil {
		share, err = config.Ordinary.Parse(s, units.OfPercent)
		share /= 100
	}
	if err != nil || share <= 0 || share > 1 {
		return 0, fmt.Errorf("%.40q is not a share of yield: write one such as 0.4 or 40%%, up to yield itself", s)
	}
	return share, nil
}

// ConnectionFile is a checked file for `design connection`: the keys of a
// tong's connection, with the tong's arm and line angle.
type ConnectionFile struct {
	// Joint has only its thread's name if the window is stated for a type that
	// is not in the catalog.
	Joint     connection.Joint
	Practice  connection.Practice
	Grade     string // that gave the yield strength, if any
	Arm       units.Length
	LineAngle units.Angle
}

// LoadConnection reads a connection file. Its errors are Problems.
func LoadConnection(path string) (*ConnectionFile, error) {
	return config.Load(nil, path, ReadConnectionFile)
}

// ReadConnectionFile is the reader of LoadConnection.
func ReadConnectionFile(root *config.Value) *ConnectionFile {
	var f ConnectionFile
	o := root.Object()
	f.readKeys(o)
	arm := config.Get(o, "arm", config.Positive(config.Length), &f.Arm)
	if config.Get(o, "line_angle", lineAngle, &f.LineAngle).OK() {
		arm.Require("a line angle needs the tong's arm")
	}
	o.Close()
	f.rate(root)
	return &f
}

// readConnection returns nil if the connection is absent or wrong.
func readConnection(o *config.Object) (*Connection, connection.Practice) {
	var f ConnectionFile
	f.readKeys(o)
	o.Close()
	window := f.rate(o.Value)
	if !o.OK() {
		return nil, f.Practice
	}
	return f.connection(window), f.Practice
}

func (f *ConnectionFile) connection(window connection.Window) *Connection {
	origin := f.origin()
	return &Connection{Type: f.Joint.Thread.Name, OD: f.Joint.OD, ID: f.Joint.ID, Window: window, Origin: origin.String(), OriginCode: language.CodeOf(origin)}
}

func (f *ConnectionFile) readKeys(o *config.Object) {
	j, p := &f.Joint, &f.Practice
	var name string
	config.Get(o, "type", config.Text, &name)
	config.Get(o, "od", config.Positive(config.Length), &j.OD)
	config.Get(o, "id", config.Positive(config.Length), &j.ID)
	config.Get(o, "service", service, &j.Service)
	method := config.Get(o, "method", torqueMethod, &p.Method)
	config.Get(o, "friction_factor", config.Positive(config.Number), &p.FrictionFactor)
	steel := config.Get(o, "grade", config.Text, &f.Grade)
	config.Exclusive(steel, config.Get(o, "yield_strength", config.Positive(config.Pressure), &p.YieldStrength))
	config.Get(o, "stress_low", shareOfYield, &p.StressLow)
	config.Get(o, "stress_high", shareOfYield, &p.StressHigh)
	low := config.Get(o, "low", config.Positive(config.Torque), &p.Low)
	high := config.Get(o, "high", config.Positive(config.Torque), &p.High)
	custom := o.Section("thread")
	if thread := readThread(custom); custom.Given() {
		j.Thread, name = thread, cmp.Or(name, "custom")
	}
	j.Thread.Name = name
	if method.Absent() && (!low.Absent() || !high.Absent()) {
		p.Method = connection.Stated
	}
	if steel.OK() {
		var err error
		if p.YieldStrength, err = connection.GradeYield(f.Grade, j.OD); err != nil {
			steel.Fail("%v", err)
		}
	}
}

// rate checks the keys against each other, and returns their window.
func (f *ConnectionFile) rate(v *config.Value) connection.Window {
	stated := f.Practice.Method == connection.Stated
	f.requireKeys(v)
	if name := v.Key("type"); name.OK() && v.Key("thread").Absent() {
		if thread, err := connection.Lookup(f.Joint.Thread.Name); err == nil {
			f.Joint.Thread = thread
		} else if !stated {
			name.Fail("%v", err)
		}
	}
	if !v.OK() {
		return connection.Window{}
	}
	if stated {
		if _, err := (connection.Practice{Low: f.Practice.Low, High: f.Practice.High}).StatedWindow(); err != nil {
			v.Key("high").Fail("%v", err)
			return connection.Window{}
		}
	}
	var rating connection.Rating
	var err error
	if j := f.Joint; stated && (j.Thread.Pitch == 0 || j.OD == 0 || j.ID == 0) {
		rating.Window, err = f.Practice.StatedWindow()
	} else {
		rating, err = j.RateBy(f.Practice)
	}
	if err != nil {
		v.Fail("%v", err)
	}
	for _, w := range rating.Warnings {
		v.Warn("%s", w)
	}
	return rating.Window
}

func (f *ConnectionFile) requireKeys(v *config.Value) {
	key := v.Key
	if key("method").Failed() {
		return
	}
	if f.Practice.Method != connection.Stress {
		key("stress_low").Forbid("only `method: stress` uses it")
		key("stress_high").Forbid("only `method: stress` uses it")
	}
	if f.Practice.Method == connection.Stated {
		key("low").Require("a stated window needs both low and high")
		key("high").Require("a stated window needs both low and high")
		return
	}
	key("low").Forbid("only `method: stated` uses it")
	key("high").Forbid("only `method: stated` uses it")
	if key("thread").Absent() {
		key("type").Require("give the connection's type, od and id, or the maker's low and high torque")
	}
	if !key("type").Failed() {
		key("od").Require("give the box's outside diameter, such as 6-5/8 in")
		key("id").Require("give the pin's bore, such as 3-1/4 in")
	}
}

func (f *ConnectionFile) origin() phrase.Text {
	j, p := f.Joint, f.Practice.WithDefaults()
	method := phrase.Say("origin_method", "the {method} method", p.Method.String())
	switch p.Method {
	case connection.RP7G:
		method = phrase.Raw("API RP 7G")
	case connection.Stress:
		method = phrase.Say("origin_stress", "{low} to {high} of yield", fmt.Sprintf("%.3g%%", 100*p.StressLow), fmt.Sprintf("%.3g%%", 100*p.StressHigh))
	}
	use := phrase.Say("origin_tool_joint", "tool-joint")
	if j.Service == connection.DrillCollar {
		use = phrase.Say("origin_drill_collar", "drill-collar")
	}
	origin := phrase.Say("origin_rated", "{method} for {type} {service}, {size}").With("method", method).With("type", phrase.Raw(j.Thread.Name)).
		With("service", use).With("size", phrase.Raw(fmt.Sprintf("%.4g x %.4g in", float64(j.OD), float64(j.ID))))
	if p.Method == connection.Stated {
		origin = phrase.Say("origin_stated", "the window stated in the site file")
	} else if f.Practice.YieldStrength != 0 {
		origin = phrase.Join(phrase.Raw(", "), origin, phrase.Say("origin_steel", "steel of {yield}", fmt.Sprintf("%.0f psi", p.YieldStrength)))
	}
	if p.FrictionFactor != 1 {
		origin = phrase.Join(phrase.Raw(", "), origin, phrase.Say("origin_friction", "times a friction factor of {factor}", fmt.Sprintf("%g", p.FrictionFactor)))
	}
	return origin
}
