package daemon

import (
	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/output/wits"
)

func (d *daemon) witsSender(cfg config.WITS) blueprint {
	const whenLost = "Check the drilling recorder and its cable. It will not get the peaks that it misses; take them from rigfloor's report."
	return blueprint{name: "wits", settings: cfg, whenLost: whenLost, build: func(output.Queue) (worker, error) {
		return wits.New(cfg, d.Log.Named("wits")), nil
	}}
}
