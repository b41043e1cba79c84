// Package web is the daemon's HTTP side.
package web

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"time"

	"go.uber.org/zap"
	"golang.org/x/net/netutil"

	"rigfloor/internal/health"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
	"rigfloor/internal/web/console"
	"rigfloor/internal/web/live"
	"rigfloor/internal/web/report"
)

// Daemon is what the routes show and operate.
type Daemon interface {
	Report() health.Report
	ReportSource() report.Source
	Live() *live.Table
	// Recent returns an asset's last durable records, newest first.
	Recent(ctx context.Context, name string, kind record.Kind, limit int) ([]*record.Record, error)

	// Call runs an operation. by is empty for one that changes nothing.
	Call(ctx context.Context, k *monitor.Kind, name, by string, call monitor.Call) (monitor.Reply, error)
	Upkeep() []upkeep.Status
	MarkDone(ctx context.Context, name, item, by string) error
	UndoDone(ctx context.Context, name, item, by string) error

	Alarms() []board.Alarm
	Operate(context.Context, board.Command) (board.AlarmResult, error)
	AlarmLog() alarmlog.Store
}

// routes has the handlers that need nothing but the daemon.
type routes struct{ Daemon }

// Handler returns the routes, for Protect to guard.
func Handler(daemon Daemon, kinds []*monitor.Kind) http.Handler {
	mux, d := http.NewServeMux(), routes{daemon}
	console.Route(mux)
	routeAssets(mux, d, kinds)
	routeRecent(mux, d, kinds)
	routeReports(mux, d)
	routeHistory(mux, d)
	mux.Handle("GET /api/v1/live", newStream(d.Live))
	mux.Handle("GET /api/v1/site", show(func() live.Site { return d.Live().Site() }))
	mux.Handle("GET /api/v1/upkeep", show(d.Upkeep))
	mux.Handle("POST /api/v1/upkeep/{name}/{item}/done", d.service(Daemon.MarkDone))
	mux.Handle("POST /api/v1/upkeep/{name}/{item}/undo", d.service(Daemon.UndoDone))
	mux.Handle("GET /api/v1/alarms", show(d.Alarms))
	mux.HandleFunc("POST /api/v1/alarms/{name}/{alarm}/{verb}", d.operateAlarm)
	// Unlike /healthz it is 200 whatever it says, and a browser logs no error.
	mux.Handle("GET /api/v1/health", show(d.Report))
	mux.HandleFunc("GET /healthz", d.healthz)
	mux.Handle("GET /metrics", health.Metrics(d.Report))
	return mux
}

func show[T any](body func() T) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { reply(w, http.StatusOK, body()) }
}

func (d routes) healthz(w http.ResponseWriter, req *http.Request) {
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

// maxConnections leaves file descriptors for the buses and the store.
const maxConnections = 256

// Listen opens the site's address, and returns the URL that it is reached at.
func Listen(cfg Settings) (l net.Listener, url string, err error) {
	if l, err = net.Listen("tcp", cfg.Listen); err != nil {
		return nil, "", err
	}
	l = netutil.LimitListener(l, maxConnections)
	if cfg.TLS == nil {
		return l, "http://" + l.Addr().String(), nil
	}
	return tls.NewListener(l, cfg.TLS), "https://" + l.Addr().String(), nil
}
