package daemon

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	systemd "github.com/coreos/go-systemd/v22/daemon"
	"go.uber.org/zap"

	"rigfloor/internal/health"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/output/notify"
	"rigfloor/internal/record"
)

// apply makes the daemon run a site, and touches only what differs from the
// one before. A site that it refuses has changed nothing.
func (d *daemon) apply(site *Site) error {
	added, err := d.prepare(site)
	if err != nil {
		return err
	}
	return d.commit(site, added)
}

// prepare tries all that a site's settings can make fail, on parts that do not
// run and have no store. It returns the buses to start.
func (d *daemon) prepare(site *Site) ([]*bus, error) {
	if _, err := monitor.Limits(site.Site, site.Assets); err != nil {
		return nil, err
	}
	for _, settings := range site.Destinations {
		if _, err := settings.Open(output.Env{Site: site.Name, Log: zap.NewNop()}); err != nil {
			return nil, fmt.Errorf("%s: %w", settings.Spec().Name, err)
		}
	}
	return d.buses.prepare(site)
}

// commit changes over to a prepared site. A busy port fails it at the start, and later is retried.
func (d *daemon) commit(site *Site, added []*bus) error {
	first := d.site == nil
	if err := d.expectSeries(site); err != nil {
		return err
	}
	d.buses.keepOnly(site.Buses)
	d.site = site
	d.reported.Store(site)
	if err := d.applyAlarms(); err != nil {
		return err
	}
	d.core.do(d.changed)
	if !first {
		d.buses.start(added, false) // destinations may take seconds to stop, which no bus should wait for
	}
	if err := d.applyServices(first); err != nil {
		return err
	}
	notify.ForgetOthers(d.store, site.Notify)
	if first {
		if d.Started != nil {
			d.Started(d.addresses())
		}
		d.buses.start(added, true)
		d.publishParts()
	}
	return nil
}

// expectSeries has samples stored from now on for the destinations that take
// them, which may start seconds later. A closed cursor holds its backlog for a day.
func (d *daemon) expectSeries(site *Site) error {
	for _, spec := range site.Specs() {
		if spec.Follows != nil && *spec.Follows == record.Series {
			cursor, err := d.store.Follow(spec.Name, record.Series)
			if err != nil {
				return fmt.Errorf("%s: %w", spec.Name, err)
			}
			cursor.Close()
		}
	}
	return nil
}

func (c *core) apply(site *Site) error {
	now := time.Now()
	c.tickBoard(now)
	c.board.MaxShelve = site.MaxShelve
	if err := c.monitor.Apply(now, site.Site, site.Assets); err != nil {
		return err
	}
	c.present.Apply(now, site.Site, site.Assets)
	c.board.Define(now, health.Name, nil, func(p *board.Panel) { c.health.Define(p, site.Specs()) })
	c.health.Loaded(now, "")
	journal{c}.prune()
	return nil
}

func (d *daemon) reload() {
	notifySystemd(systemd.SdNotifyReloading + "\n" + systemd.SdNotifyMonotonicUsec())
	defer notifySystemd(systemd.SdNotifyReady)
	defer spawn(d.checkHealthMeanwhile)()
	site, err := d.Load()
	if err == nil {
		err = needsRestart(d.site, site)
	}
	if err == nil {
		err = d.apply(site)
	}
	if err != nil {
		d.Log.Error("reload refused; the old site file runs on", zap.Strings("problems", strings.Split(err.Error(), "\n")))
		first, _, _ := strings.Cut(err.Error(), "\n")
		d.core.do(func() { d.core.health.Loaded(time.Now(), first) })
		return
	}
	d.Log.Info("reloaded")
}

// longestReload is when a reload counts as stuck, and the watchdog is left to go hungry.
const longestReload = 30 * time.Second

// checkHealthMeanwhile raises the daemon's own alarms on time while a reload waits.
func (d *daemon) checkHealthMeanwhile(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, longestReload)
	defer cancel()
	for output.Sleep(ctx, time.Second/2); ctx.Err() == nil; output.Sleep(ctx, time.Second) {
		d.checkHealth()
	}
}

func needsRestart(old, changed *Site) error {
	if old.Name != changed.Name || old.DataDir != changed.DataDir || old.Store != changed.Store {
		return errors.New("site, data_dir and store cannot change in a reload; restart rigfloor, or put them back")
	}
	return nil
}
