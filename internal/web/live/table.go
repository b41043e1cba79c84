// Package live holds the present state of a site for the console. The core
// overwrites it and viewers copy what has changed, so nothing queues between
// them and a slow viewer only skips values.
package live

import (
	"slices"
	"sync"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

// Table is safe for concurrent use. Its lock is held only to copy. The zero
// Table is ready for Apply.
type Table struct {
	mu      sync.Mutex
	site    *config.Site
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
func (t *Table) Apply(now time.Time, site *config.Site) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.change++
	t.site, t.origin, t.applied = site, now, t.change
	t.latest, t.traces = map[key]entry{}, map[string]trace{}
}

// Site returns the site that runs.
func (t *Table) Site() *config.Site {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.site
}

// Take notes a record.
func (t *Table) Take(now time.Time, r *record.Record) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.site == nil || r.Kind == record.Health {
		return
	}
	t.change++
	if r.Kind == record.Alarm {
		t.alarms = t.change
		return
	}
	t.latest[key{r.Name, r.Kind}] = entry{r, now, t.change}
	if r.Kind == record.Tong || r.Kind == record.HotTap {
		t.traces[r.Name] = t.traces[r.Name].add(now.Sub(t.origin), torqueOf(r), t.change)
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
