package daemon

import (
	"context"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/web/live"
	"rigfloor/internal/web/report"
)

var errStopping = error(phrase.Say("stopping", "the daemon is stopping"))

// act runs an operator's action on the core, and returns once it is on disk.
func (d *daemon) act(ctx context.Context, action func(now time.Time) error) (err error) {
	err = errStopping
	if d.core.do(func() { err = action(time.Now()) }); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, lastSync)
	defer cancel()
	if err := d.store.Sync(ctx); err != nil {
		return phrase.Say("not_on_disk", "done, but not yet on disk: {problem}").With("problem", phrase.Of(err)).Marked(err)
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

func (d *daemon) UndoDone(ctx context.Context, name, item, by string) error {
	return d.act(ctx, func(now time.Time) error { return d.core.monitor.UndoDone(now, name, item, by) })
}

// Alarms returns every alarm's present state, by name.
func (d *daemon) Alarms() []board.Alarm {
	all := []board.Alarm{}
	d.core.do(func() {
		for _, r := range d.core.board.Present() {
			all = append(all, board.AlarmOf(r))
		}
	})
	return all
}

// Operate acts on an alarm, and returns once that is on disk.
func (d *daemon) Operate(ctx context.Context, c board.Command) (result board.AlarmResult, err error) {
	err = d.act(ctx, func(now time.Time) error {
		d.core.tickBoard(now)
		state, changed, err := d.core.board.Do(now, c)
		if err == nil {
			result = board.AlarmResult{Alarm: board.AlarmOf(state), Changed: changed}
		}
		return err
	})
	return result, err
}

func (d *daemon) AlarmLog() alarmlog.Store { return d.store }

func (d *daemon) Live() *live.Table { return &d.core.present }

func (d *daemon) Recent(ctx context.Context, name string, kind record.Kind, limit int) ([]*record.Record, error) {
	return d.store.History(ctx, store.Query{Kind: kind, Name: name, Limit: limit, Newest: true})
}

func (d *daemon) ReportSource() report.Source {
	site := d.reported.Load()
	return report.Source{Store: d.store, Site: site.Site, Assets: site.Assets}
}
