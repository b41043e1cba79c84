package wellfile

import (
	"strings"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/config/yamltree"
)

// Proposal tells how a wish, a well file that asks for a production, was made whole.
type Proposal struct {
	Carried bool     // within every limit
	Chosen  []string // of unit, speed, plunger and rods

	wish rodpump.Well
	root *yamltree.Node
}

// usualDrive is that of well 5910. It stands in so that a proposal has a sheave and belts.
var usualDrive = rodpump.Drive{Speed: 500, GearRatio: 30.12, UnitSheave: 24.6, BeltPower: 8.7 * units.Horsepower}

// LoadOrWish is Load, but completes a wish with a proposal, which is
// nil for a stated design.
func LoadOrWish(path string) (file *File, proposal *Proposal, err error) {
	file, err = config.Load(nil, path, func(root *config.Value) *File {
		wish := readWellFile(root)
		open := leftOpen(root)
		if len(open) == 0 {
			return finishWell(root, wish)
		}
		made, err := rodpump.Propose(withAssumptions(root, wish))
		if err != nil {
			placeFaults(root, err)
		}
		if !root.Sound() {
			return nil
		}
		proposal = &Proposal{Carried: made.WithinLimits, Chosen: open, wish: wish, root: root.Node}
		return finishWell(root, made.Well)
	})
	return file, proposal, err
}

// leftOpen lists what a file that asks for a production leaves to a proposal.
func leftOpen(root *config.Value) (open []string) {
	if !root.Is(yamltree.Map) || !root.Key("production").Given() {
		return nil
	}
	unit := root.Key("unit")
	if unit.Key("model").Absent() && unit.Key("dimensions").Absent() && unit.Key("stroke").Absent() {
		open = append(open, "unit")
	}
	for _, v := range []*config.Value{root.Key("speed"), root.Key("pump").Key("plunger"), root.Key("rods")} {
		if v.Absent() {
			open = append(open, strings.TrimPrefix(v.Path, "pump."))
		}
	}
	return open
}

// refuseWish fails a file that lacks more than its unit, which a design may do without.
func refuseWish(root *config.Value) bool {
	open := leftOpen(root)
	if len(open) > 0 && open[0] == "unit" {
		open = open[1:]
	}
	if len(open) > 0 {
		root.Key("production").Fail("this file asks for a design but states no %s; "+
			"run `rigfloor design well FILE --save NEW.yaml`, correct NEW.yaml to what is installed, and use that", strings.Join(open, ", "))
	}
	return len(open) > 0
}

func withAssumptions(root *config.Value, w rodpump.Well) rodpump.Well {
	var keys []string
	assume := func(key string, figure *float64, usual float64) {
		if *figure == 0 {
			*figure, keys = usual, append(keys, key)
		}
	}
	assume("fluid.specific_gravity", &w.Fluid.SpecificGravity, 1)
	assume("drive.speed", (*float64)(&w.Drive.Speed), float64(usualDrive.Speed))
	assume("drive.gear_ratio", &w.Drive.GearRatio, usualDrive.GearRatio)
	assume("drive.unit_sheave", (*float64)(&w.Drive.UnitSheave), float64(usualDrive.UnitSheave))
	assume("drive.belt_power", (*float64)(&w.Drive.BeltPower), float64(usualDrive.BeltPower))
	if len(keys) > 0 {
		root.WarnOfFile("assumed, as listed among the inputs, so state your own: " + strings.Join(keys, ", "))
	}
	return w
}

// readWellDesign reads the keys that only a calculation sheet needs.
func readWellDesign(o *config.Object, w *rodpump.Well) {
	config.Get(o, "rod_grade", config.Text, &w.Target.RodGrade)
	config.Get(o, "service_factor", config.Positive(config.Number), &w.ServiceFactor)
	config.Get(o, "damping_factor", config.Positive(config.Number), &w.DampingFactor)
	config.Get(o, "counterweight_chart", config.Text, &w.CounterweightChart)

	power := config.Positive(config.Quantity[units.Power](units.OfPower, "a power such as 40 hp"))
	d := o.Section("drive").Object()
	config.Get(d, "power", power, &w.Drive.Power)
	config.Get(d, "speed", config.Positive(config.Quantity[units.Speed](units.OfSpeed, "a speed such as 500 rpm")), &w.Drive.Speed)
	config.Get(d, "gear_ratio", config.Positive(config.Number), &w.Drive.GearRatio)
	config.Get(d, "unit_sheave", config.Positive(config.Length), &w.Drive.UnitSheave)
	config.Get(d, "motor_sheave", config.Positive(config.Length), &w.Drive.MotorSheave)
	config.Get(d, "centres", config.Positive(config.Length), &w.Drive.Centres)
	config.Get(d, "belt_power", power, &w.Drive.BeltPower)
	d.Close()
}

var production = config.Positive(config.Quantity[units.Flow](units.OfFlow, "a flow such as 240 bbl/day"))

// needUnless is need, except in a wish.
func needUnless[T any](wish bool, o *config.Object, name string, k config.Kind[T], dst *T) {
	if wish {
		config.Get(o, name, k, dst)
	} else {
		config.Need(o, name, k, dst)
	}
}

func needSectionUnless(wish bool, o *config.Object, name, cure string) *config.Value {
	if wish {
		return o.Section(name)
	}
	return o.NeedSection(name, cure)
}
