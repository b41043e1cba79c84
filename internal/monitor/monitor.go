// Package monitor turns samples into records and alarm conditions. It has no
// goroutine and reads no clock: time comes with each sample and each Tick.
package monitor

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"rigfloor/acquisition"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// watch is a watcher with what it was built from. A bus and a device have no Kind.
type watch struct {
	Asset
	watcher Watcher
	base    *Base
}

func (w watch) begin(now time.Time) {
	if w.watcher.Start(now); w.base.Upkeep != nil {
		w.base.Upkeep.Open(now, w.Name, w.base.Keeper)
	}
	w.base.Redefine(now, w.watcher.Define)
}

func (w watch) end() {
	if w.watcher.Stop(); w.base.Upkeep != nil {
		w.base.Upkeep.Save()
	}
}

// Monitor watches a site. One goroutine owns it.
type Monitor struct {
	// Keeper, if set before Apply, holds what must outlast the process.
	Keeper record.Keeper

	board  *board.Board
	sink   func(*record.Record)
	stamps record.Stamper

	watches []watch
	routes  map[string][]Watcher // by device
	causes  causes
	checks  checks
}

// New returns a Monitor with nothing to watch. sink must not block.
func New(b *board.Board, sink func(*record.Record)) *Monitor {
	return &Monitor{board: b, sink: sink}
}

// Apply watches a site in place of the one before. Whatever has the same
// settings as before carries on, in the middle of a make-up or a stroke.
func (m *Monitor) Apply(now time.Time, site *config.Site, assets []Asset) error {
	next, err := m.build(now, site, assets)
	if err != nil {
		return err
	}
	kept := map[string]bool{}
	for _, old := range m.watches {
		i := slices.IndexFunc(next, func(w watch) bool { return w.Name == old.Name })
		if i >= 0 && old.base.Units == site.Units && reflect.DeepEqual(old.Asset, next[i].Asset) {
			next[i], kept[old.Name] = old, true
			continue
		}
		old.end()
		if i < 0 {
			m.board.Define(now, old.Name, nil, nil)
		}
	}
	m.board.Units, m.watches, m.routes = site.Units, next, map[string][]Watcher{}
	for _, w := range next {
		if !kept[w.Name] {
			w.begin(now)
		}
		for _, device := range w.base.devices() {
			m.routes[device] = append(m.routes[device], w.watcher)
		}
	}
	m.causes = findCauses(next)
	m.checks = m.checks.renewed(site)
	m.checks.attach(next)
	return nil
}

func (m *Monitor) build(now time.Time, site *config.Site, assets []Asset) (all []watch, err error) {
	var wires []Asset
	for _, b := range site.Buses {
		wires = append(wires, Asset{Name: record.BusName(b.Name), Settings: newBusSettings(b, site.Devices)})
	}
	for _, d := range site.Devices {
		wires = append(wires, Asset{Name: d.Name, Alarms: d.Alarms, Settings: deviceSettings(d)})
	}
	for _, a := range append(wires, assets...) {
		w := watch{Asset: a, base: &Base{Name: a.Name, Units: site.Units, Overrides: a.Alarms, Keeper: m.Keeper, monitor: m}}
		if w.watcher, err = a.Settings.Watch(now, w.base); err != nil {
			return nil, fmt.Errorf("%s %s: %w", a.Kind.Noun, a.Name, err)
		}
		all = append(all, w)
	}
	return all, nil
}

// Read takes one poll of a device.
func (m *Monitor) Read(r acquisition.Reading) {
	m.checks.judge(r)
	for _, w := range m.routes[r.Device] {
		w.Read(r)
	}
}

// TickInterval is how often Tick should be called.
const TickInterval = 250 * time.Millisecond

// Tick notices silence. Every reading from before now must have been Read.
func (m *Monitor) Tick(now time.Time) {
	m.causes.tick(now)
	for _, w := range m.watches {
		if w.watcher.Tick(now); w.base.Upkeep != nil {
			w.base.Upkeep.Tick(now)
		}
	}
}

// Stop records what is unfinished, such as a make-up that has not settled.
func (m *Monitor) Stop() {
	for _, w := range m.watches {
		w.end()
	}
}

// Limits lists a site's alarms, as the daemon would define them.
func Limits(site *config.Site, assets []Asset) ([]board.Spec, error) {
	b := board.New(board.Discard{})
	if err := New(b, func(*record.Record) {}).Apply(time.Time{}, site, assets); err != nil {
		return nil, err
	}
	return b.Specs(), nil
}
