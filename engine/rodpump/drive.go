package rodpump

import (
	"cmp"
	"math"

	"rigfloor/engine/units"
)

// moverSizes are the usual ratings of prime movers, in horsepower.
var moverSizes = [...]units.Power{1, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200, 250, 300}

// Drive is the prime mover and its belts. Every figure is optional.
type Drive struct {
	Power       units.Power // installed
	Speed       units.Speed // of the prime mover
	GearRatio   float64
	UnitSheave  units.Length // pitch diameter, on the gearbox
	MotorSheave units.Length // the one fitted
	Centres     units.Length // between the two shafts
	BeltPower   units.Power  // that one belt carries
}

// DriveDesign is the drive that a design calls for. A figure is zero where the
// Drive lacks what it needs.
type DriveDesign struct {
	HydraulicPower, NeededPower units.Power
	// Power is the installed one, or else the next usual size above NeededPower.
	Power       units.Power
	MotorSheave units.Length // that gives the design's speed
	FittedSpeed units.Speed  // that the fitted sheave gives
	Belts       int
	BeltLength  units.Length // round the fitted sheave, or else MotorSheave
}

func (m *Model) sizeDrive(speed units.Speed, production units.Flow) DriveDesign {
	in := m.well.Drive
	lifted := units.Power(float64(production/units.BarrelPerDay)*feet(m.well.Pump.Depth)) * units.Horsepower
	d := DriveDesign{
		HydraulicPower: 7.36e-6 * lifted * units.Power(m.well.Fluid.SpecificGravity),
		NeededPower:    lifted / 45_000,
	}
	if m.geometry() == MarkII {
		d.NeededPower *= 0.8 // its torque is more even
	}
	d.Power = cmp.Or(in.Power, usualMover(d.NeededPower))
	if in.BeltPower != 0 {
		// The slack keeps a rounded conversion from adding a belt.
		d.Belts = int(math.Ceil(float64(d.Power/in.BeltPower) - 1e-4))
	}
	if in.Speed != 0 && in.GearRatio != 0 && in.UnitSheave != 0 {
		d.MotorSheave = units.Length(float64(speed/in.Speed)*in.GearRatio) * in.UnitSheave
		d.FittedSpeed = speed * units.Speed(in.MotorSheave/d.MotorSheave)
	}
	small := cmp.Or(in.MotorSheave, d.MotorSheave)
	if large, c := in.UnitSheave, in.Centres; small != 0 && large != 0 && c > (large+small)/2 {
		d.BeltLength = 2*c + 1.57*(large+small) + (large-small)*(large-small)/(4*c)
	}
	return d
}

func usualMover(needed units.Power) units.Power {
	for _, size := range moverSizes {
		if size*units.Horsepower >= needed {
			return size * units.Horsepower
		}
	}
	return needed
}

func (f *findings) checkDrive(d Drive) {
	before := len(f.faults)
	f.optional("drive.power", float64(d.Power/units.Horsepower), 0.1, 2000, " hp")
	f.optional("drive.speed", float64(d.Speed), 50, 10_000, " rpm")
	f.optional("drive.gear_ratio", d.GearRatio, 1, 500, "")
	f.optional("drive.unit_sheave", float64(d.UnitSheave), 1, 200, " in")
	f.optional("drive.motor_sheave", float64(d.MotorSheave), 1, 200, " in")
	f.optional("drive.centres", float64(d.Centres), 1, 1000, " in")
	f.optional("drive.belt_power", float64(d.BeltPower/units.Horsepower), 0.1, 500, " hp")
	if touch := (d.UnitSheave + d.MotorSheave) / 2; len(f.faults) == before && d.Centres != 0 && d.Centres <= touch {
		f.fail("drive.centres", "at %.6g in the sheaves would touch; it must be over %.6g in", d.Centres, touch)
	}
}
