// Package sensor finds samples that arrive intact and are not to be believed.
// It judges each one as it comes, so it delays none.
package sensor

import (
	"math"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
)

// Reasons for rejecting a sample.
const (
	Frozen    = "frozen"
	ZeroDrift = "zero_drift"
	Spike     = "spike"
	Jump      = "jump" // a spike of a length or an angle
)

// Verdict is what a Check makes of a sample.
type Verdict struct {
	// Reason is empty for a sample that passes.
	Reason string
	// Stepped says that the sample confirms a step that was first rejected.
	Stepped bool
}

// Check follows one channel.
type Check struct {
	settings config.Checks
	period   time.Duration
	last     point // the sample before, rejected or not
	steps    steps
	zero     zero
	constant time.Duration
}

type point struct {
	time  time.Time
	value float64
}

// New returns the Check of a channel.
func New(c config.Channel) *Check {
	s := steps{step: c.Checks.MaxStep, rate: c.Checks.MaxRate, period: c.Period, reason: Spike}
	if d := c.Unit.Dimension(); d == units.OfLength || d == units.OfAngle {
		s.reason, s.turns = Jump, d == units.OfAngle
	}
	return &Check{settings: c.Checks, period: c.Period, steps: s, zero: zero{ZeroDrift: c.Checks.ZeroDrift}}
}

// Judge takes the next sample that has a value, in base units.
func (c *Check) Judge(t time.Time, value float64) Verdict {
	p := point{t, value}
	watched := c.watched(t)
	v := c.steps.judge(c.last, p)
	if v.Reason == "" {
		c.zero.add(watched, value)
	}
	if c.zero.drifted {
		v.Reason = ZeroDrift
	}
	if c.frozen(watched, value) {
		v.Reason = Frozen
	}
	c.last = p
	return v
}

// watched is the time since the sample before. An outage is no evidence of
// anything, so it counts as a few polls.
func (c *Check) watched(t time.Time) time.Duration {
	if c.last.time.IsZero() {
		return 0
	}
	return min(t.Sub(c.last.time), max(3*c.period, 250*time.Millisecond))
}

func (c *Check) frozen(watched time.Duration, value float64) bool {
	if c.constant += watched; value != c.last.value || math.Abs(value) < c.settings.FrozenAbove {
		c.constant = 0
	}
	return c.settings.FrozenAfter > 0 && c.constant >= c.settings.FrozenAfter
}

// Explain says what a reason means and what to look at. It is empty for a
// reason that is not of this package.
func Explain(reason string) phrase.Text {
	switch reason {
	case Frozen:
		return phrase.Say("sensor_frozen", "The value has stopped changing: restart the transmitter, or the gateway that repeats it.")
	case ZeroDrift:
		return phrase.Say("sensor_drift", "The cell does not read zero when slack: take the load off and zero it.")
	case Spike, Jump:
		return phrase.Say("sensor_jump", "The value changes faster than it can: look for a loose wire, a slipping sensor or electrical noise.")
	}
	return phrase.Text{}
}
