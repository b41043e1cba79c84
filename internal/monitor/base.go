package monitor

import (
	"maps"
	"slices"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
)

// Base is what every watcher stands on: its inputs with their no_data alarm,
// and the way out for its records.
type Base struct {
	feed
	Name  string
	Units units.System
	// Overrides are the site file's settings of the watcher's alarms.
	Overrides config.Alarms
	// Upkeep is set by a watcher whose asset has services.
	Upkeep *upkeep.Counter
	// Keeper is nil if nothing outlasts the process.
	Keeper record.Keeper

	monitor *Monitor
	all     []*Input // those of the feed, and the extra ones
	line    *bus     // set for a bus
	device  bool
}

// Input follows a channel that the watcher is blind without. It returns nil for one that is not fitted.
func (b *Base) Input(now time.Time, c *config.Channel) *Input {
	in := b.Extra(now, c)
	if in != nil {
		b.inputs = append(b.inputs, in)
	}
	return in
}

// Extra is Input for a channel whose loss is not the watcher's no_data.
func (b *Base) Extra(now time.Time, c *config.Channel) *Input {
	if c == nil {
		return nil
	}
	in := &Input{Channel: *c, Latest: Gap(now, ReasonStale), Claimed: Gap(now, ReasonStale), lastGood: now}
	b.all = append(b.all, in)
	return in
}

// devices names those whose readings the watcher needs.
func (b *Base) devices() (names []string) {
	if b.line != nil {
		return slices.Collect(maps.Keys(b.line.silent))
	}
	for _, in := range b.all {
		if !slices.Contains(names, in.Device) {
			names = append(names, in.Device)
		}
	}
	return names
}

// Draft starts one of the watcher's records.
func (b *Base) Draft(l *record.Layout, t time.Time) record.Draft { return l.New(b.Name, t, b.Units) }

// Send hands a record on.
func (b *Base) Send(r *record.Record) {
	b.monitor.stamps.Stamp(r)
	b.monitor.sink(r)
}

// Redefine replaces the watcher's alarms, which keep their state.
func (b *Base) Redefine(now time.Time, define func(*board.Panel)) {
	b.monitor.board.Define(now, b.Name, b.Overrides, func(p *board.Panel) {
		if define(p); b.Upkeep != nil {
			b.Upkeep.Define(p)
		}
	})
}

// Start does nothing.
func (*Base) Start(time.Time) {}

// Stop does nothing.
func (*Base) Stop() {}
