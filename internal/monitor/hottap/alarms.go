package hottap

import (
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/upkeep"
)

var specs board.Specs

var (
	overload = specs.Declare(board.Spec{
		Alarm: "overload", Title: "Overload", When: "A sample of the spindle torque is above the machine's overload limit.",
		Priority: alarms.High, Definition: alarms.Definition{Off: alarms.Delay{Time: 2 * time.Second}, Latch: true},
		Takes: new(config.Positive(*config.TorqueLimit)), Unit: units.FtLbf, Margin: 0.1,
		Message: phrase.Say("overload", "Spindle torque reached {value}, above the limit of {limit}."),
		Action:  phrase.Say("overload_action", "Stop feeding and let the cutter clear. Inspect the cone, keys, pin and chains before the next tap."),
	})
	stall = specs.Declare(board.Spec{
		Alarm: "stall", Title: "Spindle stalled", When: "The spindle is under load, and turns at less than 10% of the design's speed. Taking the load off clears it too.",
		Priority: alarms.High, Definition: alarms.Definition{Below: true, On: alarms.Delay{Time: 2 * time.Second}, Off: alarms.Delay{Time: time.Second}},
		Takes: new(config.Positive(config.Quantity[float64](units.OfSpeed, "a speed such as 2 rpm"))), Unit: units.RPM, Margin: 0.5,
		Message: phrase.Say("stall", "The spindle is under load but turns at {value}, below {limit}."),
		Action:  phrase.Say("stall_action", "Take the pressure off. Back the cutter out until it turns freely, then feed more lightly."),
	})
	_     = specs.Declare(upkeep.Due)
	blind = specs.Declare(monitor.NoData("A pressure, flow or speed is overdue.", alarms.High,
		phrase.Say("no_data_cut_action", "Cut by the power pack's own gauge until data is back. Check the sensor, its cable and its power.")))
)

func (h *watcher) Define(p *board.Panel) {
	h.DefineNoData(p, blind)
	limit, origin := h.model.Overload()
	var failing []string
	for _, part := range h.model.WeakestByPart() {
		if part.Capacity < min(limit, h.cfg.Design.Cutter.Torque()) && !part.AfterSlip {
			failing = append(failing, part.Part)
		}
	}
	if len(failing) > 0 {
		origin += "; the planned cut already overloads " + strings.Join(failing, ", ") + " (see design hottap)"
	}
	h.overload = p.Add(overload.At(float64(limit), origin))
	h.stall = p.Add(stall.At(h.crawl, "10% of the design's spindle speed, under load"))
}
