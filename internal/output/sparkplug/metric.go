package sparkplug

import (
	"slices"
	"strings"
	"time"

	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
)

// Values of the Quality property. Only a good metric has a value.
const (
	bad   = 0
	good  = 192
	stale = 500
)

// reading is what report by exception compares.
type reading struct {
	quality int
	number  float64
	text    string
	reason  string // for a quality that is not good
}

// field is a record's field, as a birth declares it.
type field struct {
	key      string
	dataType dataType
	unit     string
}

type metric struct {
	field
	reading
	name  string
	alias uint64 // 0 for none
	time  time.Time
}

// folder holds the metrics that one sort of record fills.
type folder struct {
	device  *device
	prefix  string
	metrics []metric
}

func (f *folder) has(key string) bool {
	return slices.ContainsFunc(f.metrics, func(x metric) bool { return x.key == key })
}

// read returns the folder's metrics as r has them.
func (f *folder) read(r *record.Record) []metric {
	all := slices.Clone(f.metrics)
	for i := range all {
		all[i].reading, all[i].time = all[i].readingIn(r), r.Time
	}
	return all
}

// set takes r's values, and returns those that changed. With repeat, it also
// returns the values that are the same as before.
func (f *folder) set(r *record.Record, repeat bool) (changed []metric) {
	for i := range f.metrics {
		x := &f.metrics[i]
		if now := x.readingIn(r); now != x.reading || repeat && now.quality == good {
			x.reading, x.time = now, r.Time
			changed = append(changed, *x)
		}
	}
	return changed
}

// expire withdraws the values that are too old to stand, and returns them.
func (f *folder) expire(now time.Time) (changed []metric) {
	for i := range f.metrics {
		if x := &f.metrics[i]; x.quality == good {
			x.reading, x.time = reading{quality: stale, reason: monitor.ReasonStale}, now
			changed = append(changed, *x)
		}
	}
	return changed
}

func (f field) readingIn(r *record.Record) reading {
	if f.key == "id" && r.ID != "" {
		return reading{quality: good, text: r.ID}
	}
	if v, ok := r.Field(f.key); ok {
		return reading{quality: good, number: v.Number, text: strings.ToValidUTF8(v.Text, "\uFFFD")}
	}
	for _, gap := range r.Bad {
		if gap.Key != f.key {
			continue
		}
		if gap.Reason == monitor.ReasonStale {
			return reading{quality: stale, reason: gap.Reason}
		}
		return reading{quality: bad, reason: gap.Reason}
	}
	if f.dataType == typeDouble {
		return reading{quality: bad}
	}
	return reading{quality: good} // records leave out an empty text and a false flag
}

func typeOf(t record.FieldType) dataType {
	switch t {
	case record.Text:
		return typeString
	case record.Flag:
		return typeBoolean
	default:
		return typeDouble
	}
}
