// Package upkeep counts an asset's running hours and strokes, and says which
// services are due.
package upkeep

import (
	"errors"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/text/language"
)

// Plan is the services that an asset needs.
type Plan struct {
	Items []Item
	// Installed is zero if it is not known.
	Installed time.Time
	// Zone is that of the site's calendar. Nil means this computer's.
	Zone *time.Location
}

// Item is one service. Exactly one of its intervals is set.
type Item struct {
	Name, Task string
	Months     int           // recurs by the calendar
	Running    time.Duration // recurs by running time
	After      time.Duration // once, this long after installation
}

// Why a book is not changed.
var (
	// ErrNoItem means that a plan has no such service.
	ErrNoItem = errors.New("no such service")
	// ErrNothingToUndo means that a service has no mark that can be taken back.
	ErrNothingToUndo = errors.New("nothing to undo")
)

// repeatWithin is how soon the same person's second mark is taken for a double tap.
const repeatWithin = time.Minute

// Book is an asset's counts and service history. It is stored as JSON.
type Book struct {
	FirstSeen time.Time `json:"first_seen,omitzero"`
	// Opening is how FirstSeen stands to the clock.
	Opening dating          `json:"opening,omitzero"`
	Running time.Duration   `json:"running_ns"`
	Strokes int64           `json:"strokes"`
	Done    map[string]Done `json:"done,omitempty"` // by item
	// Replaced holds what each item's last mark replaced, until that is undone. It is zero for a first mark.
	Replaced map[string]Done `json:"replaced,omitempty"`
	// Clock is the present, as Follow last knew it.
	Clock time.Time `json:"clock,omitzero"`
	// Announced are the items that the alarm has been raised for.
	Announced []string `json:"announced,omitempty"`

	guessing bool // the clock cannot be believed
}

// Done is the last time that a service was done.
type Done struct {
	Time    time.Time     `json:"time"`
	By      string        `json:"by"`
	Running time.Duration `json:"running_ns"`
	// For is the installation that it was done on, which a wrong clock could not tell.
	For time.Time `json:"for,omitzero"`
	dating
}

// MarkDone records a service at the book's time, so Follow must have been
// called. It reports false for a double tap, which changes nothing.
func (b *Book) MarkDone(p Plan, item, by string) (changed bool, err error) {
	if err := p.check(item); err != nil {
		return false, err
	}
	last := b.Done[item]
	if _, undoable := b.Replaced[item]; undoable && last.By == by && b.Clock.Sub(last.Time) < repeatWithin {
		return false, nil
	}
	if b.Done == nil {
		b.Done = map[string]Done{}
	}
	if b.Replaced == nil {
		b.Replaced = map[string]Done{}
	}
	b.Replaced[item] = last
	b.Done[item] = Done{Time: b.Clock, By: by, Running: b.Running, For: p.Installed, dating: dating{timed: true, Guessed: b.guessing}}
	return true, nil
}

// Undo takes back a service's last mark. It goes back only one, so that a double tap loses nothing.
func (b *Book) Undo(p Plan, item string) error {
	if err := p.check(item); err != nil {
		return err
	}
	before, ok := b.Replaced[item]
	if !ok {
		return phrase.Say("nothing_to_undo", "{item} has no mark that can be undone", item).Marked(ErrNothingToUndo)
	}
	delete(b.Replaced, item)
	if b.Done[item] = before; before.Time.IsZero() {
		delete(b.Done, item)
	}
	return nil
}

func (p Plan) check(item string) error {
	var names []string
	for _, i := range p.Items {
		if names = append(names, i.Name); i.Name == item {
			return nil
		}
	}
	return phrase.Say("no_service", "no such service {item}; there are {items}", language.Quote(item), strings.Join(names, ", ")).Marked(ErrNoItem)
}
