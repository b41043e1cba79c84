package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
	"rigfloor/internal/web/live"
)

const defaultRecent, maxRecent = 20, 100

func routeRecent(mux *http.ServeMux, d Daemon, kinds []*monitor.Kind) {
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

func recent(d Daemon, kind record.Kind) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		name := r.PathValue("name")
		limit, ok := readLimit(w, r.URL.Query().Get("limit"), defaultRecent, maxRecent)
		if !ok {
			return
		}
		all, err := d.Recent(r.Context(), name, kind, limit)
		if err != nil {
			refuse(w, http.StatusServiceUnavailable, err)
			return
		}
		all = d.Live().WithLatest(name, kind, all)
		reply(w, http.StatusOK, append([]*record.Record{}, all[:min(limit, len(all))]...))
	}
}

const (
	maxViewers    = 32
	frameInterval = 200 * time.Millisecond
	// frameTimeout frees the place of a viewer that has stopped reading.
	frameTimeout = 5 * time.Second
)

// newStream sends frames as server-sent events. An empty frame is the heartbeat.
func newStream(table func() *live.Table) http.HandlerFunc {
	places := make(chan struct{}, maxViewers)
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case places <- struct{}{}:
			defer func() { <-places }()
		default:
			refuse(w, http.StatusServiceUnavailable, phrase.Say("too_many_consoles", "{count} consoles are open already; close one", strconv.Itoa(maxViewers)))
			return
		}
		w.Header().Set("Content-Type", "text/event-stream")
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Accel-Buffering", "no") // for a proxy in front
		if r.Method == http.MethodHead {
			return
		}
		ticker := time.NewTicker(frameInterval)
		defer ticker.Stop()
		for frame := (live.Frame{}); ; {
			if frame = table().Since(time.Now(), frame.Change); sendFrame(w, frame) != nil {
				return
			}
			select {
			case <-ticker.C:
			case <-r.Context().Done():
				return
			}
		}
	}
}

func sendFrame(w http.ResponseWriter, frame live.Frame) error {
	data, err := json.Marshal(frame)
	if err != nil {
		return err
	}
	control := http.NewResponseController(w)
	if err := control.SetWriteDeadline(time.Now().Add(frameTimeout)); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "retry: %d\ndata: %s\n\n", frameInterval.Milliseconds(), data); err != nil {
		return err
	}
	return control.Flush()
}
