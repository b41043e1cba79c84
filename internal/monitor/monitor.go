// Package monitor turns samples into records and alarm conditions. It has no
// goroutine and reads no clock: time comes with each sample and each Tick.
package monitor

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// watcher follows one bus, device or asset.
type watcher interface {
	// define puts the watcher's alarms on the board.
	define(*board.Panel)
	// read takes a reading of one of the watcher's devices.
	read(acquisition.Reading)
	// tick notices what no reading can show: that none came.
	tick(now time.Time)
	// stop records what is unfinished.
	stop()
}

// watch is a watcher with what it was built from.
type watch struct {
	watcher
	name      string
	settings  any // compared on a reload
	overrides config.Alarms
	devices   []string
}

func (w watch) begin(now time.Time, keeper Keeper, p *board.Panel) {
	w.define(p)
	if a, ok := w.watcher.(serviced); ok {
		a.servicing().open(now, w.name, keeper, p)
	}
}

func (w watch) end() {
	w.stop()
	if a, ok := w.watcher.(serviced); ok {
		a.servicing().save()
	}
}

// Monitor watches a site. One goroutine owns it.
type Monitor struct {
	// Keeper, if set before Apply, holds what must outlast the process.
	Keeper Keeper

	board  *board.Board
	sink   func(*record.Record)
	stamps record.Stamper
	system units.System

	watches []watch
	routes  map[string][]watcher // by device
	causes  causes
	checks  checks
}

// New returns a Monitor with nothing to watch. sink must not block.
func New(b *board.Board, sink func(*record.Record)) *Monitor {
	return &Monitor{board: b, sink: sink}
}

// Apply watches a site in place of the one before. Whatever has the same
// settings as before carries on, in the middle of a make-up or a stroke.
func (m *Monitor) Apply(now time.Time, site *config.Site) error {
	next, err := m.build(now, site)
	if err != nil {
		return err
	}
	kept := map[string]bool{}
	for _, old := range m.watches {
		i := slices.IndexFunc(next, func(w watch) bool { return w.name == old.name })
		if i >= 0 && m.system == site.Units && reflect.DeepEqual(old.settings, next[i].settings) {
			next[i], kept[old.name] = old, true
			continue
		}
		old.end()
		if i < 0 {
			m.board.Define(now, old.name, nil, nil)
		}
	}
	m.system, m.watches, m.routes = site.Units, next, map[string][]watcher{}
	for _, w := range next {
		if !kept[w.name] {
			if t, ok := w.watcher.(*tong); ok {
				m.resumeTong(now, t)
				w.overrides = t.cfg.Alarms
			}
			m.board.Define(now, w.name, w.overrides, func(p *board.Panel) { w.begin(now, m.Keeper, p) })
		}
		for _, device := range w.devices {
			m.routes[device] = append(m.routes[device], w.watcher)
		}
	}
	m.causes = findCauses(next)
	m.checks = m.checks.renewed(site)
	m.checks.attach(next)
	return nil
}

func (m *Monitor) build(now time.Time, site *config.Site) ([]watch, error) {
	var all []watch
	for _, b := range site.Buses {
		devices := slices.DeleteFunc(slices.Clone(site.Devices), func(d config.Device) bool { return d.Bus != b.Name })
		w := newBus(now, b, devices)
		all = append(all, watch{w, record.BusName(b.Name), b, nil, w.deviceNames()})
	}
	for _, d := range site.Devices {
		all = append(all, watch{newDevice(now, d, m.outlet(site, d.Name)), d.Name, d, d.Alarms, []string{d.Name}})
	}
	for _, t := range site.Tongs {
		w := newTong(now, t, m.outlet(site, t.Name))
		w.cell = cellOf(site, t.Load)
		all = append(all, watch{w, t.Name, tongSettings{t, w.cell}, t.Alarms, devicesOf(&t.Load, t.PeakHold, t.Angle)})
	}
	for _, c := range site.Wells {
		w, err := newWell(now, c, m.outlet(site, c.Name))
		if err != nil {
			return nil, fmt.Errorf("well %s: %w", c.Name, err)
		}
		all = append(all, watch{w, c.Name, c, c.Alarms, devicesOf(&c.Load, &c.Position, c.CrankAngle, c.Motor)})
	}
	for _, c := range site.HotTaps {
		w, err := newHotTap(now, c, m.outlet(site, c.Name))
		if err != nil {
			return nil, fmt.Errorf("hot tap %s: %w", c.Name, err)
		}
		all = append(all, watch{w, c.Name, c, c.Alarms, devicesOf(&c.Pressure, c.ReturnPressure, c.Flow, c.Speed, c.MotorSpeed)})
	}
	return all, nil
}

func devicesOf(channels ...*config.Channel) []string {
	var names []string
	for _, c := range channels {
		if c != nil && !slices.Contains(names, c.Device) {
			names = append(names, c.Device)
		}
	}
	return names
}

// Read takes one poll of a device.
func (m *Monitor) Read(r acquisition.Reading) {
	m.checks.judge(r)
	for _, w := range m.routes[r.Device] {
		w.read(r)
	}
}

// TickInterval is how often Tick should be called.
const TickInterval = 250 * time.Millisecond

// Tick notices silence. Every reading from before now must have been Read.
func (m *Monitor) Tick(now time.Time) {
	m.causes.tick(now)
	for _, w := range m.watches {
		w.tick(now)
		if a, ok := w.watcher.(serviced); ok {
			a.servicing().count(now, a.running())
		}
	}
}

// Stop records what is unfinished, such as a make-up that has not settled.
func (m *Monitor) Stop() {
	for _, w := range m.watches {
		w.end()
	}
}
