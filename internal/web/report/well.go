package report

import (
	"cmp"
	"context"
	"io"
	"math"
	"strings"
	"time"

	"rigfloor/internal/monitor/well"
	"rigfloor/internal/monitor/well/strokerecord"

	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

// longestStroke is how far before the day a stroke that runs into it may start.
const longestStroke = 5 * time.Minute

// gap is a time with no stroke on record.
type gap struct {
	Period
	// Counted is how far the running-hours counter moved meanwhile. It is
	// known only between two strokes.
	Counted time.Duration
	Known   bool
}

type wellDay struct {
	*job
	Day          tally
	Gaps         []gap
	Alarms       []*alarmTotal
	Actions      []action
	Cards        []card
	Advice       remark
	Warning      remark
	hours, trend series
	picks        picks
	covered      time.Time // the end of the last stroke
	counter      float64   // the running hours then
}

// remark is the last of something that strokes say in words.
type remark struct {
	*record.Record
	field record.WordsField
	lang  language.Language
}

// Text is empty if no stroke said it.
func (r remark) Text() string {
	if r.Record == nil {
		return ""
	}
	return r.lang.Say(r.field.Said(r.Record))
}

// Well prepares the daily well report.
func (s Source) Well(ctx context.Context, q Request) (*Document, error) {
	p, err := q.day()
	if err != nil {
		return nil, err
	}
	if q.Name, err = s.oneWell(ctx, q.Name); err != nil {
		return nil, err
	}
	j, err := s.start(ctx, q, record.Stroke, p)
	if err != nil {
		return nil, err
	}
	j.Title = phrase.Say("report_well_day", "Daily well report")
	past := Period{p.From, earlier(p.To, q.Now)}
	w := &wellDay{job: j, Day: tally{Period: past}, hours: newSeries(past, time.Hour), trend: newSeries(past, 5*time.Minute), counter: math.NaN()}
	if err := w.gather(ctx); err != nil {
		return nil, err
	}
	return j.document("well-"+q.Name+p.From.Format("-2006-01-02"),
		func(out io.Writer) error { return pages[j.lang]().ExecuteTemplate(out, "well.html", w) }, w.writeCSV), nil
}

func (s Source) oneWell(ctx context.Context, name string) (string, error) {
	wells := well.Kind.Names(s.Assets)
	if name == "" && len(wells) == 1 {
		return wells[0], nil
	}
	wells, err := s.assets(ctx, record.Stroke, phrase.Say("report_well", "well"), name, wells)
	switch {
	case err != nil:
		return "", err
	case len(wells) == 0:
		return "", BadRequest{phrase.Say("report_no_well", "there is no well to report on: the store has no strokes"), true}
	case len(wells) > 1:
		return "", badRequest(phrase.Say("report_which_well", "name a well: choose from {names}", strings.Join(wells, ", ")))
	}
	return wells[0], nil
}

func (w *wellDay) gather(ctx context.Context) (err error) {
	if err := w.scan(ctx, record.Stroke, w.From.Add(-longestStroke), w.add); err != nil {
		return err
	}
	// The stroke under way is not yet on record, which is no gap.
	if w.Now.Sub(w.covered) > 30*time.Second {
		w.addGap(w.Day.To, math.NaN())
	}
	if err := w.noteRetention(ctx, record.Summary, phrase.Say("report_strokes_and_cards", "strokes and cards")); err != nil {
		return err
	}
	if err := w.noteRetention(ctx, record.Event, phrase.Say("report_alarms_and_actions", "alarms and operator actions")); err != nil {
		return err
	}
	if rated := w.Day.spreads[production].weight; rated > 0 && w.Day.Running.Hours()-rated > 1.0/60 {
		w.note(phrase.Say("report_unrated", "Production leaves out {time} of strokes whose card gave no rate.", span(w.Day.Running-hours(rated))))
	}
	if err := w.gatherAlarms(ctx); err != nil {
		return err
	}
	if w.Actions, err = w.actions(ctx, []string{w.Name}); err != nil {
		return err
	}
	return w.gatherCards(ctx)
}

func hours(h float64) time.Duration { return time.Duration(h * float64(time.Hour)) }

func (w *wellDay) add(r *record.Record) error {
	s := stroke{diagnosis: cmp.Or(strokerecord.Diagnosis.Of(r), "unknown")}
	for i, m := range measures {
		s.values[i] = w.read(r, m.NumberField).value
	}
	if !(s.values[speed] > 0) {
		return nil
	}
	length := hours(1 / (60 * s.values[speed]))
	s.Period = Period{r.Time, r.Time.Add(length)}
	counter := w.read(r, strokerecord.RunningHours).value
	if r.Time.Sub(w.covered) > length/2 {
		w.addGap(r.Time, counter-w.counter-length.Hours())
	}
	// A clock that was set back must not count the same time twice.
	if !r.Time.Before(w.From) {
		s.From = later(s.From, w.covered)
		w.picks.offer(r, s)
		w.hear(r)
	}
	w.covered, w.counter = later(w.covered, s.To), counter
	w.Day.add(s)
	w.hours.add(s)
	w.trend.add(s)
	return nil
}

func (w *wellDay) addGap(until time.Time, countedHours float64) {
	g := gap{Period: Period{w.covered, until}.within(w.Day.Period)}
	if g.Length() < time.Second {
		return
	}
	if g.Known = !math.IsNaN(countedHours) && !w.covered.Before(w.From); g.Known {
		g.Counted = min(max(0, hours(countedHours)), g.Length())
	}
	w.Gaps = append(w.Gaps, g)
}

func (w *wellDay) hear(r *record.Record) {
	if strokerecord.BalanceAdvice.Of(r) != "" {
		w.Advice = remark{r, strokerecord.BalanceAdvice, w.lang}
	}
	if strokerecord.Warning.Of(r) != "" {
		w.Warning = remark{r, strokerecord.Warning, w.lang}
	}
}
