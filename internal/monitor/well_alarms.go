package monitor

import (
	"fmt"
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/well/strokerecord"
)

// Default limits, in percent, and low_load's as a share of the design's minimum.
const (
	unbalancedLimit = 10.0
	offDesignLimit  = 20.0
	offSpeedLimit   = 10.0
	lowLoadShare    = 0.5
	highLoadShare   = 1.3 // of the design's peak, where the structure's rating is unknown
)

type wellAlarms struct {
	highLoad, stopped *board.Point
	// perStroke are judged once a stroke.
	perStroke []strokeAlarm
	// unbalanced is judged on the advice, which a faulty stroke does not give.
	unbalanced *board.Point
	advice     string
	pump       pumpWatch
	highest    float64 // load since the last stroke ended
}

type strokeAlarm struct {
	*board.Point
	value func(rodpump.Stroke) float64 // NaN if unknown
}

// strokes is a definition that needs so many strokes in a row to raise, and three to clear.
func strokes(on int) alarms.Definition {
	return alarms.Definition{On: alarms.Delay{Count: on}, Off: alarms.Delay{Count: 3}}
}

func says(format string) func(value, limit string) string {
	return func(value, limit string) string { return fmt.Sprintf(format, value, limit) }
}

func (w *well) define(p *board.Panel) {
	w.defineNoData(p, alarms.Medium, "Check the dynamometer's load cell, position sensor and cables.")
	w.stopped = p.Add("stopped", board.Spec{
		Priority: alarms.Medium, Origin: w.stopOrigin(),
		Definition: alarms.Definition{Off: alarms.Delay{Time: 2 * time.Second}},
		Message:    func(_, _ string) string { return w.describeStop() },
		Action:     "Unless it was stopped on purpose, check the power, prime mover and belts.",
	})
	w.defineLoads(p)
	if w.model != nil {
		w.defineAgainstDesign(p)
		w.defineBolts(p)
		w.pump.define(p, w.model.Well().TubingArea > 0)
	}
	if w.crank != nil {
		w.defineTorque(p)
	}
	if w.crank != nil || w.motor.input != nil && w.model != nil && w.model.Linkage() != nil {
		w.defineBalance(p)
	}
}

func (w *well) defineLoads(p *board.Panel) {
	high := board.Spec{
		Priority: alarms.High, Definition: strokes(0), NeedsLimit: true, Margin: 0.03, Unit: w.loadField.unit,
		Message: says("Polished-rod load reached %s, above the limit of %s."),
		Action:  "Stop the unit. Look for a stuck pump, a closed flow line or a tight stuffing box.",
	}
	low := board.Spec{
		Priority: alarms.High, Definition: strokes(0), NeedsLimit: true, Margin: 0.1, Unit: w.loadField.unit,
		Message: says("Polished-rod load fell to %s, below the limit of %s."),
		Action:  "Stop the unit. Look for parted or floating rods, or a pump that is tagging.",
	}
	low.Below = true
	if w.model != nil {
		low.On.Count = 2 // the stroke in which rods part is low, and only the next shows why
		if d, err := w.model.Design(0, 0); err == nil && d.MinLoad > 0 {
			high.Limit, high.Origin = new(highLoadShare*float64(d.PeakLoad)), "130% of the Mills peak load"
			low.Limit, low.Origin = new(lowLoadShare*float64(d.MinLoad)), "half the Mills minimum load"
		}
		if u := w.model.Unit(); u != nil && u.StructureRating > 0 {
			high.Limit, high.Origin = new(float64(u.StructureRating)), "the unit's structure rating"
		}
	}
	w.highLoad = p.Add("high_load", high)
	// A unit that is being stopped and clamped off has a low load, but no stroke.
	w.addPerStroke(p.Add("low_load", low), func(s rodpump.Stroke) float64 { return float64(s.MinLoad) })
}

func (w *well) addPerStroke(p *board.Point, value func(rodpump.Stroke) float64) {
	if p != nil {
		w.perStroke = append(w.perStroke, strokeAlarm{p, value})
	}
}

func (w *well) defineAgainstDesign(p *board.Panel) {
	w.addPerStroke(p.Add("off_design", board.Spec{
		Priority: alarms.Low, Definition: strokes(3), EitherSign: true,
		Limit: new(offDesignLimit), Margin: 0.2, Unit: units.Pct, Origin: "peak load against Mills at the measured speed",
		Message: says("Peak load differs from the design by %s; the limit is %s."),
		Action:  "Look at the card, check the load cell's calibration, and check that the well file is up to date.",
	}), func(s rodpump.Stroke) float64 { return known(s.PeakLoadVsDesign) })

	if design := w.model.Well().Speed; design > 0 {
		w.addPerStroke(p.Add("off_speed", board.Spec{
			Priority: alarms.Low, Definition: strokes(3), EitherSign: true,
			Limit: new(offSpeedLimit), Margin: 0.2, Unit: units.Pct,
			Origin:  fmt.Sprintf("speed against the well file's %.4g spm", float64(design)),
			Message: says("Speed differs from the well file's by %s; the limit is %s."),
			Action:  "Check the belts and the drive's setting. If the change is meant, correct the well file.",
		}), func(s rodpump.Stroke) float64 { return 100 * float64(s.Speed/design-1) })
	}
}

