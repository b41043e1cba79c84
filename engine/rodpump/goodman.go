package rodpump

import (
	"cmp"
	"strings"

	"rigfloor/engine/units"
)

// tensileStrengths are the least that API 11B allows each grade.
var tensileStrengths = map[string]units.Pressure{"C": 90_000, "K": 85_000, "D": 115_000}

// RodLoading is the fatigue loading at the top of one rod section.
type RodLoading struct {
	MinStress, PeakStress, AllowedStress units.Pressure
	Load                                 float64 // the peak stress, as a percentage of that allowed
}

// RateRod holds a rod's cycle of load against the modified Goodman line of API RP 11BR:
//
//	allowed = (T/4 + 0.5625 x minimum stress) x service factor
//
// A service factor of zero means 1. It reports false unless the rod is steel
// of grade C, K or D and the figures are plausible.
func RateRod(r Rod, least, peak units.Force, serviceFactor float64) (RodLoading, bool) {
	serviceFactor = cmp.Or(serviceFactor, 1)
	strength, graded := tensileStrengths[strings.ToUpper(strings.TrimSpace(r.Grade))]
	if !graded || r.fibreglass() || !within(r.Diameter, 0.25, 4) || !within(serviceFactor, 0.1, 1.5) ||
		!within(least, -maxLoad, maxLoad) || !within(peak, least, maxLoad) {
		return RodLoading{}, false
	}
	area := units.Pressure(r.area())
	l := RodLoading{MinStress: units.Pressure(least) / area, PeakStress: units.Pressure(peak) / area}
	// The line is not drawn for compression. It is carried a little way there, and stays positive.
	l.AllowedStress = (strength/4 + 0.5625*max(l.MinStress, -strength/4)) * units.Pressure(serviceFactor)
	l.Load = 100 * float64(l.PeakStress/l.AllowedStress)
	return l, true
}

// rodLoadings applies Mills's loads to the part of the string that hangs from each section's top.
func (m *Model) rodLoadings(acceleration float64) []*RodLoading {
	loadings := make([]*RodLoading, len(m.well.Rods))
	below := m.well
	for i, r := range m.well.Rods {
		below.Rods = m.well.Rods[i:]
		peak, least := millsLoads(m.geometry(), staticLoads(below), acceleration)
		if l, ok := RateRod(r, least, peak, m.well.ServiceFactor); ok {
			loadings[i] = &l
		}
	}
	return loadings
}
