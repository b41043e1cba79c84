package well

import (
	"math"
	"slices"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/rodpump/diagnosis"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

type faultAlarm struct {
	pumpFault
	point *board.Point
}

// pumpWatch turns each stroke's diagnosis into alarms.
type pumpWatch struct {
	faults   []faultAlarm
	parted   *board.Point
	evidence phrase.Text

	latest  diagnosis.Class // of the last stroke
	changed bool            // the last stroke differed from the one before
	known   diagnosis.Class // the last that was not Unknown
	run     int             // strokes in a row of that class
	unwell  int             // diagnosed strokes since a normal one
}

// define adds the alarms. Loose tubing is no fault where the well file declares it.
func (pw *pumpWatch) define(p *board.Panel, looseTubing bool) {
	for _, f := range pumpFaults {
		if f.class == diagnosis.TubingMovement && looseTubing {
			continue
		}
		point := p.Add(f.Worded(func(o board.Occurrence) phrase.Text { return o.With("evidence", pw.evidence) }))
		pw.faults = append(pw.faults, faultAlarm{f, point})
		if f.class == diagnosis.RodParted {
			pw.parted = point
		}
	}
}

func (pw *pumpWatch) watch(now time.Time, p *rodpump.PumpCard) {
	if p == nil {
		p = &rodpump.PumpCard{}
	}
	pw.count(p.Diagnosis)
	for _, f := range pw.faults {
		if pw.evidence = (phrase.Text{}); f.class == p.Diagnosis {
			pw.evidence = phrase.Say("evidence", "Evidence: {grounds}.").With("grounds", p.Grounds)
		}
		f.point.Observe(now, pw.value(f, p))
	}
}

func (pw *pumpWatch) count(class diagnosis.Class) {
	// The stroke in which rods break looks like nothing in particular, but counts.
	broke := class == diagnosis.RodParted && pw.changed && pw.latest != diagnosis.Normal
	pw.latest, pw.changed = class, class != pw.latest
	if class == diagnosis.Unknown {
		return
	}
	if class != pw.known {
		if pw.known, pw.run = class, 0; broke {
			pw.run = 1
		}
	}
	pw.run++
	if pw.unwell++; class == diagnosis.Normal || class == diagnosis.TubingMovement {
		pw.unwell = 0
	}
}

// value is what a stroke says of one fault; NaN is a gap.
func (pw *pumpWatch) value(f faultAlarm, p *rodpump.PumpCard) float64 {
	switch {
	case p.Diagnosis == diagnosis.Unknown:
		return math.NaN()
	case f.class == p.Diagnosis && f.byFillage():
		return record.Known(p.Fillage)
	case f.class == p.Diagnosis:
		return float64(pw.run)
	case f.class == diagnosis.FluidPound && p.Diagnosis == diagnosis.GasInterference && !f.point.Abnormal() && pw.run < agreeing:
		return math.NaN() // a card that wavers between the two must still raise one
	case f.byFillage():
		return math.MaxFloat64 // whatever its fillage, this stroke does not show the fault
	}
	return 0
}

// explains reports whether a fault that is raised, or about to be, accounts for an alarm.
func (pw *pumpWatch) explains(alarm string) bool {
	return slices.ContainsFunc(pw.faults, func(f faultAlarm) bool {
		showing := pw.latest == f.class || pw.latest == diagnosis.Unknown
		coming := pw.latest == f.class && pw.unwell <= maxHeldStrokes
		return (showing && f.point.Abnormal() || coming) && f.point != nil &&
			slices.ContainsFunc(f.symptoms, func(s board.Spec) bool { return s.Alarm == alarm })
	})
}

// troubled reports whether an alarm stands for a fault that changes the loads.
func (pw *pumpWatch) troubled() bool {
	return slices.ContainsFunc(pw.faults, func(f faultAlarm) bool {
		return f.class != diagnosis.TubingMovement && f.point.Abnormal()
	})
}
