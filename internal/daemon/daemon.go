// Package daemon wires buses, monitors, the store and the destinations together.
//
// Each bus and each service has a goroutine. The core's goroutine owns the
// monitors and the alarm board, so that they need no locks, and never waits
// for a disk or a network. Whatever may wait, such as a reload, is done by the
// goroutine that called Run.
package daemon

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync/atomic"
	"time"

	systemd "github.com/coreos/go-systemd/v22/daemon"
	"go.uber.org/zap"

	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// lastSync bounds the wait for the disk on a stop.
const lastSync = 3 * time.Second

// Options adapt a run to its caller. Only Log is required.
type Options struct {
	Log *zap.Logger
	// Started is called once the listeners are open, before the first poll.
	Started func(Addresses)
	// Watch sees every record, on the core's goroutine. It must not block.
	Watch func(*record.Record)
	// Changed is called on the core's goroutine once a site is applied, and after each operator's action. It must not block.
	Changed func(*monitor.Monitor)
	// Each value from Reload has Load called for a changed site.
	Reload <-chan os.Signal
	Load   func() (*Site, error)
}

// Addresses are where the daemon's own listeners can be reached, as URLs.
// Each is empty if there is no such listener.
type Addresses struct{ Broker, HTTP string }

type daemon struct {
	Options
	site     *Site
	began    time.Time
	store    *store.Store
	core     *core
	buses    *buses
	services []*service
	// The servers set these as they start, which may be on a retry.
	httpURL, brokerURL atomic.Pointer[string]
	// running is what snapshots are taken of, from any goroutine.
	running atomic.Pointer[parts]
	checks  checks
	// reported is site, for reports to read from any goroutine.
	reported atomic.Pointer[Site]
}

// Run runs a site until ctx ends, and returns once all that it measured is on disk.
func Run(ctx context.Context, site *Site, o Options) (err error) {
	d := &daemon{Options: o, began: time.Now(), buses: newBuses(o.Log)}
	if d.store, err = store.Open(site.DataDir, site.Store, o.Log.Named("store")); err != nil {
		return fmt.Errorf("data folder %s: %w", site.DataDir, err)
	}
	defer func() { err = errors.Join(err, d.store.Close()) }()
	d.core = startCore(d.store, d.buses.readings, o)
	defer d.finish()

	if err := d.apply(site); err != nil {
		return err
	}
	counts := []zap.Field{zap.String("site", site.Name), zap.Int("buses", len(site.Buses))}
	for _, k := range AssetKinds {
		counts = append(counts, zap.Int(k.Key, len(k.Names(site.Assets))))
	}
	o.Log.Info("started", counts...)
	notifySystemd(systemd.SdNotifyReady)
	return d.supervise(ctx)
}

func (d *daemon) supervise(ctx context.Context) error {
	ticks := time.Tick(time.Second)
	for {
		d.checkHealth()
		select {
		case <-ticks:
		case <-d.Reload:
			d.reload()
		case err := <-d.buses.failed:
			return err
		case <-ctx.Done():
			return nil
		}
	}
}

// finish stops measuring, makes the last records durable and lets the
// destinations send them.
func (d *daemon) finish() {
	notifySystemd(systemd.SdNotifyStopping)
	d.buses.keepOnly(nil)
	d.core.do(d.core.finish)
	ctx, cancel := context.WithTimeout(context.Background(), lastSync)
	defer cancel()
	if err := d.store.Sync(ctx); err != nil {
		d.Log.Warn("the last records are not yet on disk", zap.Error(err))
	}
	d.keepServices(nil)
	d.core.stop()
}

// spawn runs work in a goroutine. The function returned ends it and waits.
func spawn(work func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		work(ctx)
	}()
	return func() {
		cancel()
		<-done
	}
}

// notifySystemd does nothing without systemd. With it, a message that is lost
// shows as a missed watchdog, so there is nothing to add.
func notifySystemd(state string) { _, _ = systemd.SdNotify(false, state) }
