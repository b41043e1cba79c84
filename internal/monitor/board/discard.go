package board

import "rigfloor/internal/record"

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