func (w *well) defineTorque(p *board.Panel) {
	gearbox := board.Spec{
		Priority: alarms.High, Definition: strokes(2), NeedsLimit: true, Margin: 0.03, Unit: w.torqueField.unit,
		Origin:  "the unit's gearbox rating",
		Message: says("Peak gearbox torque is %s, above the limit of %s."),
		Action:  "Cure any pump fault first. Otherwise balance the unit or, if it is balanced, slow it down or shorten the stroke.",
	}
	if rating := w.model.Unit().GearboxRating; rating > 0 {
		gearbox.Limit = new(float64(rating))
	}
	w.addPerStroke(p.Add("gearbox_overload", gearbox), func(s rodpump.Stroke) float64 { return known(s.PeakTorque) })
}

func (w *well) defineBalance(p *board.Panel) {
	w.unbalanced = p.Add("unbalanced", board.Spec{
		Priority: alarms.Medium, Definition: strokes(3), EitherSign: true,
		Limit: new(unbalancedLimit), Margin: 0.2, Unit: units.Pct, Origin: "counterbalance against the optimum for each card",
		Message: func(value, limit string) string {
			if size, light := strings.CutPrefix(value, "-"); light {
				return fmt.Sprintf("The unit is rod-heavy: counterbalance is %s below the optimum; the limit is %s. %s", size, limit, w.advice)
			}
			return fmt.Sprintf("The unit is weight-heavy: counterbalance is %s above the optimum; the limit is %s. %s", value, limit, w.advice)
		},
		Action: "Follow the latest stroke's balancing advice, then correct the well file. Stop the unit and secure the cranks before moving weights.",
	})
}

// watchLoad raises high_load at once. Only whole strokes can clear it, since
// the load comes back inside the limit in every stroke.
func (w *well) watchLoad(s sample) {
	if s.good() {
		w.highest = max(w.highest, s.value)
	}
	if !w.highLoad.Abnormal() {
		w.highLoad.Observe(s.time, s.value)
	}
}

func (w *well) watchStroke(now time.Time, r strokerecord.Result) {
	if w.highLoad.Abnormal() {
		w.highLoad.Observe(now, w.highest)
	}
	w.pump.watch(now, r.Analysis.Pump)
	for _, a := range w.perStroke {
		if w.pump.explains(a.Name()) && !a.Abnormal() {
			a.Gap()
		} else {
			a.Observe(now, a.value(r.Analysis))
		}
	}
	if w.advice = ""; r.Balance == nil {
		w.unbalanced.Gap()
	} else {
		w.advice = r.Advice
		w.unbalanced.Observe(now, known(r.Balance.Error))
	}
	w.suppress(now, false)
}

func (w *well) missedStroke() {
	w.highLoad.Gap()
	w.unbalanced.Gap()
	w.pump.gap()
	for _, a := range w.perStroke {
		a.Gap()
	}
}

// watchMotion raises stopped, which then stands for the alarms of a running unit.
func (w *well) watchMotion(position sample) {
	t := position.time
	stopped := w.standing(t)
	if !position.good() || !stopped && !w.motion.Moving() {
		w.stopped.Gap()
		return
	}
	w.stopped.Set(t, stopped)
	w.suppress(t, stopped)
}

// suppress lets a stop or a parted rod stand for the alarms of a working unit.
// A stop does not hide a parted rod, which must be mended before a restart.
func (w *well) suppress(t time.Time, stopped bool) {
	w.highLoad.Suppress(t, stopped)
	quiet := stopped || w.pump.parted.Abnormal()
	w.unbalanced.Suppress(t, quiet)
	for _, a := range w.perStroke {
		a.Suppress(t, quiet)
	}
	for _, f := range w.pump.faults {
		f.point.Suppress(t, quiet && f.point != w.pump.parted)
	}
}

// describeStop names the alarms that the stop will suppress: one may be its cause.
func (w *well) describeStop() string {
	var before []string
	points := []*board.Point{w.highLoad}
	for _, a := range w.perStroke {
		points = append(points, a.Point)
	}
	for _, f := range w.pump.faults {
		points = append(points, f.point)
	}
	for _, a := range append(points, w.unbalanced) {
		if a.Abnormal() {
			before = append(before, a.Name())
		}
	}
	if len(before) == 0 {
		return "The unit has stopped."
	}
	return "The unit has stopped, with " + strings.Join(before, " and ") + " active."
}
