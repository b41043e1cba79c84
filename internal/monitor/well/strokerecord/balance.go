package strokerecord

import (
	"math"

	"rigfloor/engine/phrase"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/rodpump/diagnosis"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

const (
	// balancedWithin is the error, in percent, that is not worth stopping a unit for.
	balancedWithin = 3
	// estimateSlack is how far the motor's estimate may lie from the well file's figure.
	estimateSlack = 0.1
)

// Faulty reports whether a stroke's loads are not those to balance a unit for.
// Loose tubing is how the well is built, and stays.
func Faulty(a rodpump.Stroke) bool {
	return a.Pump != nil && a.Pump.Diagnosis != diagnosis.Unknown &&
		a.Pump.Diagnosis != diagnosis.Normal && a.Pump.Diagnosis != diagnosis.TubingMovement
}

// balance fills in the result's advice, and returns the motor's estimate, if any.
func (r *Result) balance(w Well, c rodpump.Card) (e *rodpump.CounterbalanceEstimate) {
	a := &r.Analysis
	if a.OptimumEffect == nil {
		return nil
	}
	if w.Motor != nil {
		e = w.Model.EstimateCounterbalance(c, *a, *w.Motor)
	}
	if stated, ok := w.Model.CounterbalanceEffect(); ok && e != nil && math.Abs(float64(e.Effect-stated)) > estimateSlack*math.Abs(float64(stated)) {
		a.Warn(phrase.Say("warning_motor", "the motor suggests another counterbalance than the well file's: check whether it has been changed"))
	}
	if Faulty(*a) || w.Troubled && (a.Pump == nil || a.Pump.Diagnosis == diagnosis.Unknown) {
		r.Advice = phrase.Say("advice_cure_first", "Do not balance on this stroke: cure the pump's fault first.")
	} else if b, ok := w.Model.Balance(c, *a, e); ok {
		r.Balance, r.Advice = &b, words{w.Units}.advise(*a, b)
	}
	return e
}

func addBalance(d record.Draft, r Result, e *rodpump.CounterbalanceEstimate) {
	CounterbalanceOptimumEffect.Add(d, record.Known(r.Analysis.OptimumEffect))
	if e != nil {
		CounterbalanceEstimated.Add(d, record.Known(e.Moment))
		CounterbalanceEstimatedEffect.Add(d, float64(e.Effect))
		PeakTorqueEstimated.Add(d, float64(e.PeakTorque))
		MotorFit.Add(d, float64(e.Fit))
	}
	if v := r.Balance; v != nil {
		if v.Estimated {
			CounterbalanceError.Add(d, record.Known(v.Error))
			BalanceEstimated.Add(d, true)
		}
		CounterbalanceChange.Add(d, record.Known(v.MomentChange))
		CounterweightMove.Add(d, record.Known(v.Move))
		CounterweightTarget.Add(d, record.Known(v.Position))
		CounterbalanceShortfall.Add(d, record.Known(v.Shortfall))
		AirPressureTarget.Add(d, record.Known(v.TankPressure))
		PeakTorqueBalanced.Add(d, float64(v.PeakTorque))
	}
	BalanceAdvice.Say(d, r.Advice)
}

// words writes advice in the site's units.
type words struct{ system units.System }

// say gives a size to three figures, which is all that a card supports.
func say[T ~float64](w words, v T, oilfield units.Unit) string {
	u := w.system.Unit(oilfield)
	size := math.Abs(u.FromBase(float64(v)))
	step := math.Pow(10, max(-1, math.Floor(math.Log10(size))-2))
	return board.Quantity(u.ToBase(math.Round(size/step)*step), u)
}

func (w words) advise(a rodpump.Stroke, b rodpump.BalanceAdvice) phrase.Text {
	all := []phrase.Text{phrase.Say("advice_balanced", "The unit is balanced: leave it as it is.")}
	if b.Error == nil || math.Abs(*b.Error) > balancedWithin {
		change := phrase.Say("advice_change", "{step}, for a peak torque of {torque}.")
		all = []phrase.Text{change.With("step", w.step(a, b)).With("torque", phrase.Raw(say(w, b.PeakTorque, units.InLbf))), w.shortfall(b)}
	}
	if b.Estimated {
		all = append(all, phrase.Say("advice_estimated", "The present counterbalance is estimated from the motor."))
	}
	return phrase.Join(phrase.Raw(" "), all...)
}

func (w words) step(a rodpump.Stroke, b rodpump.BalanceAdvice) phrase.Text {
	switch {
	case b.TankPressure != nil:
		return phrase.Say("advice_tank", "Set the air tank to {pressure}", say(w, *b.TankPressure, units.PSI))
	case a.CounterbalanceOptimum == nil:
		return phrase.Say("advice_air", "Set the air pressure to hold {load} at the polished rod", say(w, *a.OptimumEffect, units.Lbf))
	case b.MomentChange == nil:
		return phrase.Say("advice_moment", "The present moment is not known. Set it to {moment}", say(w, *a.CounterbalanceOptimum, units.InLbf))
	}
	way := phrase.Say("inward", "inward")
	if *b.MomentChange > 0 {
		way = phrase.Say("outward", "outward")
	}
	switch {
	case b.Move == nil:
		return phrase.Say("advice_shift", "Move the counterweights {way} to change their moment by {moment}").
			With("way", way).With("moment", phrase.Raw(say(w, *b.MomentChange, units.InLbf)))
	case *b.Move == 0:
		return phrase.Say("advice_leave", "Leave the counterweights where they are")
	case b.Position == nil:
		return phrase.Say("advice_move", "Move every counterweight {distance} {way}", say(w, *b.Move, units.In)).With("way", way)
	}
	return phrase.Say("advice_move_to", "Move every counterweight {distance} {way}, to {position} from the crankshaft", say(w, *b.Move, units.In)).
		With("way", way).With("position", phrase.Raw(say(w, *b.Position, units.In)))
}

func (w words) shortfall(b rodpump.BalanceAdvice) phrase.Text {
	if b.Shortfall == nil {
		return phrase.Text{}
	}
	moment := say(w, *b.Shortfall, units.InLbf)
	if *b.Shortfall > 0 {
		return phrase.Say("advice_add", "Travel runs out there: add weights worth {moment} to reach the optimum.", moment)
	}
	return phrase.Say("advice_take_off", "Travel runs out there: take off weights worth {moment} to reach the optimum.", moment)
}
