package web

import (
	"net/http"
	"strconv"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/monitor/board"
)

const (
	defaultEvents = 200
	maxEvents     = 10000
	statsPeriod   = 24 * time.Hour
	maxStatsDays  = 366
)

func (d routes) operateAlarm(w http.ResponseWriter, r *http.Request) {
	body, by, ok := readSigned[board.AlarmRequest](w, r)
	if !ok {
		return
	}
	body.By = by
	key := board.Key{Name: r.PathValue("name"), Alarm: r.PathValue("alarm")}
	result, err := d.Operate(r.Context(), body.Command(key, board.Verb(r.PathValue("verb"))))
	answer(w, result, err)
}

func (d routes) alarmEvents(w http.ResponseWriter, r *http.Request) {
	from, to, err := alarmlog.ParsePeriod(r.FormValue("from"), r.FormValue("to"), time.Now())
	if err != nil {
		refuse(w, http.StatusBadRequest, err)
		return
	}
	limit, ok := readLimit(w, r.FormValue("limit"), defaultEvents, maxEvents)
	if !ok {
		return
	}
	events, err := d.AlarmEvents(r.Context(), from, to, limit)
	answer(w, events, err)
}

func (d routes) alarmStats(w http.ResponseWriter, r *http.Request) {
	now := time.Now().Round(0)
	from, to, err := alarmlog.ParsePeriod(r.FormValue("from"), r.FormValue("to"), now)
	if err != nil {
		refuse(w, http.StatusBadRequest, err)
		return
	}
	if to.IsZero() || to.After(now) {
		to = now // time still to come would thin the rate, and make alarms stale
	}
	if from.IsZero() {
		from = to.Add(-statsPeriod)
	}
	if !to.After(from) || to.Sub(from) > maxStatsDays*24*time.Hour {
		refuse(w, http.StatusBadRequest, phrase.Say("bad_stats_period", "the period must start in the past, and last at most {days} days", strconv.Itoa(maxStatsDays)))
		return
	}
	stats, err := d.AlarmStats(r.Context(), from, to)
	answer(w, stats, err)
}
