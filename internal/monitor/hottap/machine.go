package hottap

import (
	"strings"

	"rigfloor/engine"
	machine "rigfloor/engine/hottap"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
)

// LoadMachine reads a machine file. The result passes machine.NewModel. Its
// errors are Problems.
func LoadMachine(path string) (*machine.Machine, error) { return config.Load(nil, path, ReadMachine) }

// ReadMachine is the reader of a machine file.
func ReadMachine(root *config.Value) *machine.Machine {
	m := readMachine(root)
	if root.Sound() {
		_, err := machine.NewModel(m)
		for _, fault := range engine.FieldErrors(err) {
			root.FailAt(fault.Field, fault.Message)
		}
	}
	return &m
}

var (
	motorDisplacement = config.Quantity[units.Volume](units.OfVolume, "a volume a turn, such as 50.9 cm3/rev")
	oilFlow           = config.Quantity[units.Flow](units.OfFlow, "a flow such as 81 L/min")
	toothCount        = config.Integer(1, 1000)
	motorEfficiency   = config.Kind[float64]{Form: "a share such as 0.6 or 60%", Parse: func(s string) (float64, error) {
		if !strings.HasSuffix(s, "%") {
			return config.Number.Parse(s)
		}
		pct, err := config.Percent.Parse(s)
		return pct / 100, err
	}}
	keyDuty = config.OneOf(map[string]machine.Duty{"steady": machine.Steady, "light-shock": machine.LightShock, "shock": machine.Shock}, nil)
	keyFit  = config.OneOf(map[string]machine.Fit{"fixed-steel": machine.FixedSteel, "cast-iron": machine.CastIron, "sliding-steel": machine.SlidingSteel}, nil)
)

func readMachine(root *config.Value) (m machine.Machine) {
	o := root.Object()
	config.Get(o, "name", config.Text, &m.Name)
	m.Motors = readHydraulicMotors(o.NeedSection("motors", "give their count, displacement, pressure and flow"))

	worm := o.NeedSection("worm", "give its ratio, or a ratio of 1 if there is none").Object()
	config.Need(worm, "ratio", gearRatio, &m.Worm.Ratio)
	config.Get(worm, "rating", config.Positive(config.Torque), &m.Worm.Rating)
	worm.Close()

	for _, v := range o.Section("chains").List() {
		m.Chains = append(m.Chains, readChain(v))
	}
	m.Cone = readCone(o.NeedSection("cone", "describe the cutter holder's friction cone"))
	m.Keys = readConnectorKeys(o.NeedSection("keys", "describe the connector's two keys"))

	pin := o.NeedSection("pin", "give the diameter of the cutter holder's pin").Object()
	config.Need(pin, "diameter", config.Positive(config.Length), &m.Pin.Diameter)
	config.Get(pin, "shaft_diameter", config.Positive(config.Length), &m.Pin.ShaftDiameter)
	config.Get(pin, "allowed_shear", config.Positive(config.Pressure), &m.Pin.AllowedShear)
	pin.Close()

	m.Cutter = readCutter(o.NeedSection("cutter", "give its teeth, depth, width, feed and cutting_force"))
	o.Close()
	return m
}

var gearRatio = config.Kind[float64]{Form: "a ratio such as 50 or 50:1", Parse: func(s string) (float64, error) {
	return config.Positive(config.Number).Parse(strings.TrimSuffix(s, ":1"))
}}

func readHydraulicMotors(v *config.Value) machine.Motors {
	m := machine.Motors{Efficiency: 1}
	o := v.Object()
	config.Need(o, "count", config.Integer(1, 16), &m.Count)
	config.Need(o, "displacement", config.Positive(motorDisplacement), &m.Displacement)
	config.Need(o, "pressure", config.Positive(config.Pressure), &m.Pressure)
	config.Need(o, "flow", config.Positive(oilFlow), &m.Flow)
	config.Get(o, "idle_pressure", config.NotNegative(config.Pressure), &m.IdlePressure)
	config.Get(o, "efficiency", motorEfficiency, &m.Efficiency)
	o.Close()
	return m
}

func readChain(v *config.Value) machine.Chain {
	c := machine.Chain{ServiceFactor: 1}
	o := v.Object()
	config.Need(o, "driver", toothCount, &c.Driver)
	config.Need(o, "driven", toothCount, &c.Driven)
	config.Need(o, "pitch", config.Positive(config.Length), &c.Pitch)
	config.Need(o, "centres", config.Positive(config.Length), &c.Centres)
	config.Get(o, "incline", config.Angle, &c.Incline)
	config.Need(o, "breaking_load", config.Positive(config.Force), &c.BreakingLoad)
	config.Need(o, "weight", config.Positive(config.Weight), &c.Weight)
	factors := o.Section("factors").Object()
	for _, name := range []string{"shock", "centres", "slope", "adjustment", "lubrication", "duty"} {
		k := 1.0
		config.Get(factors, name, config.Positive(config.Number), &k)
		c.ServiceFactor *= k
	}
	factors.Close()
	config.Get(o, "strand_factor", config.Positive(config.Number), &c.StrandFactor)
	config.Get(o, "allowed_pressure", config.Positive(config.Pressure), &c.AllowedPressure)
	o.Close()
	return c
}

func readCone(v *config.Value) (c machine.Cone) {
	o := v.Object()
	config.Need(o, "large_diameter", config.Positive(config.Length), &c.Large)
	config.Need(o, "small_diameter", config.Positive(config.Length), &c.Small)
	config.Need(o, "length", config.Positive(config.Length), &c.Length)
	config.Get(o, "taper", config.Positive(config.Number), &c.Taper)
	config.Need(o, "friction", config.Positive(config.Number), &c.Friction)
	config.Need(o, "yield", config.Positive(config.Pressure), &c.Yield)
	config.Need(o, "screw_diameter", config.Positive(config.Length), &c.ScrewDiameter)
	config.Need(o, "screw_yield", config.Positive(config.Pressure), &c.ScrewYield)
	o.Close()
	return c
}

func readConnectorKeys(v *config.Value) (k machine.Keys) {
	o := v.Object()
	config.Need(o, "shaft_diameter", config.Positive(config.Length), &k.Diameter)
	config.Need(o, "width", config.Positive(config.Length), &k.Width)
	config.Need(o, "height", config.Positive(config.Length), &k.Height)
	config.Need(o, "length", config.Positive(config.Length), &k.Length)
	config.Need(o, "fit", keyFit, &k.Fit)
	config.Need(o, "duty", keyDuty, &k.Duty)
	config.Get(o, "allowed_shear", config.Positive(config.Pressure), &k.AllowedShear)
	config.Get(o, "allowed_crushing", config.Positive(config.Pressure), &k.AllowedCrushing)
	o.Close()
	return k
}

func readCutter(v *config.Value) (c machine.Cutter) {
	o := v.Object()
	config.Need(o, "teeth", toothCount, &c.Teeth)
	config.Need(o, "depth", config.Positive(config.Length), &c.Depth)
	config.Need(o, "width", config.Positive(config.Length), &c.Width)
	config.Need(o, "feed", config.Positive(config.Length), &c.Feed)
	config.Need(o, "cutting_force", config.Positive(config.Pressure), &c.CuttingForce)
	o.Close()
	return c
}
