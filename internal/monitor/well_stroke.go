package monitor

import (
	"math"
	"time"

	"rigfloor/internal/monitor/well/stroke"
	"rigfloor/internal/monitor/well/strokerecord"
)

// finished takes the end of a stroke; s is nil if it was not seen whole.
func (w *well) finished(now time.Time, s *stroke.Stroke) {
	defer func() { w.highest = math.Inf(-1) }()
	w.countStroke()
	if s == nil {
		w.missedStroke()
		return
	}
	r, err := strokerecord.Build(strokerecord.Well{
		Name: w.out.name, Units: w.out.system, Model: w.model,
		Motor: w.motor.during(s.Start, s.Card), Troubled: w.pump.troubled(),
	}, s.Start, s.Card)
	if err != nil {
		w.missedStroke()
		return
	}
	a, summary := r.Analysis, r.Stroke
	w.speed, w.lastStroke = float64(a.Speed), now
	w.motion.Length, w.motion.Period = float64(a.Length), s.Card.Period
	w.motion.LoadRange = float64(a.PeakLoad - a.MinLoad)
	if w.crank != nil && a.Crank != nil {
		w.crank.Lock(s, a.Length, a.Crank[0])
	}
	summary.AddNumber("stroke_count", float64(w.book.Strokes))
	summary.AddNumber("running_h", w.book.Running.Hours())
	w.out.send(summary)
	r.Card.Time = summary.Time // which sending may have moved
	w.out.send(r.Card)
	w.watchStroke(now, r)
}
