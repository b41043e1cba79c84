package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"rigfloor/internal/web/api"
	"rigfloor/internal/web/live"
)

const (
	maxViewers    = 32
	frameInterval = 200 * time.Millisecond
	// frameTimeout frees the place of a viewer that has stopped reading.
	frameTimeout = 5 * time.Second
)

// stream sends frames as server-sent events. An empty frame is the heartbeat.
type stream struct {
	table  func() *live.Table
	places chan struct{}
}

func newStream(table func() *live.Table) stream {
	return stream{table, make(chan struct{}, maxViewers)}
}

func (s stream) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	select {
	case s.places <- struct{}{}:
		defer func() { <-s.places }()
	default:
		reply(w, http.StatusServiceUnavailable, api.Refusal{Message: fmt.Sprintf("%d consoles are open already; close one", maxViewers)})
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
		if frame = s.table().Since(time.Now(), frame.Change); sendFrame(w, frame) != nil {
			return
		}
		select {
		case <-ticker.C:
		case <-r.Context().Done():
			return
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
