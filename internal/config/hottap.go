package config

import (
	"time"

	"rigfloor/engine/hottap"
	"rigfloor/engine/units"
)

const (
	// cutShare of the planned cut's torque is where a cut begins.
	cutShare = 0.25
	// slowestHotTap is the longest poll that still shows a jam building up.
	slowestHotTap = time.Second
)

// HotTap is a hot-tap machine with gauges on its hydraulics.
type HotTap struct {
	Name           string
	Pressure       Channel
	ReturnPressure *Channel
	// Exactly one of Flow, Speed (of the spindle) and MotorSpeed is set.
	Flow, Speed, MotorSpeed *Channel
	Design                  hottap.Machine // passes hottap.NewModel
	// A cut lasts from passing CutThreshold until Settle below it.
	CutThreshold units.Torque
	Settle       time.Duration
	Alarms       Alarms
}

var hotTapAlarms = []AlarmKey{
	{"overload", new(Positive(*TorqueLimit))},
	{"stall", new(Positive(Quantity[float64](units.OfSpeed, "a speed such as 2 rpm")))},
	{"service_due", nil}, {"no_data", nil},
}

func (r *Reader) readHotTap(v *Value) HotTap {
	h := HotTap{Settle: 30 * time.Second}
	var supplyName, backName, flowName, speedName, motorName, designPath string
	o := v.Object()
	name := Need(o, "name", AssetName, &h.Name)
	supply := Need(o, "pressure", Reference, &supplyName)
	back := Get(o, "return_pressure", Reference, &backName)
	flow := Get(o, "flow", Reference, &flowName)
	spindle := Get(o, "speed", Reference, &speedName)
	motor := Get(o, "motor_speed", Reference, &motorName)
	design := Need(o, "design", FilePath, &designPath)
	Get(o, "cut_threshold", Positive(Torque), &h.CutThreshold)
	Get(o, "settle", Positive(Duration), &h.Settle)
	h.Alarms = ReadAlarms(o.Section("alarms"), hotTapAlarms)
	o.Close()

	r.Names.Claim(name, h.Name)
	Exclusive(flow, spindle, motor)
	if spindle.Absent() && motor.Absent() {
		flow.Require("name a channel for one of flow, speed or motor_speed, to tell a stall from a cut")
	}
	if c := r.Channel(supply, supplyName, units.OfPressure); c != nil {
		if h.Pressure = *c; c.Period > slowestHotTap {
			supply.Warn("%s is read every %s, too slow to catch a jam; read it every %s or faster", c.Device, Rounded(c.Period), slowestHotTap)
		}
	}
	h.ReturnPressure = r.Channel(back, backName, units.OfPressure)
	if c := h.ReturnPressure; c != nil && c.Device == h.Pressure.Device && c.Name == h.Pressure.Name {
		back.Fail("is the same channel as pressure, so the torque would always be zero; name the return line's gauge")
	}
	h.Flow = r.Channel(flow, flowName, units.OfFlow)
	h.Speed = r.Channel(spindle, speedName, units.OfSpeed)
	h.MotorSpeed = r.Channel(motor, motorName, units.OfSpeed)
	if m, ok := Include(design, designPath, ReadMachine); ok {
		h.Design = *m
		checkCutLimits(o, &h)
	}
	return h
}

func checkCutLimits(o *Object, h *HotTap) {
	model, err := hottap.NewModel(h.Design)
	if err != nil {
		o.Key("design").Fail("%v", err)
		return
	}
	limit, why := model.Overload()
	if stated := h.Alarms["overload"].Limit; stated != nil {
		limit, why = units.Torque(*stated), "the stated limit"
	}
	cut := h.Design.Cutter.Torque()
	if cut > limit && !h.Alarms["overload"].Disabled {
		o.Key("design").Warn("the planned cut takes %.0f%% of %s, so every cut will raise overload; lighten the feed or strengthen the machine", 100*cut/limit, why)
	}
	if h.CutThreshold == 0 {
		h.CutThreshold = cutShare * min(cut, limit)
	} else if h.CutThreshold >= limit {
		o.Key("cut_threshold").Fail("must be below the overload limit, or cuts would go unrecorded")
	}
}
