package tong

import (
	"fmt"
	"time"

	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
)

// Settings is a tong with a load cell in its line.
type Settings struct {
	Name string
	// Load is a force, a torque, or a pressure on PistonArea.
	Load       config.Channel
	PeakHold   *config.Channel // of the same dimension as Load
	PistonArea units.Area
	Arm        units.Length
	// LineAngle lies between line and arm, unless Angle measures it.
	LineAngle units.Angle
	Angle     *config.Channel
	Breakout  bool
	Settle    time.Duration // slack time that ends a make-up
	// A pull is at least MinPull above PullThreshold. A zero threshold means
	// 20% of the window's low edge.
	MinPull       time.Duration
	PullThreshold units.Torque
	// MaxGap is the longest time without a sample that cannot hide a peak.
	MaxGap     time.Duration
	Connection *Connection         // optional for a breakout tong that has a PullThreshold
	Practice   connection.Practice // that rated Connection
	Choices    []Choice            // Connection, then the others listed
	Alarms     config.Alarms
	// cell spells out where the load is read and how it is calibrated. A zero holds for that alone.
	cell string
}

// minPullSamples is how many samples the shortest pull should span.
const minPullSamples = 3

var (
	breakoutRole = config.OneOf(map[string]bool{"makeup": false, "breakout": true}, map[string]bool{"make-up": false, "break-out": true})
	tongArm      = config.Positive(config.Length).Where(func(l units.Length) bool { return l <= 240*units.Inch }, "20 ft or less; a comma before three digits marks thousands, so write 4.5 ft, not 4,500 ft")
	pistonArea   = config.Positive(config.Area).Where(func(a units.Area) bool { return a <= 10_000 }, "10,000 in2 or less; check its unit")
	lineAngle    = config.Angle.Where(func(a units.Angle) bool { return a > 0 && a < 180*units.Degree }, "between 0 and 180 deg; a line square to the arm is 90 deg")
)

func read(r *config.Reader, v *config.Value) monitor.Asset {
	t := Settings{LineAngle: 90 * units.Degree, Settle: 10 * time.Second, MinPull: 300 * time.Millisecond}
	var loadName, peakName, angleText string
	o := v.Object()
	name := config.Need(o, "name", config.AssetName, &t.Name)
	role := config.Get(o, "role", breakoutRole, &t.Breakout)
	load := config.Need(o, "load", config.Reference, &loadName)
	peak := config.Get(o, "peak_hold", config.Reference, &peakName)
	config.Get(o, "piston_area", pistonArea, &t.PistonArea)
	config.Get(o, "arm", tongArm, &t.Arm)
	line := config.Get(o, "line_angle", config.Kind[string]{Form: "an angle or a channel", Parse: config.OneLine}, &angleText)
	config.Get(o, "settle", config.Positive(config.Duration), &t.Settle)
	config.Get(o, "min_pull", config.Positive(config.Duration), &t.MinPull)
	threshold := config.Get(o, "pull_threshold", config.Positive(config.Torque), &t.PullThreshold)
	config.Get(o, "max_gap", config.Positive(config.Duration), &t.MaxGap)
	joint := o.Section("connection")
	readChoices(joint, o.Section("connections"), &t)
	overrides := o.Section("alarms")
	t.Alarms = specs.ReadOverrides(overrides)
	o.Close()

	r.Names.Claim(name, t.Name)
	config.CheckOrder(overrides, t.Alarms, underTorque.Alarm, overTorque.Alarm)
	if line.OK() {
		readLineAngle(r, line, angleText, &t)
	}
	dimensions := []units.Dimension{units.OfForce, units.OfTorque, units.OfPressure}
	if c := r.Channel(load, loadName, dimensions...); c != nil {
		t.Load, dimensions = *c, []units.Dimension{c.Unit.Dimension()}
		checkLever(o, c.Unit.Dimension())
		checkTongRate(o, &t)
	}
	t.PeakHold = r.Channel(peak, peakName, dimensions...)
	switch {
	case role.Failed():
	case !t.Breakout:
		joint.Require("give the connection's type, od and id, or its low and high torque")
	case threshold.Absent():
		joint.Require("a breakout tong needs a connection or a pull_threshold, to tell a pull from noise")
	}
	if t.Connection != nil && t.PullThreshold >= t.Connection.Window.Low && !t.Breakout {
		threshold.Fail("must be below the window's low edge, or a loose make-up would go unseen")
	}
	if v.Sound() {
		t.cell = cellOf(r.Site, t.Load)
	}
	return monitor.Asset{Name: t.Name, Device: t.Load.Device, Period: t.Load.Period, Alarms: t.Alarms, Settings: t}
}

// readLineAngle reads a fixed angle or the name of a channel.
func readLineAngle(r *config.Reader, v *config.Value, s string, t *Settings) {
	if r.HasChannel(s) || config.HasLetter(string([]rune(s)[0])) {
		t.Angle = r.Channel(v, s, units.OfAngle)
	} else {
		config.Read(v, lineAngle, &t.LineAngle)
	}
}

// checkLever asks for what it takes to turn the load into a torque.
func checkLever(o *config.Object, load units.Dimension) {
	if load == units.OfPressure {
		o.Key("piston_area").Require("the load is a pressure, so give " + config.Area.Form)
	} else {
		o.Key("piston_area").Forbid("the load is not a pressure")
	}
	if load != units.OfTorque {
		o.Key("arm").Require("give the length from the pipe's centre to the line, such as 4 ft")
		return
	}
	for _, key := range []string{"arm", "line_angle"} {
		if v := o.Key(key); v.OK() {
			v.Warn("has no effect, as the load is a torque already; remove it")
		}
	}
}

func checkTongRate(o *config.Object, t *Settings) {
	period := t.Load.Period
	if t.MaxGap == 0 {
		t.MaxGap = max(250*time.Millisecond, 3*period)
	} else if t.MaxGap <= period {
		o.Key("max_gap").Warn("is no longer than the %s between samples, so verdicts will be unknown; lengthen it", config.Rounded(period))
	}
	if slowest := t.MinPull / minPullSamples; period > slowest {
		cure := "read it every " + config.Rounded(slowest).String() + " or faster"
		if o.Key("peak_hold").Absent() {
			cure += ", and use its peak_hold register if it has one"
		}
		o.Key("load").Warn("%s is read every %s, too slow to follow a pull of %s; %s", t.Load.Device, config.Rounded(period), t.MinPull, cure)
	}
}

func cellOf(site *config.Site, load config.Channel) string {
	for _, b := range site.Buses {
		for _, d := range b.Devices {
			if d.Name == load.Device {
				c := d.Channels[load.Index]
				return fmt.Sprint(d.Slave, c.Table, c.Address, c.Type, c.Order, c.Scale, c.Offset, c.Calibration, load.Unit)
			}
		}
	}
	return ""
}
