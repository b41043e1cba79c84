package report

import (
	"cmp"
	"math"
	"slices"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
)

const maxListedGaps = 20

type measureRow struct {
	Label             phrase.Text
	Least, Mean, Most figure
	Unit              units.Unit
}

// Measures returns the day's range of each figure.
func (w *wellDay) Measures() (rows []measureRow) {
	for i, m := range measures {
		least, mean, most := w.Day.spreads[i].values()
		unit := w.system.Unit(m.Unit)
		rows = append(rows, measureRow{m.label, figure{least, unit, 0}, figure{mean, unit, 0}, figure{most, unit, 0}, unit})
	}
	return rows
}

// VolumeUnit is the unit of Produced.
func (w *wellDay) VolumeUnit() string {
	if w.system == units.Metric {
		return "m3"
	}
	return "bbl"
}

// RanInGaps is the running time that was counted but left no stroke.
func (w *wellDay) RanInGaps() (d time.Duration) {
	for _, g := range w.Gaps {
		d += g.Counted
	}
	return d
}

// LongestGaps returns the gaps that the page lists, in the order of their times.
func (w *wellDay) LongestGaps() []gap {
	gaps := slices.SortedStableFunc(slices.Values(w.Gaps), func(a, b gap) int { return cmp.Compare(b.Length(), a.Length()) })
	return slices.SortedFunc(slices.Values(gaps[:min(len(gaps), maxListedGaps)]), func(a, b gap) int { return a.From.Compare(b.From) })
}

// Trends plots the day, five minutes at a time.
func (w *wellDay) Trends() (charts []*chart) {
	x, _, _, peak := w.steps(peakLoad)
	_, least, _, _ := w.steps(minLoad)
	_, _, filled, _ := w.steps(fillage)
	_, _, _, gearbox := w.steps(gearboxLoad)
	loads := w.dayChart(phrase.Say("report_loads_chart", "Highest and lowest polished-rod load, {unit}", w.system.Unit(units.Lbf).String()), fit(0.08, peak, least))
	loads.line("curve", x, peak)
	loads.line("curve second", x, least)
	charts = append(charts, loads)
	if w.Day.spreads[fillage].weight > 0 {
		c := w.dayChart(phrase.Say("report_fillage_chart", "Mean pump fillage, %"), fit(0.05, filled, []float64{0, 100}))
		c.line("curve", x, filled)
		charts = append(charts, c)
	}
	if w.Day.spreads[gearboxLoad].weight > 0 {
		c := w.dayChart(phrase.Say("report_gearbox_chart", "Highest gearbox loading, % of its rating"), fit(0.08, gearbox, []float64{0, 100}))
		c.level("limit", 100)
		c.line("curve", x, gearbox)
		charts = append(charts, c)
	}
	return charts
}

func (w *wellDay) hour(t time.Time) float64 { return t.Sub(w.From).Hours() }

// steps returns a level for each tally over the time of its strokes, broken where strokes are missing.
func (w *wellDay) steps(measure int) (x, least, mean, most []float64) {
	point := func(t time.Time, a, b, c float64) {
		x, least, mean, most = append(x, w.hour(t)), append(least, a), append(mean, b), append(most, c)
	}
	var end time.Time
	for _, t := range w.trend.tallies {
		if t.Running == 0 {
			continue
		}
		if t.seen.From.Sub(end) > time.Second {
			point(t.From, math.NaN(), math.NaN(), math.NaN())
		}
		a, b, c := t.spreads[measure].values()
		point(t.seen.From, a, b, c)
		point(t.seen.To, a, b, c)
		end = t.seen.To
	}
	return x, least, mean, most
}

func (w *wellDay) dayChart(title phrase.Text, y axis) *chart {
	c := newChart(title, 720, 105, axis{0, w.hour(w.To)}, y)
	c.XTicks = nil
	for t := w.From; !t.After(w.To); t = t.Add(30 * time.Minute) {
		if t.Hour()%3 == 0 && t.Minute() == 0 {
			c.XTicks = append(c.XTicks, tick{c.across(w.hour(t)), t.Format("15:04")})
		}
	}
	for _, g := range w.Gaps {
		if g.Length() >= time.Minute {
			c.box("gap", axis{w.hour(g.From), w.hour(g.To)}, y)
		}
	}
	return c
}
