package config_test

import (
	"testing"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
)

func TestChecksAreOffByDefault(t *testing.T) {
	equal(t, tongs(mustLoad(t))[0].Load.Checks, config.Checks{})
}

func TestChecks(t *testing.T) {
	for keys, want := range map[string]config.Checks{
		"frozen_after: 30s, frozen_above: 1,000 lbf": {FrozenAfter: 30 * time.Second, FrozenAbove: 1000},
		"max_step: 500":                                    {MaxStep: 500},
		"max_rate: 50,000 lbf/s":                           {MaxRate: 50000},
		"max_rate: 600 lbf / min":                          {MaxRate: 10},
		"zero_drift: 300 lbf":                              {ZeroDrift: config.ZeroDrift{300, 1500, 5 * time.Second}},
		"zero_drift: {max: 300, after: 2s}":                {ZeroDrift: config.ZeroDrift{300, 1500, 2 * time.Second}},
		"zero_drift: {max: 300 lbf, slack_below: 900 lbf}": {ZeroDrift: config.ZeroDrift{300, 900, 5 * time.Second}},
	} {
		equal(t, tongs(mustLoad(t, "unit: lbf", "unit: lbf, "+keys))[0].Load.Checks, want)
	}
	position := wells(mustLoad(t, "unit: in}", "unit: mm, max_step: 254, max_rate: 2,54 m/s}"))[0].Position
	near(t, position.Checks.MaxStep, 10)
	near(t, position.Checks.MaxRate, 100)
}

func TestBadChecks(t *testing.T) {
	for keys, want := range map[string]string{
		"frozen_after: 30":                         "with its unit",
		"frozen_above: 100 lbf":                    "frozen_after: missing",
		"max_rate: 5000 lbf":                       "such as 50000 lbf/s",
		"max_rate: s":                              "such as 50000 lbf/s",
		"max_step: 0":                              "above zero",
		"max_step: 4 ft":                           "max_step",
		"zero_drift: {after: 5s}":                  "max: missing",
		"zero_drift: {max: 300, slack_below: 200}": "must be above max",
	} {
		_, err := daemon.LoadFS(siteFiles(t, "unit: lbf", "unit: lbf, "+keys), "etc/site.yaml")
		slip{new: keys, line: 19, want: want}.check(t, problemsOf(t, err))
	}
}
