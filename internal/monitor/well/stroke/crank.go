package stroke

import (
	"math"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
)

const (
	// Shares of the stroke's length.
	coastBelow = 0.15 // the torque factor under which position says little of the angle
	lostBeyond = 0.08 // the miss that means the crank is not where it was expected
)

// Crank follows the crank's angle from position, sample by sample.
//
// Inverting the linkage fails at the ends of the stroke, where a little noise
// is many degrees. So the angle advances at the last stroke's speed, and
// position corrects it in proportion to what position can tell.
type Crank struct {
	linkage       *rodpump.Linkage
	locked        bool
	at            time.Time
	angle, speed  float64 // radians, and radians a second
	bottom, scale float64 // measured position to the linkage's
}

// NewCrank returns a Crank that knows nothing until Lock.
func NewCrank(l *rodpump.Linkage) *Crank { return &Crank{linkage: l} }

// Lock starts again from a stroke that has just ended, of the given length,
// whose first point was at angle.
func (c *Crank) Lock(s *Stroke, length units.Length, angle units.Angle) {
	c.speed = 2 * math.Pi / s.Card.Period.Seconds()
	c.bottom, c.scale = s.Bottom, float64(c.linkage.Stroke()/length)
	if !c.locked {
		c.locked, c.at, c.angle = true, s.Start, float64(angle)
	}
}

// Lose forgets the angle until the next Lock.
func (c *Crank) Lose() { c.locked = false }

// Angle returns the crank's angle, if it is known.
func (c *Crank) Angle(t time.Time, position float64) (units.Angle, bool) {
	if !c.locked {
		return 0, false
	}
	stroke := float64(c.linkage.Stroke())
	guess := units.Angle(c.angle + c.speed*t.Sub(c.at).Seconds())
	miss := (position-c.bottom)*c.scale - float64(c.linkage.Position(guess))
	if math.Abs(miss) > lostBeyond*stroke {
		c.locked = false
		return 0, false
	}
	slope, coast := float64(c.linkage.TorqueFactor(guess)), coastBelow*stroke
	c.at, c.angle = t, math.Mod(float64(guess)+miss*slope/(slope*slope+coast*coast), 2*math.Pi)
	return units.Angle(c.angle), true
}
