package hottap

import (
	"time"

	machine "rigfloor/engine/hottap"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
)

const (
	// cutShare of the planned cut's torque is where a cut begins.
	cutShare = 0.25
	// slowestPoll is the longest poll that still shows a jam building up.
	slowestPoll = time.Second
)

// Settings is a hot-tap machine with gauges on its hydraulics.
type Settings struct {
	Name           string
	Pressure       config.Channel
	ReturnPressure *config.Channel
	// Exactly one of Flow, Speed (of the spindle) and MotorSpeed is set.
	Flow, Speed, MotorSpeed *config.Channel
	Design                  machine.Machine // passes machine.NewModel
	// A cut lasts from passing CutThreshold until Settle below it.
	CutThreshold units.Torque
	Settle       time.Duration
	Alarms       config.Alarms
}

func read(r *config.Reader, v *config.Value) monitor.Asset {
	h := Settings{Settle: 30 * time.Second}
	var supplyName, backName, flowName, speedName, motorName, designPath string
	o := v.Object()
	name := config.Need(o, "name", config.AssetName, &h.Name)
	supply := config.Need(o, "pressure", config.Reference, &supplyName)
	back := config.Get(o, "return_pressure", config.Reference, &backName)
	flow := config.Get(o, "flow", config.Reference, &flowName)
	spindle := config.Get(o, "speed", config.Reference, &speedName)
	motor := config.Get(o, "motor_speed", config.Reference, &motorName)
	design := config.Need(o, "design", config.FilePath, &designPath)
	config.Get(o, "cut_threshold", config.Positive(config.Torque), &h.CutThreshold)
	config.Get(o, "settle", config.Positive(config.Duration), &h.Settle)
	h.Alarms = specs.ReadOverrides(o.Section("alarms"))
	o.Close()

	r.Names.Claim(name, h.Name)
	config.Exclusive(flow, spindle, motor)
	if spindle.Absent() && motor.Absent() {
		flow.Require("name a channel for one of flow, speed or motor_speed, to tell a stall from a cut")
	}
	if c := r.Channel(supply, supplyName, units.OfPressure); c != nil {
		if h.Pressure = *c; c.Period > slowestPoll {
			supply.Warn("%s is read every %s, too slow to catch a jam; read it every %s or faster", c.Device, config.Rounded(c.Period), slowestPoll)
		}
	}
	h.ReturnPressure = r.Channel(back, backName, units.OfPressure)
	if c := h.ReturnPressure; c != nil && c.Device == h.Pressure.Device && c.Name == h.Pressure.Name {
		back.Fail("is the same channel as pressure, so the torque would always be zero; name the return line's gauge")
	}
	h.Flow = r.Channel(flow, flowName, units.OfFlow)
	h.Speed = r.Channel(spindle, speedName, units.OfSpeed)
	h.MotorSpeed = r.Channel(motor, motorName, units.OfSpeed)
	var parts []string
	if m, ok := config.Include(design, designPath, ReadMachine); ok {
		h.Design = *m
		parts = checkCutLimits(o, &h)
	}
	return monitor.Asset{Name: h.Name, Device: h.Pressure.Device, Period: h.Pressure.Period, Parts: parts, Alarms: h.Alarms, Settings: h}
}

// checkCutLimits returns the parts that carry the torque.
func checkCutLimits(o *config.Object, h *Settings) (parts []string) {
	model, err := machine.NewModel(h.Design)
	if err != nil {
		o.Key("design").Fail("%v", err)
		return nil
	}
	limit, why := model.Overload()
	if stated := h.Alarms[overload.Alarm].Limit; stated != nil {
		limit, why = units.Torque(*stated), "the stated limit"
	}
	cut := h.Design.Cutter.Torque()
	if cut > limit && !h.Alarms[overload.Alarm].Disabled {
		o.Key("design").Warn("the planned cut takes %.0f%% of %s, so every cut will raise overload; lighten the feed or strengthen the machine", 100*cut/limit, why)
	}
	if h.CutThreshold == 0 {
		h.CutThreshold = cutShare * min(cut, limit)
	} else if h.CutThreshold >= limit {
		o.Key("cut_threshold").Fail("must be below the overload limit, or cuts would go unrecorded")
	}
	for _, p := range model.WeakestByPart() {
		parts = append(parts, p.Part)
	}
	return parts
}
