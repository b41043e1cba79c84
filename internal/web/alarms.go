package web

import (
	"cmp"
	"context"
	"net/http"
	"strconv"
	"time"

	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/monitor/board"
)

const (
	defaultEvents = "200"
	maxEvents     = 10000
	statsPeriod   = 24 * time.Hour
	maxStatsDays  = 366
)

// AlarmBoard is the daemon's alarms.
type AlarmBoard interface {
	Alarms() []board.Alarm
	Operate(context.Context, board.Command) (board.AlarmResult, error)
	AlarmEvents(ctx context.Context, from, to time.Time, limit int) ([]board.Alarm, error)
	AlarmStats(ctx context.Context, from, to time.Time) (alarmlog.Figures, error)
}

func routeAlarms(mux *http.ServeMux, d AlarmBoard) {
	mux.HandleFunc("GET /api/v1/alarms", func(w http.ResponseWriter, _ *http.Request) { reply(w, http.StatusOK, d.Alarms()) })
	mux.Handle("GET /api/v1/alarms/events", alarmEvents(d))
	mux.Handle("GET /api/v1/alarms/stats", alarmStats(d))
	mux.Handle("POST /api/v1/alarms/{name}/{alarm}/{verb}", operateAlarm(d))
}

func operateAlarm(d AlarmBoard) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		body, by, ok := readSigned[board.AlarmRequest](w, r)
		if !ok {
			return
		}
		result, err := d.Operate(r.Context(), board.Command{
			Key:  board.Key{Name: r.PathValue("name"), Alarm: r.PathValue("alarm")},
			Verb: board.Verb(r.PathValue("verb")), By: by, Reason: body.Reason, Duration: body.Duration,
		})
		answer(w, result, err)
	}
}

func alarmEvents(d AlarmBoard) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		from, to, err := alarmlog.ParsePeriod(r.FormValue("from"), r.FormValue("to"), time.Now())
		if err != nil {
			refuse(w, http.StatusBadRequest, err.Error())
			return
		}
		limit, err := strconv.Atoi(cmp.Or(r.FormValue("limit"), defaultEvents))
		if err != nil || limit < 1 || limit > maxEvents {
			refuse(w, http.StatusBadRequest, "limit must be a whole number from 1 to "+strconv.Itoa(maxEvents))
			return
		}
		events, err := d.AlarmEvents(r.Context(), from, to, limit)
		answer(w, events, err)
	}
}

func alarmStats(d AlarmBoard) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		now := time.Now().Round(0)
		from, to, err := alarmlog.ParsePeriod(r.FormValue("from"), r.FormValue("to"), now)
		if err != nil {
			refuse(w, http.StatusBadRequest, err.Error())
			return
		}
		if to.IsZero() || to.After(now) {
			to = now // time still to come would thin the rate, and make alarms stale
		}
		if from.IsZero() {
			from = to.Add(-statsPeriod)
		}
		if !to.After(from) || to.Sub(from) > maxStatsDays*24*time.Hour {
			refuse(w, http.StatusBadRequest, "the period must start in the past, and last at most "+strconv.Itoa(maxStatsDays)+" days")
			return
		}
		stats, err := d.AlarmStats(r.Context(), from, to)
		answer(w, stats, err)
	}
}
