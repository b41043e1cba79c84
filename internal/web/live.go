package web

import (
	"context"
	"fmt"
	"net/http"
	"strconv"

	"rigfloor/internal/monitor"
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

func routeConsole(mux *http.ServeMux, d Daemon, kinds []*monitor.Kind) {
	console.Route(mux)
	mux.Handle("GET /api/v1/live", newStream(d.Live))
	mux.HandleFunc("GET /api/v1/site", func(w http.ResponseWriter, _ *http.Request) {
		reply(w, http.StatusOK, d.Live().Site())
	})
	// Unlike /healthz it is 200 whatever it says, and a browser logs no error.
	mux.HandleFunc("GET /api/v1/health", func(w http.ResponseWriter, _ *http.Request) { reply(w, http.StatusOK, d.Report()) })
	routed := map[record.Kind]bool{record.Action: true} // actions are in the reports
	for _, k := range kinds {
		for _, l := range k.Records {
			if !routed[l.Kind] {
				routed[l.Kind] = true
				mux.Handle("GET /api/v1/recent/{name}/"+l.Kind.String(), recent(d, l.Kind))
			}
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
