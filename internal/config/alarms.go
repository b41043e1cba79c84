package config

import (
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/units"
	"rigfloor/internal/config/yamltree"
)

// DefaultMaxShelve is one tour, so that no shelving outlasts the next crew.
const DefaultMaxShelve = 12 * time.Hour

var shelveTime = Duration.Where(func(d time.Duration) bool { return d >= time.Minute && d <= 30*Day }, "from 1 min to 30 days")

// AlarmKey is an alarm that a site file may override.
type AlarmKey struct {
	Name  string
	Limit *Kind[float64] // nil if the alarm has no limit
}

// The limits and priorities that alarms take.
var (
	TorqueLimit  = new(NotNegative(sized[float64](compared, units.OfTorque, Torque.Form)))
	ForceLimit   = new(sized[float64](compared, units.OfForce, Force.Form))
	PercentLimit = new(NotNegative(percent(compared)))
	deviceAlarms = []AlarmKey{{"no_data", nil}}

	Priority = OneOf(Named(alarms.Low, alarms.Medium, alarms.High, alarms.Critical), nil)
)

// ReadAlarms reads the overrides of these alarms.
func ReadAlarms(v *Value, specs []AlarmKey) Alarms {
	overrides := Alarms{}
	o := v.Object()
	for _, spec := range specs {
		item := o.Section(spec.Name)
		if a := readAlarm(item, spec.Limit); item.OK() {
			overrides[spec.Name] = a
		}
	}
	o.Close()
	return overrides
}

// readAlarm reads an alarm's settings, or its limit alone.
func readAlarm(v *Value, limit *Kind[float64]) (a Alarm) {
	if limit != nil && v.Is(yamltree.Scalar) {
		Read(v, Pointer(*limit), &a.Limit)
		return a
	}
	o := v.Object()
	if limit != nil {
		Get(o, "limit", Pointer(*limit), &a.Limit)
		Get(o, "deadband", Pointer(NotNegative(*limit)), &a.Deadband)
	}
	Get(o, "priority", Priority, &a.Priority)
	Get(o, "on_delay", Pointer(Duration), &a.OnDelay)
	Get(o, "off_delay", Pointer(Duration), &a.OffDelay)
	Get(o, "latch", Pointer(Flag), &a.Latch)
	Get(o, "disabled", Flag, &a.Disabled)
	o.Close()
	return a
}

// readLimit reads a channel's high or low alarm, which has no default limit.
func readLimit(v *Value, limit Kind[float64]) *Alarm {
	a := readAlarm(v, &limit)
	if v.Is(yamltree.Map) {
		v.keys["limit"].Require("give " + limit.Form)
	}
	if !v.OK() {
		return nil
	}
	return &a
}

// CheckOrder refuses overridden limits that leave no room between them.
func CheckOrder(v *Value, overrides Alarms, lower, upper string) {
	if low, high := overrides[lower].Limit, overrides[upper].Limit; low != nil && high != nil && *low >= *high {
		v.Key(upper).Fail("the limit must be above that of %s", lower)
	}
}
