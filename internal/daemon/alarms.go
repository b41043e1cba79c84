package daemon

import (
	"context"
	"time"

	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/monitor/board"
)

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

func (c *core) tickBoard(now time.Time) { c.board.Tick(now, now.Sub(c.began)) }

// AlarmEvents returns the newest events of a period, oldest first.
func (d *daemon) AlarmEvents(ctx context.Context, from, to time.Time, limit int) ([]board.Alarm, error) {
	return alarmlog.Events(ctx, d.store, from, to, limit)
}

// AlarmStats returns the performance figures of a period.
func (d *daemon) AlarmStats(ctx context.Context, from, to time.Time) (alarmlog.Figures, error) {
	return alarmlog.Stats(ctx, d.store, d.Alarms(), from, to)
}
