// Package stroke cuts a stream of polished-rod load and position into whole,
// evenly timed strokes. Lengths are in inches.
package stroke

import (
	"cmp"
	"math"
	"slices"
	"time"
)

const (
	// A turn is confirmed once the rod has come back this far, or this share
	// of its travel, so that noise makes none.
	minReversal   = 4.0
	reversalShare = 0.25
	// longest bounds memory. It is a fifth of a stroke a minute.
	longest = 5 * time.Minute
	// firstTurn is how long a turn is awaited before a period is known.
	firstTurn = 90 * time.Second
	// Faster polls add nothing to a card.
	minSpacing = 2 * time.Millisecond
)

// Point is load and position at one instant. Crank is NaN without a sensor.
type Point struct {
	Time                  time.Time
	Position, Load, Crank float64
}

// Cutter finds the bottoms of strokes. It needs no stroke length or zero.
type Cutter struct {
	// spacing is the expected time between points.
	spacing time.Duration

	points  []Point // from the top before the last bottom
	rising  bool
	extreme int     // the furthest point of the present leg
	turn    float64 // position where the present leg began
	travel  float64 // of the leg before
	bottom  int     // the last confirmed bottom, or -1
	top     int     // the top after it

	turnedAt time.Time
	period   time.Duration // of the last whole stroke
}

// NewCutter returns a Cutter for points that come about spacing apart.
func NewCutter(spacing time.Duration) *Cutter { return &Cutter{spacing: spacing, bottom: -1} }

// Reset forgets the stroke under way.
func (c *Cutter) Reset() { *c = Cutter{spacing: c.spacing, points: c.points[:0], bottom: -1} }

// Add takes a good point. turned is true once a stroke, a quarter of the way
// up the next one; s is that stroke, or nil if it was not seen whole.
func (c *Cutter) Add(p Point) (s *Stroke, turned bool) {
	if n := len(c.points); n > 0 && p.Time.Sub(c.points[n-1].Time) < minSpacing {
		return nil, false
	} else if n > 0 && c.lost(p.Time) {
		c.Reset()
	}
	if len(c.points) == 0 {
		c.turn, c.turnedAt = p.Position, p.Time
	}
	c.points = append(c.points, p)
	furthest := c.points[c.extreme].Position
	back := p.Position - furthest
	if c.rising {
		back = -back
	}
	leg := math.Abs(furthest - c.turn)
	if back <= 0 {
		c.extreme = len(c.points) - 1
	} else if back > max(minReversal, reversalShare*max(leg, c.travel)) {
		return c.reverse(leg)
	}
	return nil, false
}

// lost reports whether turns have stopped, as they do once a wild position has
// inflated the travel.
func (c *Cutter) lost(now time.Time) bool {
	return now.Sub(c.turnedAt) > cmp.Or(2*c.period, firstTurn) || now.Sub(c.points[0].Time) > longest
}

func (c *Cutter) reverse(leg float64) (s *Stroke, turned bool) {
	at := c.extreme
	c.turn, c.travel, c.rising = c.points[at].Position, leg, !c.rising
	if c.rising {
		if turned = c.bottom >= 0; turned {
			s = cut(c.points, c.bottom, c.top, at, c.spacing)
		}
		c.points = slices.Delete(c.points, 0, c.top)
		c.bottom, c.top = at-c.top, 0
	} else {
		c.top = at
	}
	if s != nil {
		c.period = s.Card.Period
	}
	c.extreme = len(c.points) - 1
	c.turnedAt = c.points[c.extreme].Time
	return s, turned
}
