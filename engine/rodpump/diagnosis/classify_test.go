package diagnosis_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/engine/rodpump/diagnosis"
	"rigfloor/engine/units"
	"rigfloor/internal/test/cardtest"
	"rigfloor/internal/test/proptest"
)

// polygon makes a card of position and load pairs, with two points a side.
func polygon(fluidLoad, rodWeight units.Force, corners ...[2]float64) diagnosis.Card {
	c := diagnosis.Card{FluidLoad: fluidLoad, RodWeight: rodWeight}
	for i, a := range corners {
		b := corners[(i+1)%len(corners)]
		c.Position = append(c.Position, units.Length(a[0]), units.Length(a[0]+b[0])/2)
		c.Load = append(c.Load, units.Force(a[1]), units.Force(a[1]+b[1])/2)
	}
	return c
}

func ExampleClassify() {
	found := diagnosis.Classify(diagnosis.Card{
		Position:  []units.Length{0, 1, 50, 100, 100, 62, 60, 30},
		Load:      []units.Force{0, 5000, 5000, 5000, 4500, 4500, 0, 0},
		FluidLoad: 5000,
	})
	fmt.Printf("%s, %.0f%% full\n", found.Class, *found.Fillage)
	// Output: fluid_pound, 60% full
}

func TestTextbookShapes(t *testing.T) {
	for name, want := range map[string]diagnosis.Class{
		"normal": diagnosis.Normal, "insufficient_supply": diagnosis.FluidPound, "gas_interference": diagnosis.GasInterference,
		"travelling_valve_leak": diagnosis.TravellingValveLeak, "standing_valve_leak": diagnosis.StandingValveLeak,
		"rod_part": diagnosis.RodParted, "tagging_up": diagnosis.TaggingUp, "tagging_down": diagnosis.TaggingDown,
		"plunger_out_of_barrel": diagnosis.PlungerOutOfBarrel,
	} {
		shape := cardtest.Shape(t, name)
		c := diagnosis.Card{Position: cardtest.As[units.Length](shape.Position), Load: cardtest.As[units.Force](shape.Load), FluidLoad: 0.45}
		for _, order := range []string{"forwards", "backwards"} {
			if got := diagnosis.Classify(c); got.Class != want || got.Evidence == "" {
				t.Errorf("%s, %s, is %s: %s", name, order, got.Class, got.Evidence)
			}
			slices.Reverse(c.Position)
			slices.Reverse(c.Load)
		}
	}
}

func TestFrictionIsNotTheValve(t *testing.T) {
	for _, shelf := range []float64{3800, 3000, 2000, 1700} {
		for fillage := 8.0; fillage <= 80; fillage += 3 {
			for _, tilt := range []float64{-6, 0, 6} {
				c := polygon(2500, 3000, [2]float64{0, 0}, [2]float64{1, 4000}, [2]float64{100, 4000},
					[2]float64{99, shelf}, [2]float64{fillage + 3, shelf}, [2]float64{fillage, 0})
				for i, x := range c.Position {
					c.Load[i] += units.Force(tilt*float64(x) - 900)
				}
				if got := diagnosis.Classify(c); got.Class != diagnosis.FluidPound || math.Abs(*got.Fillage-fillage) > 2 {
					t.Errorf("%g%% full with a shelf at %g and a tilt of %g is %s: %s", fillage, shelf, tilt, got.Class, got.Evidence)
				}
			}
		}
	}
}

func TestRipplesAreNotBlows(t *testing.T) {
	for _, c := range []struct {
		name             string
		opens, dip, peak float64
		tags             bool
	}{
		{"a dip on a full pump", 99, -850, 5000, true},
		{"the same dip after a slight pound", 92, -850, 5000, false},
		{"a hard blow after a slight pound", 92, -2000, 5000, true},
		{"an overshoot at both ends", 99, -700, 5700, false},
	} {
		got := diagnosis.Classify(polygon(5000, 8000, [2]float64{0, 0}, [2]float64{1, 5000}, [2]float64{96, 5000}, [2]float64{99, c.peak},
			[2]float64{100, 5000}, [2]float64{c.opens + 0.5, 5000}, [2]float64{c.opens, 0}, [2]float64{6, 0}, [2]float64{2, c.dip}))
		if want := map[bool]diagnosis.Class{true: diagnosis.TaggingDown, false: diagnosis.Normal}[c.tags]; got.Class != want {
			t.Errorf("%s is %s: %s", c.name, got.Class, got.Evidence)
		}
	}
}

func TestSmallCards(t *testing.T) {
	for _, c := range []struct {
		name      string
		low, high float64
		want      diagnosis.Class
	}{
		{"a high fluid level", -100, 1000, diagnosis.Normal},
		{"rods parted half way", -4300, -3700, diagnosis.RodParted},
		{"rods parted at the pump", -450, 400, diagnosis.RodParted},
		{"no work, and a load cell that reads high", 500, 800, diagnosis.RodParted},
		{"heavy friction, all of it below the rods' weight", -4500, -400, diagnosis.Unknown},
		{"an empty pump", 4600, 5100, diagnosis.Unknown},
		{"a high level, and a load cell that reads low", -1500, 700, diagnosis.Unknown},
	} {
		got := diagnosis.Classify(polygon(5000, 8000, [2]float64{0, c.low}, [2]float64{1, c.high}, [2]float64{100, c.high}, [2]float64{99, c.low}))
		if got.Class != c.want || (got.Fillage != nil) != (c.want == diagnosis.Normal) {
			t.Errorf("%s is %s: %s", c.name, got.Class, got.Evidence)
		}
	}
}

func TestUnreadableCards(t *testing.T) {
	square := [][2]float64{{0, 0}, {0, 1}, {1, 1}, {1, 0}}
	for name, c := range map[string]diagnosis.Card{
		"empty":            {},
		"no expected load": polygon(0, 0, square...),
		"not a number":     polygon(1, 0, append(square, [2]float64{math.NaN(), 0})...),
		"standing still":   polygon(1, 0, [2]float64{0, 0}, [2]float64{0, 1}, [2]float64{0, 1}, [2]float64{0, 0}),
		"a diamond":        polygon(1, 0, [2]float64{0, 0.5}, [2]float64{0.5, 1}, [2]float64{1, 0.5}, [2]float64{0.5, 0}),
	} {
		if got := diagnosis.Classify(c); got.Class != diagnosis.Unknown || got.Evidence == "" {
			t.Errorf("%s is %s: %s", name, got.Class, got.Evidence)
		}
	}
}

func TestAnyCardGivesSoundFigures(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		corner := rapid.Custom(func(t *rapid.T) [2]float64 {
			return [2]float64{rapid.Float64Range(0, 100).Draw(t, "position"), rapid.Float64Range(-5000, 5000).Draw(t, "load")}
		})
		got := diagnosis.Classify(polygon(units.Force(rapid.Float64Range(0, 5000).Draw(t, "fluid")),
			units.Force(rapid.Float64Range(0, 5000).Draw(t, "rods")), rapid.SliceOfN(corner, 4, 30).Draw(t, "corners")...))
		if got.Evidence == "" || got.Fillage != nil && !(*got.Fillage >= 0 && *got.Fillage <= 100) || got.FluidLoad != nil && !(*got.FluidLoad > 0) {
			t.Fatalf("%+v", got)
		}
	})
}
