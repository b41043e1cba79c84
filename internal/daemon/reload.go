package daemon

import (
	"errors"
	"fmt"
	"strings"
	"time"

	systemd "github.com/coreos/go-systemd/v22/daemon"
	"go.uber.org/zap"

	"rigfloor/internal/health"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output/notify"
	"rigfloor/internal/record"
)

// apply makes the daemon run a site, and touches only what differs from the
// one before. Busy ports are fatal at the start; later they are retried.
func (d *daemon) apply(site *Site) (err error) {
	first := d.site == nil
	if err := d.expectSeries(site); err != nil {
		return err
	}
	d.buses.keepOnly(site.Buses)
	d.core.do(func() { err = d.core.apply(site) })
	if err != nil {
		return err
	}
	d.site = site
	d.reported.Store(site)
	defer notify.ForgetOthers(d.store, site.Notify)
	d.core.do(d.changed)
	if !first {
		// Destinations may take seconds to stop, which no bus should wait for.
		err = d.buses.start(site, false)
		return errors.Join(err, d.applyServices(false))
	}
	if err := d.applyServices(true); err != nil {
		return err
	}
	if d.Started != nil {
		d.Started(d.addresses())
	}
	defer d.publishParts()
	return d.buses.start(site, true)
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
	old := d.site
	site, err := d.Load()
	if err == nil {
		err = needsRestart(old, site)
	}
	if err == nil {
		if err = d.apply(site); err != nil {
			err = errors.Join(err, d.apply(old)) // it may have got part of the way
		}
	}
	if err != nil {
		d.Log.Error("reload refused; the old site file runs on", zap.Strings("problems", strings.Split(err.Error(), "\n")))
		first, _, _ := strings.Cut(err.Error(), "\n")
		d.core.do(func() { d.core.health.Loaded(time.Now(), first) })
		return
	}
	d.Log.Info("reloaded")
}

func needsRestart(old, changed *Site) error {
	if old.Name != changed.Name || old.DataDir != changed.DataDir || old.Store != changed.Store {
		return errors.New("site, data_dir and store cannot change in a reload; restart rigfloor, or put them back")
	}
	return nil
}
