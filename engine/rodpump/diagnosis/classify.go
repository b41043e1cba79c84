package diagnosis

import (
	"math"
	"slices"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
)

const (
	minPoints = 8
	maxFigure = 1e12 // keeps every sum finite
)

// Card is one stroke at the pump. Its points follow the loop in either
// direction from any start, and need not be evenly spaced.
type Card struct {
	Position []units.Length // grows upward
	Load     []units.Force
	// FluidLoad is the load that the plunger is expected to lift.
	FluidLoad units.Force
	// RodWeight is the buoyed weight that was taken out of Load, or zero if
	// Load has an arbitrary offset. With it, a parted rod is told from a high
	// fluid level, so that FluidLoad need only be an upper bound.
	RodWeight units.Force
}

// Finding is what a card shows. Whatever is nil cannot be read from it.
type Finding struct {
	Class    Class
	Evidence string // why, in a sentence with no units but percentages
	// Grounds is the evidence with its code and values.
	Grounds phrase.Text
	// Fillage is the percentage of the stroke that remains when the travelling valve opens.
	Fillage *float64
	// FluidLoad is the upstroke's load less the downstroke's, so it includes friction.
	FluidLoad *units.Force
	// Friction is the load shed as the stroke reverses. Only a travelling valve that opens late sets it apart.
	Friction *units.Force
}

// Classify diagnoses a card. One that cannot be read is Unknown, with the reason.
func Classify(c Card) Finding {
	if flaw := c.flaw(); !flaw.IsZero() {
		return finding(Unknown, flaw)
	}
	o := c.outline().level()
	if found, idle := c.idle(o); idle {
		return found
	}
	f := measure(o)
	if f.height() < 0.5*o.thickness().median(0, 1) || f.height() <= 0 {
		return finding(Unknown, phrase.Say("evidence_no_loads", "the card has no distinct upstroke and downstroke loads"))
	}
	found := f.judge()
	if found.Class == Unknown && f.roughness > rough {
		return found
	}
	found.FluidLoad = new(units.Force(f.height()))
	fillage := f.fillage
	switch found.Class {
	case PlungerOutOfBarrel:
		return found
	case FluidPound:
		// Sampling rounds the foot of an abrupt fall, which puts it too low.
		fillage += max(0.4*f.release-0.008, 0)
		found.Friction = new(f.friction())
	case GasInterference:
		found.Friction = new(f.friction())
	case StandingValveLeak:
		var marked bool
		if fillage, marked = f.openingPastLeak(); !marked {
			return found
		}
		found.Friction = new(f.friction())
	case TaggingUp: // the recoil from the stop is no void
		fillage += f.spikeWidth
	default:
	}
	found.Fillage = new(100 * min(fillage, 1))
	return found
}

func (c Card) flaw() phrase.Text {
	if len(c.Position) != len(c.Load) || len(c.Load) < minPoints {
		return phrase.Say("evidence_few_points", "the card needs at least 8 points, each with a position and a load")
	}
	sound := func(v float64) bool { return math.Abs(v) <= maxFigure }
	for i := range c.Load {
		if !sound(float64(c.Position[i])) || !sound(float64(c.Load[i])) {
			return phrase.Say("evidence_bad_point", "the card has a point that is not a plausible number")
		}
	}
	switch {
	case c.FluidLoad < 1/maxFigure || c.RodWeight < 0 || !sound(float64(c.FluidLoad+c.RodWeight)):
		return phrase.Say("evidence_bad_weights", "the expected fluid load must be positive, and the rods' weight not negative")
	case slices.Max(c.Position)-slices.Min(c.Position) < 1/maxFigure:
		return phrase.Say("evidence_no_travel", "the plunger does not move")
	}
	return phrase.Text{}
}

func (c Card) outline() *outline {
	bottom, top := slices.Min(c.Position), slices.Max(c.Position)
	place, load := make([]float64, len(c.Load)), make([]float64, len(c.Load))
	for i := range place {
		place[i], load[i] = float64((c.Position[i]-bottom)/(top-bottom)), float64(c.Load[i])
	}
	return newOutline(place, load)
}
