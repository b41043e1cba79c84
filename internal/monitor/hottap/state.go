package hottap

import (
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
)

// State is what a hot tap is held against now, in the site's units only. A cut's record has the limit of its own time.
type State struct {
	Name       string  `json:"name"`
	LimitFtLbf float64 `json:"limit_ftlbf,omitempty"`
	LimitKNm   float64 `json:"limit_knm,omitempty"`
}

func (h *watcher) state(time.Time) monitor.Reply {
	s := State{Name: h.Name}
	if limit := h.Units.Unit(units.FtLbf).FromBase(h.limit); h.Units == units.Metric {
		s.LimitKNm = limit
	} else {
		s.LimitFtLbf = limit
	}
	return monitor.ReplyWith(s)
}
