package connection

import (
	"math"

	"rigfloor/engine/units"
)

// friction is the coefficient that RP 7G takes for doped threads and shoulders.
const friction = 0.08

// sections holds the terms of Farr's formula, in inches.
type sections struct {
	pinArea, boxArea float64
	lever            float64 // torque for each pound of axial load
}

// sections works out the critical areas and the lever
//
//	p/2π + Rt f/cos θ + Rs f
//
// whose terms stretch the pin, rub the flanks and rub the shoulder.
func (j Joint) sections() sections {
	t, od := j.Thread, float64(j.OD)
	boxBore := float64(t.Counterbore) - t.Taper*float64(boxSection)
	pinArea := ringArea(t.pinRootAt(pinSection), float64(j.ID))

	threadRadius := (float64(t.PitchDiameter) + t.pitchDiameterAt(t.PinLength)) / 4
	// A box thicker than one that matches the pin adds no working shoulder.
	matchingOD := math.Sqrt(4*pinArea/math.Pi + boxBore*boxBore)
	shoulderRadius := (min(od, matchingOD) + float64(t.Counterbore)) / 4

	return sections{
		pinArea: pinArea,
		boxArea: ringArea(od, boxBore),
		lever: float64(t.Pitch)/(2*math.Pi) +
			threadRadius*friction/math.Cos(float64(t.HalfAngle)) +
			shoulderRadius*friction,
	}
}

// torqueAt returns the torque that brings the weaker member to a stress.
func (s sections) torqueAt(stress units.Pressure) units.Torque {
	return units.Torque(float64(stress) * min(s.pinArea, s.boxArea) * s.lever)
}

func ringArea(outer, inner float64) float64 { return math.Pi / 4 * (outer*outer - inner*inner) }

// bendingStrengthRatio compares the box at the nose of the pin with the pin
// 3/4 in from the shoulder, the two places where fatigue cracks start.
func (j Joint) bendingStrengthRatio() float64 {
	t := j.Thread
	box := sectionModulus(float64(j.OD), t.boxRootAt(t.PinLength))
	pin := sectionModulus(t.pinRootAt(pinSection), float64(j.ID))
	return box / pin
}

func sectionModulus(outer, inner float64) float64 {
	return math.Pi / 32 * (math.Pow(outer, 4) - math.Pow(inner, 4)) / outer
}
