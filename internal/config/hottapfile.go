package config

import (
	"strings"

	"rigfloor/engine"
	"rigfloor/engine/hottap"
	"rigfloor/engine/units"
)

// LoadHotTap reads a machine file. The result passes hottap.NewModel. Its
// errors are Problems.
func LoadHotTap(path string) (*hottap.Machine, error) { return Load(nil, path, ReadMachine) }

// ReadMachine is the reader of a machine file.
func ReadMachine(root *Value) *hottap.Machine {
	m := readMachine(root)
	if root.Sound() {
		_, err := hottap.NewModel(m)
		for _, fault := range engine.FieldErrors(err) {
			root.FailAt(fault.Field, fault.Message)
		}
	}
	return &m
}

var (
	motorDisplacement = Quantity[units.Volume](units.OfVolume, "a volume a turn, such as 50.9 cm3/rev")
	oilFlow           = Quantity[units.Flow](units.OfFlow, "a flow such as 81 L/min")
	toothCount        = Integer(1, 1000)
	motorEfficiency   = Kind[float64]{Form: "a share such as 0.6 or 60%", Parse: func(s string) (float64, error) {
		if !strings.HasSuffix(s, "%") {
			return Number.Parse(s)
		}
		pct, err := Percent.Parse(s)
		return pct / 100, err
	}}
	keyDuty = OneOf(map[string]hottap.Duty{"steady": hottap.Steady, "light-shock": hottap.LightShock, "shock": hottap.Shock}, nil)
	keyFit  = OneOf(map[string]hottap.Fit{"fixed-steel": hottap.FixedSteel, "cast-iron": hottap.CastIron, "sliding-steel": hottap.SlidingSteel}, nil)
)

func readMachine(root *Value) (m hottap.Machine) {
	o := root.Object()
	Get(o, "name", Text, &m.Name)
	m.Motors = readHydraulicMotors(o.NeedSection("motors", "give their count, displacement, pressure and flow"))

	worm := o.NeedSection("worm", "give its ratio, or a ratio of 1 if there is none").Object()
	Need(worm, "ratio", gearRatio, &m.Worm.Ratio)
	Get(worm, "rating", Positive(Torque), &m.Worm.Rating)
	worm.Close()

	for _, v := range o.Section("chains").List() {
		m.Chains = append(m.Chains, readChain(v))
	}
	m.Cone = readCone(o.NeedSection("cone", "describe the cutter holder's friction cone"))
	m.Keys = readConnectorKeys(o.NeedSection("keys", "describe the connector's two keys"))

	pin := o.NeedSection("pin", "give the diameter of the cutter holder's pin").Object()
	Need(pin, "diameter", Positive(Length), &m.Pin.Diameter)
	Get(pin, "shaft_diameter", Positive(Length), &m.Pin.ShaftDiameter)
	Get(pin, "allowed_shear", Positive(Pressure), &m.Pin.AllowedShear)
	pin.Close()

	m.Cutter = readCutter(o.NeedSection("cutter", "give its teeth, depth, width, feed and cutting_force"))
	o.Close()
	return m
}

var gearRatio = Kind[float64]{Form: "a ratio such as 50 or 50:1", Parse: func(s string) (float64, error) {
	return Positive(Number).Parse(strings.TrimSuffix(s, ":1"))
}}

func readHydraulicMotors(v *Value) hottap.Motors {
	m := hottap.Motors{Efficiency: 1}
	o := v.Object()
	Need(o, "count", Integer(1, 16), &m.Count)
	Need(o, "displacement", Positive(motorDisplacement), &m.Displacement)
	Need(o, "pressure", Positive(Pressure), &m.Pressure)
	Need(o, "flow", Positive(oilFlow), &m.Flow)
	Get(o, "idle_pressure", NotNegative(Pressure), &m.IdlePressure)
	Get(o, "efficiency", motorEfficiency, &m.Efficiency)
	o.Close()
	return m
}

func readChain(v *Value) hottap.Chain {
	c := hottap.Chain{ServiceFactor: 1}
	o := v.Object()
	Need(o, "driver", toothCount, &c.Driver)
	Need(o, "driven", toothCount, &c.Driven)
	Need(o, "pitch", Positive(Length), &c.Pitch)
	Need(o, "centres", Positive(Length), &c.Centres)
	Get(o, "incline", Angle, &c.Incline)
	Need(o, "breaking_load", Positive(Force), &c.BreakingLoad)
	Need(o, "weight", Positive(Weight), &c.Weight)
	factors := o.Section("factors").Object()
	for _, name := range []string{"shock", "centres", "slope", "adjustment", "lubrication", "duty"} {
		k := 1.0
		Get(factors, name, Positive(Number), &k)
		c.ServiceFactor *= k
	}
	factors.Close()
	Get(o, "strand_factor", Positive(Number), &c.StrandFactor)
	Get(o, "allowed_pressure", Positive(Pressure), &c.AllowedPressure)
	o.Close()
	return c
}

func readCone(v *Value) (c hottap.Cone) {
	o := v.Object()
	Need(o, "large_diameter", Positive(Length), &c.Large)
	Need(o, "small_diameter", Positive(Length), &c.Small)
	Need(o, "length", Positive(Length), &c.Length)
	Get(o, "taper", Positive(Number), &c.Taper)
	Need(o, "friction", Positive(Number), &c.Friction)
	Need(o, "yield", Positive(Pressure), &c.Yield)
	Need(o, "screw_diameter", Positive(Length), &c.ScrewDiameter)
	Need(o, "screw_yield", Positive(Pressure), &c.ScrewYield)
	o.Close()
	return c
}

func readConnectorKeys(v *Value) (k hottap.Keys) {
	o := v.Object()
	Need(o, "shaft_diameter", Positive(Length), &k.Diameter)
	Need(o, "width", Positive(Length), &k.Width)
	Need(o, "height", Positive(Length), &k.Height)
	Need(o, "length", Positive(Length), &k.Length)
	Need(o, "fit", keyFit, &k.Fit)
	Need(o, "duty", keyDuty, &k.Duty)
	Get(o, "allowed_shear", Positive(Pressure), &k.AllowedShear)
	Get(o, "allowed_crushing", Positive(Pressure), &k.AllowedCrushing)
	o.Close()
	return k
}

func readCutter(v *Value) (c hottap.Cutter) {
	o := v.Object()
	Need(o, "teeth", toothCount, &c.Teeth)
	Need(o, "depth", Positive(Length), &c.Depth)
	Need(o, "width", Positive(Length), &c.Width)
	Need(o, "feed", Positive(Length), &c.Feed)
	Need(o, "cutting_force", Positive(Pressure), &c.CuttingForce)
	o.Close()
	return c
}
