package monitor

import (
	"rigfloor/alarms"
	"rigfloor/engine/rodpump"
	"rigfloor/internal/monitor/board"
)

func (w *well) defineBolts(p *board.Panel) {
	bolts, ok := w.model.PitmanBolts()
	if !ok {
		return
	}
	// Fatigue takes many cycles, so one rough stroke is no cause to act.
	spec := board.Spec{
		Priority: alarms.Medium, Definition: strokes(3), Limit: new(bolts.Joint.Required.Fatigue), Margin: 0.05,
		Origin:  "the fatigue factor required of the pitman joint",
		Message: says("The fatigue factor of the pitman joint's bolts is %s, below the limit of %s."),
		Action:  "Slow the unit to narrow its load range. Stop it to check the bolts for cracks and lost preload.",
	}
	spec.Below = true
	w.addPerStroke(p.Add("bolt_fatigue", spec), func(s rodpump.Stroke) float64 { return known(s.BoltFatigue) })
}
