package report

import (
	"math"
	"time"

	"rigfloor/engine/units"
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
	quantity
	label string
}{
	speed:         {quantity{"spm", units.None}, "Strokes a minute"},
	fillage:       {quantity{"fillage", units.Pct}, "Pump fillage"},
	production:    {quantity{"production", units.BPD}, "Inferred rate while running"},
	peakLoad:      {quantity{"peak_load", units.Lbf}, "Peak polished-rod load"},
	minLoad:       {quantity{"min_load", units.Lbf}, "Minimum polished-rod load"},
	gearboxTorque: {quantity{"peak_torque", units.InLbf}, "Peak gearbox torque"},
	gearboxLoad:   {quantity{"gearbox_load", units.Pct}, "Gearbox loading"},
	structureLoad: {quantity{"structure_load", units.Pct}, "Structure loading"},
	balanceError:  {quantity{"counterbalance_error", units.Pct}, "Counterbalance error (+ is weight-heavy)"},
	strokeLength:  {quantity{"stroke_length", units.In}, "Stroke length"},
	fluidLoad:     {quantity{"fluid_load", units.Lbf}, "Fluid load"},
	power:         {quantity{"polished_rod_power", units.HP}, "Polished-rod power"},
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
