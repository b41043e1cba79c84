package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/web/api"
	"rigfloor/internal/web/console"
	"rigfloor/internal/web/live"
)

const defaultRecent, maxRecent = 20, 100

// Console is what the console reads.
type Console interface {
	Live() *live.Table
	// Recent returns an asset's last durable records, newest first.
	Recent(ctx context.Context, name string, kind record.Kind, limit int) ([]*record.Record, error)
}

func routeConsole(mux *http.ServeMux, d Daemon) {
	console.Route(mux)
	mux.Handle("GET /api/v1/live", newStream(d.Live))
	mux.HandleFunc("GET /api/v1/site", func(w http.ResponseWriter, _ *http.Request) {
		reply(w, http.StatusOK, live.Describe(d.Live().Site()))
	})
	// Unlike /healthz it is 200 whatever it says, and a browser logs no error.
	mux.HandleFunc("GET /api/v1/health", func(w http.ResponseWriter, _ *http.Request) { reply(w, http.StatusOK, d.Report()) })
	mux.Handle("GET /api/v1/wells/{name}/design", wellDesign(d))
	for _, kind := range []record.Kind{record.Makeup, record.Stroke, record.Card, record.Cut} {
		mux.Handle("GET /api/v1/recent/{name}/"+kind.String(), recent(d, kind))
	}
}

func wellDesign(d Console) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		switch design, err := d.Live().Design(time.Now(), r.PathValue("name")); {
		case errors.Is(err, live.ErrNoWell):
			reply(w, http.StatusNotFound, api.Refusal{Message: err.Error()})
		case err != nil:
			reply(w, http.StatusInternalServerError, api.Refusal{Message: err.Error()})
		default:
			reply(w, http.StatusOK, design)
		}
	}
}

func recent(d Console, kind record.Kind) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		name, limit := r.PathValue("name"), defaultRecent
		if text := r.URL.Query().Get("limit"); text != "" {
			var err error
			if limit, err = strconv.Atoi(text); err != nil || limit < 1 || limit > maxRecent {
				reply(w, http.StatusBadRequest, api.Refusal{Message: fmt.Sprintf("limit must be a whole number from 1 to %d", maxRecent)})
				return
			}
		}
		all, err := d.Recent(r.Context(), name, kind, limit)
		if err != nil {
			reply(w, http.StatusServiceUnavailable, api.Refusal{Message: err.Error()})
			return
		}
		all = d.Live().WithLatest(name, kind, all)
		reply(w, http.StatusOK, append([]*record.Record{}, all[:min(limit, len(all))]...))
	}
}
