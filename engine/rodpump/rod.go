package rodpump

import (
	"cmp"
	"math"
	"strings"

	"rigfloor/engine/units"
)

const (
	steelModulus units.Pressure = 30e6
	// Glass rods have a quarter of steel's modulus, so half of it parts the two.
	leastSteelModulus = steelModulus / 2
)

// steelRods are the API sizes, with their weight in lb/ft, couplings included.
var steelRods = [...]struct{ diameter, weight float64 }{
	{0.625, 1.135}, {0.75, 1.634}, {0.875, 2.224}, {1, 2.904}, {1.125, 3.676},
}

// area returns the cross-section of the rod's body.
func (r Rod) area() units.Area { return circle(r.Diameter) }

// WithDefaults returns the rod with the weight and modulus of steel where they
// are not stated. A fibreglass rod has no defaults.
func (r Rod) WithDefaults() Rod {
	if r.fibreglass() {
		return r
	}
	r.Modulus = cmp.Or(r.Modulus, steelModulus)
	if r.Weight == 0 {
		r.Weight = units.LinearWeight(steelWeight(float64(r.Diameter))) * units.PoundPerFoot
	}
	return r
}

func (r Rod) fibreglass() bool {
	grade := strings.ToLower(strings.TrimSpace(r.Grade))
	return grade == "fg" || grade == "frp" || strings.Contains(grade, "glass") ||
		r.Modulus > 0 && r.Modulus < leastSteelModulus
}

func steelWeight(diameter float64) float64 {
	for _, rod := range steelRods {
		// Wide enough for 0.88 in and 22.2 mm to mean 7/8.
		if math.Abs(diameter-rod.diameter) < 0.01 {
			return rod.weight
		}
	}
	return 2.904 * diameter * diameter
}

func circle(diameter units.Length) units.Area {
	return units.Area(math.Pi / 4 * diameter * diameter)
}

func feet(l units.Length) float64 { return float64(l / units.Foot) }

func stringLength(rods []Rod) units.Length {
	var total units.Length
	for _, r := range rods {
		total += r.Length
	}
	return total
}
