package stroke

import (
	"slices"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
)

// maxReturned is the negative area, as a share of the card's bounding box, that
// noise can give a card that does no work, such as a parted rod's.
const maxReturned = 0.1

// Whole makes a Stroke of a card that came whole, and takes over its arrays.
func Whole(start time.Time, c rodpump.Card) *Stroke {
	bottom := slices.Min(c.Position)
	for i := range c.Position {
		c.Position[i] -= bottom
	}
	return &Stroke{Start: start, Bottom: float64(bottom), Card: c}
}

// Backwards reports whether the well seems to drive the unit, as it does when
// position is upside down or out of step with load.
func (s *Stroke) Backwards() bool {
	c := s.Card
	var work float64
	for i := range c.Load {
		j := (i + 1) % len(c.Load)
		work += float64(c.Load[i]+c.Load[j]) / 2 * float64(c.Position[j]-c.Position[i])
	}
	const leastRange units.Force = 1000
	return work < -maxReturned*float64(max(slices.Max(c.Load)-slices.Min(c.Load), leastRange))*float64(slices.Max(c.Position))
}
