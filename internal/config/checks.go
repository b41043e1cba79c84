package config

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/units"
	"rigfloor/internal/config/yamltree"
)

// Checks say when a channel's sensor is not to be believed. Values are in base
// units, and zero turns a check off.
type Checks struct {
	// A value is frozen once it has not changed for FrozenAfter, unless its
	// size is less than FrozenAbove.
	FrozenAfter time.Duration
	FrozenAbove float64
	// A value may move MaxStep in a poll plus MaxRate in a second.
	MaxStep, MaxRate float64
	ZeroDrift        ZeroDrift
}

// ZeroDrift holds a load cell to Max of zero, whenever it has been steady below
// SlackBelow for After.
type ZeroDrift struct {
	Max, SlackBelow float64
	After           time.Duration
}

const (
	defaultDriftAfter = 5 * time.Second
	slackPerDrift     = 5
)

// checkKeys are asked for before the channel's unit is known to be right.
type checkKeys struct{ frozenAfter, frozenAbove, step, rate, drift *Value }

func askChecks(o *Object) checkKeys {
	return checkKeys{
		frozenAfter: o.Later("frozen_after", Duration.Form), frozenAbove: o.Later("frozen_above", ownForm),
		step: o.Later("max_step", ownForm), rate: o.Later("max_rate", rateForm), drift: o.Section("zero_drift"),
	}
}

func (k checkKeys) read(u units.Unit, wire acquisition.Type) Checks {
	var c Checks
	size := Positive(convert(inUnit(compared, u), func(x float64) (float64, error) { return u.ToBase(x), nil }))
	Read(k.frozenAfter, Positive(Duration), &c.FrozenAfter)
	Read(k.frozenAbove, size, &c.FrozenAbove)
	Read(k.step, size, &c.MaxStep)
	Read(k.rate, perSecond(size), &c.MaxRate)
	c.ZeroDrift = readZeroDrift(k.drift, size)
	if k.frozenAbove.OK() {
		k.frozenAfter.Require("frozen_above needs the time after which a value is frozen, such as 30s")
	}
	if wire == acquisition.Bool {
		for _, v := range []*Value{k.step, k.rate, k.drift} {
			v.Forbid("a bit is only on or off")
		}
	}
	return c
}

const rateForm = "a change with its time, such as 50000 lbf/s or 10 psi/min"

func perSecond(size Kind[float64]) Kind[float64] {
	return Kind[float64]{Form: rateForm, Parse: func(s string) (float64, error) {
		slash := strings.LastIndex(s, "/")
		per, ok := timeUnits[strings.ToLower(strings.TrimSpace(s[slash+1:]))]
		if slash < 0 || !ok {
			return 0, errors.New("write " + rateForm)
		}
		change, err := size.Parse(strings.TrimSpace(s[:slash]))
		return change / per.Seconds(), err
	}}
}

// readZeroDrift reads a map, or its max alone.
func readZeroDrift(v *Value, size Kind[float64]) ZeroDrift {
	var z ZeroDrift
	if v.Node != nil && !v.Is(yamltree.Map) {
		Read(v, size, &z.Max)
	} else {
		o := v.Object()
		most := Need(o, "max", size, &z.Max)
		slack := Get(o, "slack_below", size, &z.SlackBelow)
		Get(o, "after", Positive(Duration), &z.After)
		o.Close()
		if most.OK() && slack.OK() && z.SlackBelow <= z.Max {
			slack.Fail("must be above max, or no drift could be seen")
		}
	}
	if z.Max > 0 {
		z.SlackBelow, z.After = cmp.Or(z.SlackBelow, slackPerDrift*z.Max), cmp.Or(z.After, defaultDriftAfter)
	}
	return z
}
