// Package cardfile reads dynamometer cards from CSV files as people save them.
// It gives the engine whole, evenly timed strokes in time order, and keeps the
// way back from each stroke's points to the file's rows.
package cardfile

import (
	"fmt"
	"math"
	"slices"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/text/csvtable"
)

const minRows = 16 // in a stroke

// Order is the direction of time in a file.
type Order uint8

// Orders.
const (
	Detect Order = iota
	Forward
	Backward
)

// Options say what a file may leave unsaid. Only WellSpeed is required.
type Options struct {
	// These units serve for columns whose headers have none.
	PositionUnit, LoadUnit units.Unit
	TimeUnit               time.Duration
	// These pick a column by its header, or by its number from 1.
	PositionColumn, LoadColumn string
	// A time column wins over Speed, and Speed over WellSpeed.
	Speed, WellSpeed units.Speed
	Order            Order
	PositionDown     bool // the position grows as the rod falls
}

// SpeedSource says where a stroke's speed came from.
type SpeedSource string

// Sources of speed.
const (
	FromTime SpeedSource = "time column"
	FromFlag SpeedSource = "--speed"
	FromWell SpeedSource = "well file"
)

// File is the whole strokes of one file, in the file's order.
type File struct {
	Strokes   []Stroke
	SpeedFrom SpeedSource
	Backward  bool
	Warnings  []string
}

// Stroke is one whole stroke of a file.
type Stroke struct {
	Card rodpump.Card
	// FirstRow counts data rows from zero. A file's only stroke has all its rows.
	FirstRow int
	phases   []float64 // of each row, in strokes from the card's first point
}

// ByRow takes one value for each point of the stroke's card, and returns one
// for each of its rows, in the file's order.
func ByRow[Q ~float64](s Stroke, values []Q) []Q {
	n := len(values)
	out := make([]Q, len(s.phases))
	for i, phase := range s.phases {
		// Rounding lets a row that is a point of the card have just that point's value.
		whole, part := math.Modf(math.Round((phase-math.Floor(phase))*float64(n)*1e6) / 1e6)
		from, to := values[int(whole)%n], values[(int(whole)+1)%n]
		out[i] = from + Q(part)*(to-from)
	}
	return out
}

// Read reads a card file. Its errors name the file, and are all faults of the input.
func Read(path string, o Options) (*File, error) {
	t, err := csvtable.Read(path)
	if err != nil {
		return nil, err
	}
	r := reader{Table: t, Options: o}
	return r.read()
}

// reader holds one file while it is read.
type reader struct {
	*csvtable.Table
	Options
	file File
}

func (r *reader) warn(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(r.file.Warnings, text) {
		r.file.Warnings = append(r.file.Warnings, text)
	}
}

func (r *reader) read() (*File, error) {
	all, err := r.trace()
	if err != nil {
		return nil, err
	}
	spans := all.cut()
	if err := r.checkWhole(all, spans); err != nil {
		return nil, err
	}
	if all.time != nil {
		if err := r.scaleTime(all, spans[0]); err != nil {
			return nil, err
		}
	}
	r.file.Backward = r.backward(all, spans)
	for _, s := range spans {
		stroke, err := r.stroke(all, s)
		if err != nil {
			return nil, err
		}
		r.file.Strokes = append(r.file.Strokes, stroke)
	}
	r.checkSpeed(all)
	return &r.file, nil
}

// backward goes by the card's area, since a well takes work and never gives it.
// Parted rods take next to none, so a slightly negative area proves nothing.
func (r *reader) backward(all trace, spans []span) bool {
	if r.Order != Detect {
		return r.Order == Backward
	}
	if all.falling {
		return true
	}
	var work float64
	for _, s := range spans {
		work += all.work(s) / float64(len(spans))
	}
	least := extent(all.position) * max(0.05*extent(all.load), 0.01*slices.Max(all.load))
	switch {
	case work < -least:
		r.warn("the card's area is negative, so its rows were read backwards; if instead its position grows downward, give --position-down")
		return true
	case work < least && all.time == nil:
		r.warn("the card has too little area to show which way its rows run, so they were read in the file's order; --order overrides that")
	}
	return false
}
