package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/text/language"
)

const (
	defaultEvents = 200
	maxEvents     = 10000
	statsPeriod   = 24 * time.Hour
	maxStatsDays  = 366

	// turnWait is within the time that the command line waits for an answer.
	turnWait      = 15 * time.Second
	listTimeout   = 2 * time.Minute
	exportTimeout = 10 * time.Minute
)

// turns lets a few requests of a kind run at once, so that the box has memory and time left to measure.
type turns chan struct{}

// take runs serve in its turn, and ends its work and its writing after a time.
func (t turns) take(w http.ResponseWriter, r *http.Request, timeout time.Duration, serve func(context.Context)) {
	select {
	case t <- struct{}{}:
		defer func() { <-t }()
	case <-r.Context().Done():
		return
	case <-time.After(turnWait):
		w.Header().Set("Retry-After", "5")
		refuseReader(w, r, http.StatusServiceUnavailable, phrase.Say("history_busy", "others are reading the history of alarms; try again"))
		return
	}
	ctx, cancel := context.WithTimeout(r.Context(), timeout)
	defer cancel()
	// The spare second is for saying that time ran out. Only a recorder has no deadline.
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(timeout + time.Second))
	serve(ctx)
}

// history serves what is stored of alarms. A slow export holds up no list.
type history struct {
	Daemon
	lists, exports, figures turns
}

func routeHistory(mux *http.ServeMux, d Daemon) {
	h := history{d, make(turns, 4), make(turns, 2), make(turns, 2)}
	mux.HandleFunc("GET /api/v1/alarms/events", h.events)
	mux.HandleFunc("GET /api/v1/alarms/stats", h.stats)
}

func (h history) events(w http.ResponseWriter, r *http.Request) {
	q := r.URL.Query()
	x, err := readSelection(q, time.Now())
	if err != nil {
		refuseReader(w, r, http.StatusBadRequest, err)
		return
	}
	x.Filter = x.SpelledAs(h.Alarms())
	switch format := q.Get("format"); strings.ToLower(format) {
	case "csv":
		h.exports.take(w, r, exportTimeout, func(ctx context.Context) { h.export(ctx, w, r, x) })
	case "json", "":
		if limit, ok := readLimit(w, q.Get("limit"), defaultEvents, maxEvents); ok {
			h.lists.take(w, r, listTimeout, func(ctx context.Context) {
				events, err := alarmlog.Events(ctx, h.AlarmLog(), x.Filter, q.Get("before"), limit)
				answerHistory(w, r, events, err)
			})
		}
	default:
		refuseReader(w, r, http.StatusBadRequest, phrase.Say("bad_events_format", "format {format}: write json or csv", language.Quote(format)))
	}
}

func readSelection(q url.Values, now time.Time) (x alarmlog.Export, err error) {
	x.Name, x.Alarm = strings.TrimSpace(q.Get("name")), strings.TrimSpace(q.Get("alarm"))
	if x.Zone, err = alarmlog.ParseZone(q.Get("tz")); err != nil {
		return x, err
	}
	var badPeriod error
	x.From, x.To, badPeriod = alarmlog.ParsePeriod(q.Get("from"), q.Get("to"), now.In(x.Zone))
	x.Language, err = language.Parse(q.Get("language"))
	return x, cmp.Or(badPeriod, err)
}

func (h history) export(ctx context.Context, w http.ResponseWriter, r *http.Request, x alarmlog.Export) {
	file := attachment{ResponseWriter: w}
	if err := x.WriteCSV(ctx, h.AlarmLog(), &file); err != nil && file.begun {
		panic(http.ErrAbortHandler) // so that half a history is not taken for a whole one
	} else if err != nil {
		refuseHistory(w, r, err)
	}
}

// attachment becomes a file with its first bytes, so that a refusal before them is none.
type attachment struct {
	http.ResponseWriter
	begun bool
}

func (a *attachment) Write(data []byte) (int, error) {
	if !a.begun {
		a.begun = true
		a.Header().Set("Content-Type", "text/csv; charset=utf-8")
		a.Header().Set("Content-Disposition", "attachment; filename=alarm-history.csv")
	}
	return a.ResponseWriter.Write(data)
}

func (h history) stats(w http.ResponseWriter, r *http.Request) {
	now := time.Now().Round(0)
	from, to, err := alarmlog.ParsePeriod(r.FormValue("from"), r.FormValue("to"), now)
	if err != nil {
		refuseReader(w, r, http.StatusBadRequest, err)
		return
	}
	if to.IsZero() || to.After(now) {
		to = now // time still to come would thin the rate, and make alarms stale
	}
	if from.IsZero() {
		from = to.Add(-statsPeriod)
	}
	if !to.After(from) || to.Sub(from) > maxStatsDays*24*time.Hour {
		refuseReader(w, r, http.StatusBadRequest, phrase.Say("bad_stats_period", "the period must start in the past, and last at most {days} days", strconv.Itoa(maxStatsDays)))
		return
	}
	h.figures.take(w, r, listTimeout, func(ctx context.Context) {
		stats, err := alarmlog.Stats(ctx, h.AlarmLog(), h.Alarms(), from, to)
		answerHistory(w, r, stats, err)
	})
}

func answerHistory[T any](w http.ResponseWriter, r *http.Request, body T, err error) {
	if err != nil {
		refuseHistory(w, r, err)
		return
	}
	reply(w, http.StatusOK, body)
}

func refuseHistory(w http.ResponseWriter, r *http.Request, err error) {
	if errors.Is(err, alarmlog.ErrBadQuery) {
		refuseReader(w, r, http.StatusBadRequest, err)
		return
	}
	refuseUnreadable(w, r, err)
}
