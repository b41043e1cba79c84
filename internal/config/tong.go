package config

import (
	"time"

	"rigfloor/engine/units"
)

// minPullSamples is how many samples the shortest pull should span.
const minPullSamples = 3

var (
	breakoutRole = OneOf(map[string]bool{"makeup": false, "breakout": true}, map[string]bool{"make-up": false, "break-out": true})
	tongArm      = Positive(Length).Where(func(l units.Length) bool { return l <= 240*units.Inch }, "20 ft or less; a comma before three digits marks thousands, so write 4.5 ft, not 4,500 ft")
	lineAngle    = Angle.Where(func(a units.Angle) bool { return a > 0 && a < 180*units.Degree }, "between 0 and 180 deg; a line square to the arm is 90 deg")
)

func (r *Reader) readTong(v *Value) Tong {
	t := Tong{LineAngle: 90 * units.Degree, Settle: 10 * time.Second, MinPull: 300 * time.Millisecond}
	var loadName, peakName, angleText string
	o := v.Object()
	name := Need(o, "name", AssetName, &t.Name)
	role := Get(o, "role", breakoutRole, &t.Breakout)
	load := Need(o, "load", Reference, &loadName)
	peak := Get(o, "peak_hold", Reference, &peakName)
	Get(o, "piston_area", Positive(Area), &t.PistonArea)
	Get(o, "arm", tongArm, &t.Arm)
	line := Get(o, "line_angle", Kind[string]{Form: "an angle or a channel", Parse: OneLine}, &angleText)
	Get(o, "settle", Positive(Duration), &t.Settle)
	Get(o, "min_pull", Positive(Duration), &t.MinPull)
	threshold := Get(o, "pull_threshold", Positive(Torque), &t.PullThreshold)
	Get(o, "max_gap", Positive(Duration), &t.MaxGap)
	joint := o.Section("connection")
	readChoices(joint, o.Section("connections"), &t)
	overrides := o.Section("alarms")
	t.Alarms = ReadAlarms(overrides, tongAlarms)
	o.Close()

	r.Names.Claim(name, t.Name)
	CheckOrder(overrides, t.Alarms, "under_torque", "over_torque")
	if line.OK() {
		r.readLineAngle(line, angleText, &t)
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
	return t
}

// readLineAngle reads a fixed angle or the name of a channel.
func (r *Reader) readLineAngle(v *Value, s string, t *Tong) {
	if r.HasChannel(s) || HasLetter(string([]rune(s)[0])) {
		t.Angle = r.Channel(v, s, units.OfAngle)
	} else {
		Read(v, lineAngle, &t.LineAngle)
	}
}

// checkLever asks for what it takes to turn the load into a torque.
func checkLever(o *Object, load units.Dimension) {
	if load == units.OfPressure {
		o.Key("piston_area").Require("the load is a pressure, so give " + Area.Form)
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

func checkTongRate(o *Object, t *Tong) {
	period := t.Load.Period
	if t.MaxGap == 0 {
		t.MaxGap = max(250*time.Millisecond, 3*period)
	} else if t.MaxGap <= period {
		o.Key("max_gap").Warn("is no longer than the %s between samples, so verdicts will be unknown; lengthen it", Rounded(period))
	}
	if slowest := t.MinPull / minPullSamples; period > slowest {
		cure := "read it every " + Rounded(slowest).String() + " or faster"
		if o.Key("peak_hold").Absent() {
			cure += ", and use its peak_hold register if it has one"
		}
		o.Key("load").Warn("%s is read every %s, too slow to follow a pull of %s; %s", t.Load.Device, Rounded(period), t.MinPull, cure)
	}
}
