// Package board holds a site's alarms: it gives each state machine a name and
// words, and turns its transitions into records. One goroutine owns a Board.
package board

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

// Key names an alarm of a device or asset.
type Key struct{ Name, Alarm string }

// Saved is what an alarm keeps across a restart.
type Saved struct {
	alarms.Memory
	tally
	// Peak is the worst value of a standing occurrence, where that is worse than its account.
	Peak *float64 `json:"peak,omitempty"`
	// Since is the time of the last transition.
	Since time.Time `json:"since,omitzero"`
	Signature
	// ShelfLeft is what remained of a shelving when this was saved.
	ShelfLeft time.Duration `json:"shelf_left,omitempty"`
}

// Journal receives what happens on a board. It must not block.
type Journal interface {
	// Load returns an alarm's state from before the start.
	Load(Key) (Saved, bool)
	// Present gives an alarm's state where there is no event, as on defining it.
	Present(*record.Record)
	// Transition gives an event, and the state to keep with it.
	Transition(*record.Record, Saved)
	// Save gives a change of state that makes no event.
	Save(Key, Saved)
	// Forget says that an alarm no longer exists.
	Forget(Key)
}

// Board is every alarm of a site.
type Board struct {
	// MaxShelve is the longest that one command may shelve an alarm for.
	MaxShelve time.Duration
	// Units are those of the values and limits of alarms defined from now on.
	Units units.System

	journal Journal
	points  map[Key]*Point
	stamps  record.Stamper
	booted  time.Time // the wall clock less the uptime, which only a step changes
}

// New returns an empty board.
func New(journal Journal) *Board {
	return &Board{MaxShelve: config.DefaultMaxShelve, journal: journal, points: map[Key]*Point{}}
}

// Specs returns every alarm's definition, by name.
func (b *Board) Specs() []Spec {
	specs := make([]Spec, 0, len(b.points))
	for _, p := range b.sorted() {
		specs = append(specs, p.spec)
	}
	return specs
}

// Present returns every alarm's present state, by name.
func (b *Board) Present() []*record.Record {
	records := make([]*record.Record, 0, len(b.points))
	for _, p := range b.sorted() {
		records = append(records, p.record())
	}
	return records
}

// Has reports whether an alarm is defined.
func (b *Board) Has(k Key) bool { return b.points[k] != nil }

func (b *Board) sorted() []*Point {
	return slices.SortedFunc(maps.Values(b.points), func(p, q *Point) int {
		return cmp.Or(cmp.Compare(p.spec.Name, q.spec.Name), cmp.Compare(p.spec.Alarm, q.spec.Alarm))
	})
}

// Discard is a Journal that keeps nothing.
type Discard struct{}

// Load finds nothing.
func (Discard) Load(Key) (Saved, bool) { return Saved{}, false }

// Present does nothing.
func (Discard) Present(*record.Record) {}

// Transition does nothing.
func (Discard) Transition(*record.Record, Saved) {}

// Save does nothing.
func (Discard) Save(Key, Saved) {}

// Forget does nothing.
func (Discard) Forget(Key) {}
