package well

import (
	"math"
	"time"

	"rigfloor/internal/monitor/well/stroke"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/record"
)

// finished takes the end of a stroke; s is nil if it was not seen whole.
func (w *watcher) finished(now time.Time, s *stroke.Stroke) {
	defer func() { w.highest = math.Inf(-1) }()
	w.Upkeep.CountStroke()
	if s == nil {
		w.missedStroke()
		return
	}
	r, err := strokerecord.Build(strokerecord.Well{
		Name: w.Name, Units: w.Units, Model: w.model,
		Motor: w.motor.during(s.Start, s.Card), Troubled: w.pump.troubled(),
	}, s.Start, s.Card)
	if err != nil {
		w.missedStroke()
		return
	}
	a, summary := r.Analysis, record.Draft{Record: r.Stroke, Units: w.Units}
	w.speed, w.lastSpeed, w.lastStroke = float64(a.Speed), a.Speed, now
	w.motion.Length, w.motion.Period = float64(a.Length), s.Card.Period
	w.motion.LoadRange = float64(a.PeakLoad - a.MinLoad)
	if w.crank != nil && a.Crank != nil {
		w.crank.Lock(s, a.Length, a.Crank[0])
	}
	strokerecord.Count.Add(summary, float64(w.Upkeep.Book.Strokes))
	strokerecord.RunningHours.Add(summary, w.Upkeep.Book.Running.Hours())
	w.Send(r.Stroke)
	r.Card.Time = summary.Time // which sending may have moved
	w.Send(r.Card)
	w.watchStroke(now, r)
}
