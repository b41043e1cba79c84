package design

import (
	"io"
	"math"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/test/proptest"
)

// A sheet refuses to write a figure that is not finite.
func TestAnyValidWellGivesASheet(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		between := func(name string, low, high float64) float64 {
			return low * math.Pow(high/low, rapid.Float64Range(0.001, 0.999).Draw(t, name))
		}
		depth := units.Length(between("depth", 10, 40_000)) * units.Foot
		w := rodpump.Well{
			Unit:  &rodpump.Unit{Model: rapid.SampledFrom(rodpump.CatalogUnits()).Draw(t, "model")},
			Speed: units.Speed(between("speed", 0.01, 100)),
			Pump:  rodpump.Pump{Depth: depth, Plunger: units.Length(between("plunger", 0.5, 12))},
			Rods:  []rodpump.Rod{{Diameter: units.Length(between("rod", 0.25, 4)), Length: depth, Grade: "D"}},
			Fluid: rodpump.Fluid{SpecificGravity: between("gravity", 0.3, 3)},
			Drive: rodpump.Drive{
				Speed: units.Speed(between("rpm", 50, 10_000)), GearRatio: between("ratio", 1, 500),
				UnitSheave: units.Length(between("sheave", 1, 200)), Centres: 138, BeltPower: units.Horsepower,
			},
			DampingFactor: between("damping", 0.02, 1), ServiceFactor: between("service", 0.1, 1.5),
		}
		s, err := Well(w)
		if err == nil {
			err = s.WriteText(io.Discard, units.Metric)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
