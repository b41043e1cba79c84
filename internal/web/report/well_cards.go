package report

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// picks are the strokes whose cards may stand for the day.
type picks struct {
	latest                      map[string]*record.Record // by diagnosis
	heaviest, emptiest, hardest extreme
}

type extreme struct {
	stroke *record.Record
	score  float64
}

func (e *extreme) offer(r *record.Record, score float64) {
	if (figure{value: score}).Known() && (e.stroke == nil || score > e.score) {
		*e = extreme{r, score}
	}
}

func (p *picks) offer(r *record.Record, s stroke) {
	if p.latest == nil {
		p.latest = map[string]*record.Record{}
	}
	p.latest[s.diagnosis] = r
	p.heaviest.offer(r, s.values[peakLoad])
	p.emptiest.offer(r, -s.values[fillage])
	p.hardest.offer(r, s.values[gearboxTorque])
}

type card struct {
	Time                     time.Time
	Why, Diagnosis, Evidence string
	Fillage                  figure
	Chart                    *chart
}

// share is the time spent in one diagnosis.
type share struct {
	Diagnosis string
	Time      time.Duration
	Percent   figure
}

// Diagnoses returns the day's diagnoses, longest first.
func (w *wellDay) Diagnoses() (all []share) {
	for _, name := range slices.Sorted(maps.Keys(w.Day.diagnoses)) {
		d := w.Day.diagnoses[name]
		all = append(all, share{name, d, figure{value: 100 * d.Hours() / w.Day.Running.Hours(), unit: units.Pct}})
	}
	slices.SortStableFunc(all, func(a, b share) int { return int((b.Time - a.Time).Milliseconds()) })
	return all
}

func (w *wellDay) gatherCards(ctx context.Context) error {
	var strokes []*record.Record
	why := map[*record.Record][]string{}
	choose := func(r *record.Record, reason phrase.Text) {
		if r != nil && why[r] == nil {
			strokes = append(strokes, r)
		}
		why[r] = append(why[r], w.lang.Say(reason))
	}
	diagnoses := w.Diagnoses()
	for _, d := range diagnoses[:min(len(diagnoses), 3)] {
		choose(w.picks.latest[d.Diagnosis], phrase.Say("report_last_card", "Last {diagnosis}").With("diagnosis", term(d.Diagnosis)))
	}
	choose(w.picks.heaviest.stroke, phrase.Say("report_heaviest_card", "Highest load"))
	choose(w.picks.hardest.stroke, phrase.Say("report_hardest_card", "Highest torque"))
	choose(w.picks.emptiest.stroke, phrase.Say("report_emptiest_card", "Lowest fillage"))
	for _, r := range strokes {
		// A card has its stroke's time, or a few nanoseconds more.
		found, err := w.store.History(ctx, store.Query{Kind: record.Card, Name: w.Name, From: r.Time, To: r.Time.Add(time.Millisecond), Limit: 8})
		if err != nil {
			return err
		}
		c := card{r.Time, strings.Join(why[r], " · "), strokerecord.Diagnosis.Of(r), w.lang.Say(strokerecord.Evidence.Said(r)), w.read(r, measures[fillage].NumberField), nil}
		if i := slices.IndexFunc(found, func(c *record.Record) bool { return strokerecord.StrokeID.Of(c) == r.ID }); i >= 0 {
			c.Chart = w.drawCard(found[i])
		}
		w.Cards = append(w.Cards, c)
	}
	return nil
}

func (w *wellDay) drawCard(r *record.Record) *chart {
	loop := func(f record.NumberField) []float64 {
		values := f.ColumnOf(r, w.system)
		return append(values, values[:min(len(values), 1)]...)
	}
	x, y, pumpX, pumpY := loop(strokerecord.Position), loop(strokerecord.Load), loop(strokerecord.PumpPosition), loop(strokerecord.PumpLoad)
	title := phrase.Say("report_card_chart", "Load, {load}, against position, {position}", w.system.Unit(units.Lbf).String(), w.system.Unit(units.In).String())
	c := newChart(title, 236, 170, fit(0.03, x, pumpX), fit(0.05, y, pumpY, []float64{0}))
	c.line("curve", x, y)
	c.line("curve second", pumpX, pumpY)
	return c
}
