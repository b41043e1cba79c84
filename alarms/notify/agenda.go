package notify

import (
	"cmp"
	"slices"
	"time"
)

// agenda keeps the alarms in the order that they fall due, so that a step
// need not look at those that do not.
type agenda struct {
	entries []appointment
	byKey   map[string]time.Time
}

type appointment struct {
	at  time.Time
	key string
}

func (a appointment) compare(b appointment) int {
	return cmp.Or(a.at.Compare(b.at), cmp.Compare(a.key, b.key))
}

func (a *agenda) add(key string, at time.Time) {
	if a.byKey == nil {
		a.byKey = map[string]time.Time{}
	}
	i, _ := slices.BinarySearchFunc(a.entries, appointment{at, key}, appointment.compare)
	a.entries, a.byKey[key] = slices.Insert(a.entries, i, appointment{at, key}), at
}

func (a *agenda) remove(key string) {
	at, ok := a.byKey[key]
	if !ok {
		return
	}
	delete(a.byKey, key)
	switch i, found := slices.BinarySearchFunc(a.entries, appointment{at, key}, appointment.compare); {
	case !found: // only some of the times have a monotonic reading, and the clock has stepped
		a.entries = slices.DeleteFunc(a.entries, func(e appointment) bool { return e.key == key })
	case i == 0:
		a.entries = a.entries[1:]
	default:
		a.entries = slices.Delete(a.entries, i, i+1)
	}
}
