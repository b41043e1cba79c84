package rodpump

import (
	"math"
	"slices"

	"rigfloor/engine"
	"rigfloor/engine/bolt"
	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
)

// PitmanJoint is a bolted joint between the beam and the pitmans.
type PitmanJoint struct {
	bolt.Joint
	// LoadShare is the joint's part of the force in all the pitmans: 0.5 where
	// each of two has its own joint.
	LoadShare float64
}

// pitman turns polished-rod load into load on the joint.
type pitman struct {
	bolts   bolt.Assembly
	linkage *Linkage
	share   float64
	held    units.Force // the load that needs no force in the pitmans
}

const pitmanField = "pitman_joint."

func (f *findings) checkPitmanJoint(j *PitmanJoint, u *Unit) {
	if j == nil {
		return
	}
	f.require(pitmanField+"load_share", 100*j.LoadShare, 1, 100, "%")
	bolts, err := j.Tighten()
	for _, fault := range engine.FieldErrors(err) {
		f.fail(pitmanField+fault.Field, "%s", fault.Message)
	}
	f.warnings = append(f.warnings, bolts.Warnings...)
	if _, missing := heldLoad(u); missing != "" {
		f.warn("the pitman joint's bolts cannot be rated or watched without %s", missing)
	}
}

// heldLoad returns the polished-rod load that the beam holds with the pitmans
// off, or the path of an input that the pitman force lacks.
func heldLoad(u *Unit) (held units.Force, missing string) {
	switch {
	case u == nil || u.Dimensions == Dimensions{}:
		return 0, "unit.dimensions"
	case u.Geometry == AirBalanced && u.statedEffect() == nil:
		return 0, "unit.counterbalance_effect"
	case u.Geometry == AirBalanced:
		return *u.statedEffect(), "" // the air lifts the beam, not the cranks
	case u.StructuralUnbalance == nil:
		return 0, "unit.structural_unbalance"
	}
	return *u.StructuralUnbalance, ""
}

// newPitman returns nil if there is no joint, or its load cannot be known.
func newPitman(j *PitmanJoint, u *Unit, l *Linkage) *pitman {
	held, missing := heldLoad(u)
	if j == nil || missing != "" {
		return nil
	}
	bolts, err := j.Tighten()
	if err != nil {
		return nil
	}
	return &pitman{bolts: bolts, linkage: l, share: j.LoadShare, held: held}
}

// load is the joint's share of (load - B) A / (C sin β), β being the angle
// between pitman and beam.
func (p *pitman) load(theta units.Angle, rod units.Force) units.Force {
	l := p.linkage
	span := math.Sqrt(l.k*l.k + l.r*l.r - 2*l.k*l.r*math.Cos(l.sense*wrap(float64(theta))+l.offset))
	return (rod - p.held) * units.Force(p.share*l.a/(l.c*math.Sin(angleBetween(l.c, l.p, span))))
}

// opening returns the range of loads, signed so that the largest pulls the
// joint apart. Which way a joint faces is not known, and this is the worse.
func opening(loads []units.Force) (low, high units.Force) {
	low, high = slices.Min(loads), slices.Max(loads)
	if -low > high {
		return -high, -low
	}
	return low, high
}

// PitmanBolts returns the pitman joint as tightened. It reports false if the
// well has none, or lacks a figure that the pitman force needs.
func (m *Model) PitmanBolts() (bolt.Assembly, bool) {
	if m.pitman == nil {
		return bolt.Assembly{}, false
	}
	bolts := m.pitman.bolts
	bolts.Warnings = slices.Clone(bolts.Warnings)
	return bolts, true
}

// PitmanJointLoads returns the widest range of load on the pitman joint that
// polished-rod loads from minLoad to peakLoad can give, at any crank angle.
func (m *Model) PitmanJointLoads(minLoad, peakLoad units.Force) (low, high units.Force, ok bool) {
	if m.pitman == nil || !within(minLoad, -maxLoad, maxLoad) || !within(peakLoad, -maxLoad, maxLoad) {
		return 0, 0, false
	}
	var loads []units.Force
	for degree := range 360 {
		theta := units.Angle(degree) * units.Degree
		loads = append(loads, m.pitman.load(theta, minLoad), m.pitman.load(theta, peakLoad))
	}
	low, high = opening(loads)
	return low, high, true
}

// addBolts rates the pitman joint for the stroke's range of pitman force.
func (s *Stroke) addBolts(p *pitman, rod []units.Force) {
	if p == nil {
		return
	}
	loads := make([]units.Force, len(rod))
	for i := range loads {
		loads[i] = p.load(s.Crank[i], rod[i])
	}
	r, err := p.bolts.Rate(opening(loads))
	if err != nil {
		s.Warn(phrase.Say("warning_pitman_force", "the pitman force is out of range, so the bolts are not rated"))
		return
	}
	s.BoltFatigue = &r.Fatigue
	if r.Separation < 1 || r.Yield < 1 {
		s.Warn(phrase.Say("warning_pitman_opens", "the peak load opens the pitman joint or stretches its bolts"))
	}
}
