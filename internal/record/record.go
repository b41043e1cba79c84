// Package record defines what the daemon stores and publishes. Records are
// self-describing, so that the store and the destinations need no change for
// a new kind of asset.
package record

import (
	"math"
	"time"
)

// Record is one thing measured or decided. It is not changed once handed on.
type Record struct {
	Kind  Kind
	Name  string // of the device or asset
	Alarm string // the alarm's name, for kind Alarm
	ID    string // unique for ever; empty for a Series
	Time  time.Time
	// Fields hold what is known. Keys end in their unit.
	Fields []Field
	// Bad lists the fields that have no value, and why.
	Bad []Gap
	// Curve is a make-up's trace or a card's points.
	Curve *Curve
}

// FieldType says which of a Field's values is set.
type FieldType uint8

// Field types. The numbers are stored.
const (
	Number FieldType = 0
	Text   FieldType = 1
	Flag   FieldType = 2 // Number is 0 or 1
)

// Field is one named value.
type Field struct {
	Key    string
	Type   FieldType
	Number float64
	Text   string
}

// Gap is a field without a value.
type Gap struct{ Key, Reason string }

// Curve is a table of points in time order.
type Curve struct {
	// Key names the curve in JSON: "trace" or "points".
	Key string
	// Offsets place each point in time, from the record's Time.
	Offsets []time.Duration
	Columns []Column
}

// Column holds one value for each point of a Curve; NaN marks a gap.
type Column struct {
	Key    string
	Values []float64
}

// AddNumber adds a measured value. One that is not finite is left out.
func (r *Record) AddNumber(key string, v float64) {
	if !math.IsNaN(v) && !math.IsInf(v, 0) {
		r.Fields = append(r.Fields, Field{Key: key, Number: v})
	}
}

// AddText adds a text field.
func (r *Record) AddText(key, v string) {
	r.Fields = append(r.Fields, Field{Key: key, Type: Text, Text: v})
}

// AddFlag adds a true-or-false field.
func (r *Record) AddFlag(key string, v bool) {
	f := Field{Key: key, Type: Flag}
	if v {
		f.Number = 1
	}
	r.Fields = append(r.Fields, f)
}

// Field returns the field with the given key.
func (r *Record) Field(key string) (Field, bool) {
	for _, f := range r.Fields {
		if f.Key == key {
			return f, true
		}
	}
	return Field{}, false
}

// Keeper holds small state across restarts. The store is one.
type Keeper interface {
	Get(key string) ([]byte, bool)
	Put(key string, value []byte, with ...*Record)
	PutLazy(key string, value []byte)
}
