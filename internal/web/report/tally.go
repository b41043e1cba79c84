package report

import (
	"math"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/record"
)

// The stroke's fields that a well report sums up, as indexes of measures.
const (
	speed = iota
	fillage
	production
	peakLoad
	minLoad
	gearboxTorque
	gearboxLoad
	structureLoad
	balanceError
	strokeLength
	fluidLoad
	power
	measureCount
)

var measures = [measureCount]struct {
	record.NumberField
	label phrase.Text
}{
	speed:         {strokerecord.Speed, phrase.Say("report_speed", "Strokes a minute")},
	fillage:       {strokerecord.Fillage, phrase.Say("report_fillage", "Pump fillage")},
	production:    {strokerecord.Production, phrase.Say("report_rate", "Inferred rate while running")},
	peakLoad:      {strokerecord.PeakLoad, phrase.Say("report_peak_load", "Peak polished-rod load")},
	minLoad:       {strokerecord.MinLoad, phrase.Say("report_min_load", "Minimum polished-rod load")},
	gearboxTorque: {strokerecord.PeakTorque, phrase.Say("report_gearbox_torque", "Peak gearbox torque")},
	gearboxLoad:   {strokerecord.GearboxLoad, phrase.Say("report_gearbox_load", "Gearbox loading")},
	structureLoad: {strokerecord.StructureLoad, phrase.Say("report_structure_load", "Structure loading")},
	balanceError:  {strokerecord.CounterbalanceError, phrase.Say("report_balance_error", "Counterbalance error (+ is weight-heavy)")},
	strokeLength:  {strokerecord.StrokeLength, phrase.Say("report_stroke_length", "Stroke length")},
	fluidLoad:     {strokerecord.FluidLoad, phrase.Say("report_fluid_load", "Fluid load")},
	power:         {strokerecord.PolishedRodPower, phrase.Say("report_power", "Polished-rod power")},
}

// stroke is a stroke's figures, in the report's units.
type stroke struct {
	Period
	values    [measureCount]float64
	diagnosis string
}

// tally sums up the strokes of a period.
type tally struct {
	Period
	Strokes   int
	Running   time.Duration
	seen      Period // from the first stroke to the last
	spreads   [measureCount]spread
	diagnoses map[string]time.Duration
}

func earlier(a, b time.Time) time.Time {
	if a.Before(b) {
		return a
	}
	return b
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

func (p Period) within(o Period) Period { return Period{later(p.From, o.From), earlier(p.To, o.To)} }

// Length is zero for a period that ends before it starts.
func (p Period) Length() time.Duration { return max(0, p.To.Sub(p.From)) }

// add counts a stroke where it starts, and takes the share of its time that is in the period.
func (t *tally) add(s stroke) {
	part := s.within(t.Period)
	if !s.From.Before(t.From) && s.From.Before(t.To) {
		t.Strokes++
	}
	if part.Length() == 0 {
		return
	}
	if t.Running == 0 {
		t.seen.From, t.diagnoses = part.From, map[string]time.Duration{}
	}
	t.seen.To = part.To
	t.Running += part.Length()
	t.diagnoses[s.diagnosis] += part.Length()
	for i, v := range s.values {
		t.spreads[i].add(v, part.Length().Hours())
	}
}

// Unrecorded is the time that no stroke covers.
func (t *tally) Unrecorded() time.Duration { return t.Length() - t.Running }

// Produced is the volume of the strokes that have a rate, in barrels or cubic metres.
func (t *tally) Produced() figure {
	if t.spreads[production].weight == 0 {
		return figure{value: math.NaN()}
	}
	return figure{value: t.spreads[production].sum / 24}
}

// series is a period cut into equal tallies.
type series struct {
	step    time.Duration
	tallies []tally
}

func newSeries(p Period, step time.Duration) series {
	s := series{step: step}
	for t := p.From; t.Before(p.To); t = t.Add(step) {
		s.tallies = append(s.tallies, tally{Period: Period{t, t.Add(step)}.within(p)})
	}
	return s
}

func (s series) add(st stroke) {
	if len(s.tallies) == 0 {
		return
	}
	for i := max(0, int(st.From.Sub(s.tallies[0].From)/s.step)); i < len(s.tallies) && !s.tallies[i].From.After(st.To); i++ {
		s.tallies[i].add(st)
	}
}
