// Package web is the daemon's HTTP side.
package web

import (
	"context"
	"errors"
	"net"
	"net/http"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/health"
	"rigfloor/internal/monitor"
)

// Daemon is what the routes show and operate.
type Daemon interface {
	AlarmBoard
	Assets
	Console
	Reports
	Report() health.Report
}

// Handler returns the routes, for Protect to guard.
func Handler(d Daemon, kinds []*monitor.Kind) http.Handler {
	mux := http.NewServeMux()
	routeConsole(mux, d, kinds)
	routeAssets(mux, d, kinds)
	routeAlarms(mux, d)
	routeReports(mux, d)
	mux.Handle("GET /metrics", health.Metrics(d.Report))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, req *http.Request) {
		r, status := d.Report(), http.StatusOK
		if r.Status == health.Down || r.Status == health.Stalled {
			status = http.StatusServiceUnavailable
		}
		if stranger(req.Context()) {
			reply(w, status, struct {
				Status health.Status `json:"status"`
			}{r.Status})
			return
		}
		reply(w, status, r)
	})
	return mux
}

// Serve serves until ctx ends.
func Serve(ctx context.Context, l net.Listener, h http.Handler, log *zap.Logger) {
	server := &http.Server{
		Handler: h, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute,
		MaxHeaderBytes: 16 << 10, ErrorLog: zap.NewStdLog(log),
	}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	if err := server.Serve(l); !errors.Is(err, http.ErrServerClosed) {
		log.Error("stopped serving", zap.Error(err))
	}
}
