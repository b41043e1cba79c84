package daemon

import (
	"context"
	"errors"
	"fmt"
	"time"

	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/upkeep"
)

var errStopping = errors.New("the daemon is stopping")

// act runs an operator's action on the core, and returns once it is on disk.
func (d *daemon) act(ctx context.Context, action func(now time.Time) error) (err error) {
	err = errStopping
	if d.core.do(func() { err = action(time.Now()) }); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, lastSync)
	defer cancel()
	if err := d.store.Sync(ctx); err != nil {
		return fmt.Errorf("done, but not yet on disk: %w", err)
	}
	return nil
}

func (d *daemon) changed() {
	if d.Changed != nil {
		d.Changed(d.core.monitor)
	}
}

// Call runs an operation of an asset. An action, which someone signs, returns once it is on disk.
func (d *daemon) Call(ctx context.Context, k *monitor.Kind, name, by string, call monitor.Call) (reply monitor.Reply, err error) {
	run := func(now time.Time) error {
		w, err := d.core.monitor.Watcher(k, name)
		if err == nil {
			reply, err = call(w, now, by)
		}
		return err
	}
	if by != "" {
		defer d.core.do(d.changed)
		err = d.act(ctx, run)
	} else {
		err = errStopping
		d.core.do(func() { err = run(time.Now()) })
	}
	return reply, err
}

func (d *daemon) Upkeep() (all []upkeep.Status) {
	d.core.do(func() { all = d.core.monitor.Upkeep(time.Now()) })
	return all
}

func (d *daemon) MarkDone(ctx context.Context, name, item, by string) error {
	return d.act(ctx, func(now time.Time) error { return d.core.monitor.MarkDone(now, name, item, by) })
}
