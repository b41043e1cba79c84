package rodpump

import (
	"cmp"
	"strings"

	"rigfloor/engine/units"
)

// strokeSlack is how far a nominal stroke may lie from the linkage's own.
const strokeSlack = 0.03

// String returns the geometry's name in prose.
func (g Geometry) String() string {
	switch g {
	case Conventional:
		return "conventional"
	case MarkII:
		return "Mark II"
	case ReverseMark:
		return "Reverse Mark"
	case AirBalanced:
		return "air-balanced"
	}
	return "unknown"
}

func (g Geometry) usualRotation() Rotation {
	if g == MarkII {
		return Counterclockwise
	}
	return Clockwise
}

// String returns the direction's name.
func (r Rotation) String() string {
	switch r {
	case Clockwise:
		return "clockwise"
	case Counterclockwise:
		return "counterclockwise"
	}
	return "unknown"
}

type link struct {
	field  string
	length *units.Length
}

func (d *Dimensions) links() [6]link {
	const p = "unit.dimensions."
	return [...]link{{p + "A", &d.A}, {p + "C", &d.C}, {p + "I", &d.I}, {p + "K", &d.K}, {p + "P", &d.P}, {p + "R", &d.R}}
}

func (u *Unit) clone() *Unit {
	if u == nil {
		return nil
	}
	c := *u
	c.PhaseAngle = clonePointer(u.PhaseAngle)
	c.StructuralUnbalance = clonePointer(u.StructuralUnbalance)
	c.CounterbalanceMoment = clonePointer(u.CounterbalanceMoment)
	c.CounterbalanceEffect = clonePointer(u.CounterbalanceEffect)
	c.Air = clonePointer(u.Air)
	c.Weights = clonePointer(u.Weights)
	return &c
}

// resolveUnit fills in u from its name and the catalog. A stated figure always wins.
func (f *findings) resolveUnit(u *Unit) *Unit {
	before := len(f.faults)
	f.checkFigures(u)
	if len(f.faults) > before {
		return u
	}
	name := f.applyName(u)
	if len(f.faults) > before {
		return u
	}
	if u.Rotation == 0 && u.Geometry != 0 {
		u.Rotation = u.Geometry.usualRotation()
	}
	entry, listed := findUnit(name)
	if listed {
		entry.fill(u)
	}
	if u.PhaseAngle == nil && (u.Geometry == Conventional || u.Geometry == AirBalanced) {
		u.PhaseAngle = new(units.Angle)
	}
	f.checkAgreement(u)
	f.checkWeights(u)
	switch {
	case u.Dimensions != Dimensions{}:
		f.resolveLinkage(u, name, entry.holes)
	case u.Stroke == 0 && name.stroke != 0:
		u.Stroke = name.stroke
		f.warn("the stroke is taken as the model's longest, %.0f in; state unit.stroke if it is shorter", u.Stroke)
	case name.stroke != 0 && u.Stroke > name.stroke*(1+strokeSlack):
		f.warn("unit.stroke is %.1f in, more than the model's longest, %.0f in", u.Stroke, name.stroke)
	}
	return u
}

func (f *findings) applyName(u *Unit) designation {
	if strings.TrimSpace(u.Model) == "" {
		return designation{}
	}
	name, ok := parseDesignation(u.Model)
	switch {
	case !ok && u.Dimensions.A == 0 && u.Stroke == 0:
		f.fail("unit.model", "%.40q is not an API name such as M-320D-253-144; correct it, or state dimensions or stroke", u.Model)
	case !ok:
		f.warn("the model %.40q is not an API name such as M-320D-253-144, so it gives no ratings", u.Model)
	case u.Geometry == 0:
		u.Geometry = name.geometry
	case name.geometry != 0 && name.geometry != u.Geometry:
		f.fail("unit.geometry", "%v contradicts the model %s, which is %v", u.Geometry, u.Model, name.geometry)
	}
	name.geometry = u.Geometry
	u.GearboxRating = cmp.Or(u.GearboxRating, name.gearbox)
	u.StructureRating = cmp.Or(u.StructureRating, name.structure)
	return name
}

func (c catalogUnit) fill(u *Unit) {
	listed := c.dimensions.links()
	for i, link := range u.Dimensions.links() {
		*link.length = cmp.Or(*link.length, *listed[i].length)
	}
	if u.StructuralUnbalance == nil && u.Geometry != AirBalanced {
		u.StructuralUnbalance = new(c.unbalance)
	}
	if u.PhaseAngle == nil {
		phase := units.Angle(c.phase) * units.Degree
		if u.Rotation != u.Geometry.usualRotation() && phase != 0 {
			phase = -phase // weights that trail the pin one way lead it the other
		}
		u.PhaseAngle = &phase
	}
}

// resolveLinkage settles the crank radius and the stroke.
func (f *findings) resolveLinkage(u *Unit, name designation, holes []units.Length) {
	d := &u.Dimensions
	before := len(f.faults)
	if u.Geometry == 0 {
		f.fail("unit.geometry", "missing; dimensions need conventional, mark2, reverse-mark or air")
	}
	crankFollows := u.Stroke != 0 || len(holes) > 0
	for _, link := range d.links() {
		if *link.length == 0 && (link.length != &d.R || !crankFollows) {
			f.fail(link.field, "missing; a unit that is not in the catalog needs all of A, C, I, K, P and R")
		}
	}
	if len(f.faults) > before || !f.checkDimensions(*d) {
		return
	}
	switch {
	case d.R != 0:
	case u.Stroke == 0:
		d.R = holes[0]
		f.warn("the crank hole is taken as the longest in the catalog, R = %.2f in; state unit.stroke or unit.dimensions.R if another is in use", d.R)
	case !f.chooseCrank(u, name, holes):
		return
	}
	if !f.checkDimensions(*d) {
		return
	}
	// A real unit lifts at nearly its fastest with the cranks level.
	if assemble(u.Geometry, u.Rotation, *d).TorqueFactor(90*units.Degree) < d.stroke()/10 {
		f.fail("unit.dimensions", "with the cranks at 90 degrees the rod would hardly be rising; check I, K and P")
	}
	if name.stroke != 0 && d.stroke() > name.stroke*(1+2*strokeSlack) {
		f.warn("the dimensions give a stroke of %.1f in, more than the model's longest, %.0f in", d.stroke(), name.stroke)
	}
	if u.Stroke != 0 && !near(u.Stroke, d.stroke(), strokeSlack) {
		f.warn("unit.stroke is %.1f in, but the dimensions give %.1f in, which is used", u.Stroke, d.stroke())
	}
	u.Stroke = d.stroke()
}

// chooseCrank sets the radius that gives the stated stroke.
func (f *findings) chooseCrank(u *Unit, name designation, holes []units.Length) bool {
	d := u.Dimensions
	for _, d.R = range holes {
		if near(u.Stroke, d.stroke(), strokeSlack) {
			u.Dimensions = d
			return true
		}
	}
	d.R = d.longestCrank()
	longest := d.stroke()
	if name.stroke != 0 {
		longest = min(longest, name.stroke)
	}
	if u.Stroke > longest*(1+strokeSlack) {
		f.fail("unit.stroke", "%.6g in is more than this unit's longest, %.0f in", u.Stroke, longest)
		return false
	}
	u.Dimensions.R = units.Length(bisect(0, float64(d.R), 40, func(r float64) bool {
		d.R = units.Length(r)
		return d.stroke() < u.Stroke
	}))
	f.warn("no listed crank hole gives a stroke of %.1f in, so R = %.2f in is worked out from it", u.Stroke, u.Dimensions.R)
	return true
}
