// Package live holds the present state of a site for the console. The core
// overwrites it and viewers copy what has changed, so nothing queues between
// them and a slow viewer only skips values.
package live

import (
	"slices"
	"sync"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
)

// Table is safe for concurrent use. Its lock is held only to copy. The zero
// Table is ready for Apply.
type Table struct {
	mu      sync.Mutex
	site    Site
	units   units.System
	traced  map[string]record.NumberField // by asset
	origin  time.Time
	change  uint64 // counts records and sites
	applied uint64 // the change that brought the site
	alarms  uint64 // the last change to an alarm
	latest  map[key]entry
	traces  map[string]trace
}

type key struct {
	name string
	kind record.Kind
}

type entry struct {
	record *record.Record
	taken  time.Time
	change uint64
}

// Apply sets the site, and forgets what was known of the one before.
func (t *Table) Apply(now time.Time, site *config.Site, assets []monitor.Asset) {
	described := describe(site, assets)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.change++
	t.site, t.units, t.origin, t.applied = described, site.Units, now, t.change
	t.latest, t.traces, t.traced = map[key]entry{}, map[string]trace{}, map[string]record.NumberField{}
	for _, a := range assets {
		t.traced[a.Name] = a.Kind.Trace
	}
}

// Site returns the site that runs.
func (t *Table) Site() Site {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.site
}

// Take notes a record.
func (t *Table) Take(now time.Time, r *record.Record) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.latest == nil || r.Kind == record.Health {
		return
	}
	t.change++
	if r.Kind == record.Alarm {
		t.alarms = t.change
		return
	}
	t.latest[key{r.Name, r.Kind}] = entry{r, now, t.change}
	if f := t.traced[r.Name]; f.Spec != nil && r.Kind.Class() == record.Series {
		t.traces[r.Name] = t.traces[r.Name].add(now.Sub(t.origin), f.Of(r, t.units), t.change)
	}
}

// WithLatest puts an asset's latest record of a kind at the head of its
// history, newest first, if the store has yet to commit it.
func (t *Table) WithLatest(name string, kind record.Kind, history []*record.Record) []*record.Record {
	t.mu.Lock()
	last := t.latest[key{name, kind}].record
	t.mu.Unlock()
	if last == nil || slices.ContainsFunc(history, func(r *record.Record) bool { return r.ID == last.ID }) {
		return history
	}
	return append([]*record.Record{last}, history...)
}

// Site lists what there is to show.
type Site struct {
	Name   string  `json:"site"`
	Units  string  `json:"units"`
	Assets []Asset `json:"assets"`
}

// Asset is an asset or a device.
type Asset struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	// Period is the time expected between its live values.
	Period float64 `json:"period_s"`
	// Devices are those that an asset reads, and Bus is the one that a device is on.
	Devices []string `json:"devices,omitempty"`
	Bus     string   `json:"bus,omitempty"`
}

// describe lists a site's assets, then its devices.
func describe(site *config.Site, assets []monitor.Asset) Site {
	s := Site{Name: site.Name, Units: site.Units.String(), Assets: []Asset{}}
	for _, a := range assets {
		s.Assets = append(s.Assets, Asset{Name: a.Name, Kind: a.Kind.Live.Kind.String(), Period: a.Period.Seconds(), Devices: a.Devices()})
	}
	for _, d := range site.Devices {
		s.Assets = append(s.Assets, Asset{Name: d.Name, Kind: record.Device.String(), Period: d.Period.Seconds(), Bus: d.Bus})
	}
	return s
}
