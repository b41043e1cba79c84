package monitor

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/rodpump/diagnosis"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/board"
)

const (
	fillageLimit = 85.0 // percent
	agreeing     = 3    // strokes in a row, to raise and to clear
	// maxHeldStrokes is how long a symptom waits for the alarm of its cause.
	maxHeldStrokes = agreeing + 1
)

// pumpFault is the alarm for one diagnosis.
type pumpFault struct {
	class    diagnosis.Class
	priority alarms.Priority
	what     string
	action   string
	symptoms []string // the alarms that it would set off as well
}

var pumpFaults = []pumpFault{
	{diagnosis.RodParted, alarms.Critical, "The rods have parted",
		"Stop the unit. Weigh the rods to find the depth of the break, and call a pulling unit.",
		[]string{"low_load", "off_design", "off_speed", "gearbox_overload", "bolt_fatigue"}},
	{diagnosis.FluidPound, alarms.Medium, "The well is pumped off",
		"Stop the unit to let the well fill, or slow it down. If the fluid level is high, look for a plugged intake.",
		[]string{"low_load", "off_design"}},
	{diagnosis.GasInterference, alarms.Low, "Gas is entering the pump",
		"Check that the casing vents freely, and space the pump closer. If it persists, fit a gas separator or lower the intake.",
		[]string{"off_design"}},
	{diagnosis.TravellingValveLeak, alarms.Medium, "The travelling valve or the plunger leaks",
		"Confirm it with a valve check on the upstroke. Flush the pump, and plan to pull it if it still leaks.",
		[]string{"off_design"}},
	{diagnosis.StandingValveLeak, alarms.Medium, "The standing valve leaks",
		"Confirm it with a valve check on the downstroke. Flush the pump, and plan to pull it if it still leaks.",
		[]string{"off_design"}},
	{diagnosis.TaggingUp, alarms.High, "The pump strikes at the top of its stroke",
		"Stop the unit and lower the rods to respace the pump.", []string{"off_design"}},
	{diagnosis.TaggingDown, alarms.High, "The pump strikes at the bottom of its stroke",
		"Stop the unit and raise the rods to respace the pump.", []string{"low_load", "off_design"}},
	{diagnosis.PlungerOutOfBarrel, alarms.High, "The plunger leaves its barrel",
		"Stop the unit and lower the rods, or shorten the stroke.", []string{"low_load", "off_design"}},
	{diagnosis.TubingMovement, alarms.Low, "The tubing moves with the stroke",
		"Reset the tubing anchor at the next workover. If the tubing has none, say so in the well file.", nil},
}

func (f pumpFault) name() string {
	if f.class == diagnosis.FluidPound {
		return "pump_off"
	}
	return f.class.String()
}

// byFillage tells the alarms whose value is the fillage from those that count strokes.
func (f pumpFault) byFillage() bool {
	return f.class == diagnosis.FluidPound || f.class == diagnosis.GasInterference
}

type faultAlarm struct {
	pumpFault
	point *board.Point
}

// pumpWatch turns each stroke's diagnosis into alarms.
type pumpWatch struct {
	faults   []faultAlarm
	parted   *board.Point
	evidence string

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
		point := p.Add(f.name(), pw.spec(f))
		pw.faults = append(pw.faults, faultAlarm{f, point})
		if f.class == diagnosis.RodParted {
			pw.parted = point
		}
	}
}

func (pw *pumpWatch) spec(f pumpFault) board.Spec {
	// A deadband of the whole limit lets one more such stroke keep the alarm.
	s := board.Spec{
		Priority: f.priority, Action: f.action, Definition: strokes(0),
		Limit: new(agreeing - 1.0), Margin: 1, Origin: "strokes in a row diagnosed as " + f.class.String(),
	}
	format := "%s: %s strokes in a row show it, and the limit is %s. %s"
	if f.class == diagnosis.RodParted {
		s.Limit = new(1.0)
	}
	if f.byFillage() {
		s.Definition, s.Limit, s.Margin, s.Unit = strokes(agreeing), new(fillageLimit), 0.05, units.Pct
		s.Below, s.Origin = true, "fillage of strokes diagnosed as "+f.class.String()
		format = "%s: fillage is %s, below the limit of %s. %s"
	}
	s.Message = func(value, limit string) string {
		return strings.TrimSpace(fmt.Sprintf(format, f.what, value, limit, pw.evidence))
	}
	return s
}

func (pw *pumpWatch) watch(now time.Time, p *rodpump.PumpCard) {
	if p == nil {
		p = &rodpump.PumpCard{}
	}
	pw.count(p.Diagnosis)
	for _, f := range pw.faults {
		if pw.evidence = ""; f.class == p.Diagnosis {
			pw.evidence = "Evidence: " + p.Evidence + "."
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
		return known(p.Fillage)
	case f.class == p.Diagnosis:
		return float64(pw.run)
	case f.class == diagnosis.FluidPound && p.Diagnosis == diagnosis.GasInterference && !f.point.Abnormal() && pw.run < agreeing:
		return math.NaN() // a card that wavers between the two must still raise one
	case f.byFillage():
		return math.MaxFloat64 // whatever its fillage, this stroke does not show the fault
	}
	return 0
}

func (pw *pumpWatch) gap() {
	for _, f := range pw.faults {
		f.point.Gap()
	}
}

// explains reports whether a fault that is raised, or about to be, accounts for an alarm.
func (pw *pumpWatch) explains(alarm string) bool {
	return slices.ContainsFunc(pw.faults, func(f faultAlarm) bool {
		showing := pw.latest == f.class || pw.latest == diagnosis.Unknown
		coming := pw.latest == f.class && pw.unwell <= maxHeldStrokes
		return (showing && f.point.Abnormal() || coming) && f.point != nil && slices.Contains(f.symptoms, alarm)
	})
}

// troubled reports whether an alarm stands for a fault that changes the loads.
func (pw *pumpWatch) troubled() bool {
	return slices.ContainsFunc(pw.faults, func(f faultAlarm) bool {
		return f.class != diagnosis.TubingMovement && f.point.Abnormal()
	})
}
