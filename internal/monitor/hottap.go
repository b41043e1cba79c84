package monitor

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"rigfloor/acquisition"
	"rigfloor/alarms"
	"rigfloor/engine/hottap"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/tong/makeup"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
)

// stallShare of the design's spindle speed counts as standing still.
const stallShare = 0.1

// hotTap turns hydraulic pressure into spindle torque, and that into cuts.
type hotTap struct {
	feed
	service
	cfg   config.HotTap
	out   outlet
	model *hottap.Model
	parts []partLoad

	supply, back, motion *input
	limit                float64 // of torque, with the site's override
	crawl                float64 // the speed below which the spindle stands
	overload, stall      *board.Point

	cut        *cut // nil between cuts
	trace      makeup.Tracer
	lastTorque time.Time // of the last good sample

	torqueField, pressureField, speedField field
}

// partLoad publishes a part's loading.
type partLoad struct {
	field
	capacity float64
}

func newHotTap(now time.Time, c config.HotTap, out outlet) (*hotTap, error) {
	model, err := hottap.NewModel(c.Design)
	if err != nil {
		return nil, err
	}
	limit, _ := model.Overload()
	h := &hotTap{
		service: service{plan: upkeep.Plan{Items: upkeep.HotTap}},
		cfg:     c, out: out, model: model,
		supply: newInput(now, &c.Pressure), back: newInput(now, c.ReturnPressure),
		motion: newInput(now, cmp.Or(c.Flow, c.Speed, c.MotorSpeed)),
		limit:  *cmp.Or(c.Alarms["overload"].Limit, new(float64(limit))),
		crawl:  stallShare * float64(model.SpindleSpeed(c.Design.Motors.Flow)),

		torqueField: out.field("torque", units.FtLbf), pressureField: out.field("pressure", units.PSI), speedField: out.field("speed", units.RPM),
	}
	h.feed = newFeed(h.supply, h.back, h.motion)
	for _, p := range model.WeakestByPart() {
		h.parts = append(h.parts, partLoad{out.field(p.Part+"_load", units.Pct), float64(p.Capacity)})
	}
	return h, nil
}

func (h *hotTap) define(p *board.Panel) {
	h.defineNoData(p, alarms.High, "Cut by the power pack's own gauge until data is back. Check the sensor, its cable and its power.")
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
	h.overload = p.Add("overload", board.Spec{
		Priority:   alarms.High,
		Definition: alarms.Definition{Off: alarms.Delay{Time: 2 * time.Second}, Latch: true},
		Limit:      new(float64(limit)), Margin: 0.1, Unit: h.torqueField.unit, Origin: origin,
		Message: func(value, limit string) string {
			return fmt.Sprintf("Spindle torque reached %s, above the limit of %s.", value, limit)
		},
		Action: "Stop feeding and let the cutter clear. Inspect the cone, keys, pin and chains before the next tap.",
	})
	h.stall = p.Add("stall", board.Spec{
		Priority:   alarms.High,
		Definition: alarms.Definition{Below: true, On: alarms.Delay{Time: 2 * time.Second}, Off: alarms.Delay{Time: time.Second}},
		Limit:      new(h.crawl), Margin: 0.5, Unit: units.RPM, Origin: "10% of the design's spindle speed, under load",
		Message: func(value, limit string) string {
			return fmt.Sprintf("The spindle is under load but turns at %s, below %s.", value, limit)
		},
		Action: "Take the pressure off. Back the cutter out until it turns freely, then feed more lightly.",
	})
}

func (h *hotTap) read(r acquisition.Reading) {
	h.motion.take(r)
	h.back.take(r)
	if !h.supply.take(r) {
		return
	}
	pressure := h.across()
	torque, speed := pressure, h.speedAt(pressure.time)
	if pressure.good() {
		torque.value = float64(h.model.SpindleTorque(units.Pressure(pressure.value)))
	}
	h.publish(torque, pressure, speed)
	h.overload.Observe(torque.time, torque.value)
	switch {
	case torque.good() && !h.loaded(torque):
		h.stall.Set(torque.time, false)
	case torque.good() && speed.good():
		h.stall.Observe(torque.time, speed.value)
	default:
		h.stall.Gap()
	}
	h.follow(torque, pressure, speed)
}

func (h *hotTap) loaded(torque sample) bool { return torque.value > float64(h.cfg.CutThreshold) }

// across is the pressure across the motors. With both lines measured, they may
// run either way.
func (h *hotTap) across() sample {
	s := h.supply.latest
	if h.back == nil || !s.good() {
		return s
	}
	back := h.back.at(s.time)
	if !back.good() {
		return gap(s.time, back.bad)
	}
	return sample{time: s.time, value: math.Abs(s.value - back.value)}
}

// speedAt is the spindle's speed, in either direction.
func (h *hotTap) speedAt(t time.Time) sample {
	s := h.motion.at(t)
	switch s.value = math.Abs(s.value); {
	case h.cfg.Flow != nil:
		s.value = float64(h.model.SpindleSpeed(units.Flow(s.value)))
	case h.cfg.MotorSpeed != nil:
		s.value /= h.model.Ratio()
	}
	return s
}

func (h *hotTap) publish(torque, pressure, speed sample) {
	live := h.out.record(record.HotTap, torque.time, 4+len(h.parts))
	h.torqueField.addSample(live, torque)
	h.pressureField.addSample(live, pressure)
	h.speedField.addSample(live, speed)
	share := func(of float64) sample { return sample{torque.time, 100 * torque.value / of, torque.bad} }
	field{"load_pct", units.Pct}.addSample(live, share(h.limit))
	for _, p := range h.parts {
		p.addSample(live, share(p.capacity))
	}
	h.out.send(live)
}

func (h *hotTap) running() bool { return h.speedAt(h.now).value > h.crawl }

func (h *hotTap) tick(now time.Time) {
	h.watchData(now)
	if h.cut != nil && now.Sub(h.cut.seen) > max(h.cfg.Settle, h.supply.patience()) {
		h.finish(doubtCutGap)
	}
}

func (h *hotTap) stop() {
	if h.cut != nil {
		h.finish(doubtCutUnfinished)
	}
}
