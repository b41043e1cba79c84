package daemon

import (
	"context"
	"errors"
	"time"

	"rigfloor/internal/web/api"
)

func (d *daemon) Tong(name string) (state api.Tong, err error) {
	err = errors.New("the daemon is stopping")
	d.core.do(func() { state, err = d.core.monitor.TongState(name) })
	return state, err
}

func (d *daemon) SwitchConnection(ctx context.Context, name string, to api.Switch, by string) error {
	return d.act(ctx, func(now time.Time) error {
		defer d.tellTong(name)
		return d.core.monitor.SwitchConnection(now, name, to, by)
	})
}

func (d *daemon) ZeroTong(ctx context.Context, name, by string) error {
	return d.act(ctx, func(now time.Time) error { return d.core.monitor.ZeroTong(now, name, by) })
}

func (d *daemon) tellTongs(site *Site) {
	d.core.do(func() {
		for _, t := range site.Tongs {
			d.tellTong(t.Name)
		}
	})
}

func (d *daemon) tellTong(name string) {
	if state, err := d.core.monitor.TongState(name); err == nil && d.WatchTong != nil {
		d.WatchTong(state)
	}
}
