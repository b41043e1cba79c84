package cardfile

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"rigfloor/engine/units"
	"rigfloor/internal/text/csvtable"
)

const (
	leastSpeed, mostSpeed = 0.1, 60 // strokes a minute
	day                   = 86400.0
)

var (
	timeWords = strings.Fields("time timestamp datetime elapsed seconds tiempo hora segundos tempo temps zeit")
	timeUnits = []struct {
		size  time.Duration
		names []string
	}{
		{time.Second, strings.Fields("s sec secs second seconds seg segundos")},
		{time.Millisecond, strings.Fields("ms msec millis millisecond milliseconds")},
		{time.Minute, strings.Fields("min mins minute minutes minutos")},
	}
	// timeOfDay finds 14:05:09.25 in a time stamp, or 05:09.25 as a spreadsheet shows it.
	timeOfDay = regexp.MustCompile(`(?:(\d\d?):)?(\d\d?):(\d\d(?:[.,]\d+)?)`)
)

// ParseTimeUnit reads the unit of a time column.
func ParseTimeUnit(s string) (time.Duration, error) {
	for _, u := range timeUnits {
		if slices.Contains(u.names, strings.ToLower(s)) {
			return u.size, nil
		}
	}
	return 0, fmt.Errorf("%q is no unit of time; give s, ms or min", s)
}

func headerTimeUnit(c csvtable.Column) time.Duration {
	for _, word := range slices.Backward(strings.FieldsFunc(c.Header, func(r rune) bool { return !unicode.IsLetter(r) })) {
		if size, err := ParseTimeUnit(word); err == nil {
			return size
		}
	}
	return 0
}

// readTime takes the first column that times the rows, if any does. One with a unit comes first.
func (r *reader) readTime(t *trace, position, load csvtable.Column) error {
	columns := slices.Clone(r.Columns)
	slices.SortStableFunc(columns, func(a, b csvtable.Column) int {
		return cmp.Compare(min(headerTimeUnit(b), 1), min(headerTimeUnit(a), 1))
	})
	for _, c := range columns {
		if c.Index == position.Index || c.Index == load.Index || r.Empty(c) {
			continue
		}
		values, unit, err := r.times(c)
		if err != nil {
			return err
		}
		if values == nil || len(slices.Compact(slices.Clone(values))) < 4 {
			continue // no time, or only the card's own date on every row
		}
		first := values[0]
		t.falling, t.timeUnit, t.timeColumn = values[len(values)-1] < first, unit, c
		for i, v := range values {
			if values[i] = v - first; t.falling {
				values[i] = first - v
			}
			if i > 0 && values[i] < values[i-1] {
				return r.Errorf(r.Line(i), "%s turns back here; sort the rows by time, or remove the column", c)
			}
		}
		t.time = evened(values)
		return nil
	}
	return nil
}

// times returns nil for a column that holds something else, and a zero unit if none is stated.
func (r *reader) times(c csvtable.Column) ([]float64, time.Duration, error) {
	cells := r.Cells(c)
	if timeOfDay.MatchString(cells[0]) {
		values, err := r.stamps(c, cells)
		return values, time.Second, err
	}
	own := headerTimeUnit(c)
	named := c.Has(timeWords...) || c.Has("t") && (own != 0 || len(c.Header) == 1) || own != 0 && !strings.ContainsAny(c.Header, " _/")
	if !named && (c.Header != "" || len(r.Columns) != 3) {
		return nil, 0, nil
	}
	if len(slices.Compact(cells)) == 1 {
		return nil, 0, nil
	}
	values, err := r.Numbers(c)
	// A nameless column may as well hold remarks, or the rows' numbers.
	if named || err == nil && (r.TimeUnit != 0 || extent(values) != float64(len(values)-1)) {
		return values, cmp.Or(own, r.TimeUnit), err
	}
	return nil, 0, nil
}

// stamps reads only the time of day, since dates are written too many ways and a card lasts seconds.
func (r *reader) stamps(c csvtable.Column, cells []string) ([]float64, error) {
	values := make([]float64, len(cells))
	for i, cell := range cells {
		parts := timeOfDay.FindStringSubmatch(cell)
		if parts == nil {
			return nil, r.Errorf(r.Line(i), "%s: %.40q is no time of day; correct it or remove the row", c, cell)
		}
		for _, part := range parts[1:] {
			v, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64) // zero for absent hours
			values[i] = 60*values[i] + v
		}
		if wrap := day / 2; i > 0 { // a clock of 12 hours wraps twice a day
			if parts[1] == "" {
				wrap = 3600
			}
			values[i] = values[i-1] + math.Remainder(values[i]-values[i-1], wrap)
		}
	}
	if !slices.ContainsFunc(cells, func(cell string) bool {
		return strings.Count(cell, ":") > 1 || strings.ContainsAny(timeOfDay.FindString(cell), ".,")
	}) {
		return nil, nil // hours and minutes
	}
	return values, nil
}

// evened takes the rounding out of times that were even, by a least-squares line.
func evened(times []float64) []float64 {
	n := float64(len(times))
	var mean, step float64
	for i, t := range times {
		mean += t / n
		step += t * (float64(i) - (n-1)/2) / (n * (n*n - 1) / 12)
	}
	var worst float64
	for i, t := range times {
		worst = max(worst, math.Abs(t-mean-step*(float64(i)-(n-1)/2)))
	}
	tick := math.Inf(1)
	distinct := slices.Compact(slices.Clone(times))
	for i := 1; i < len(distinct); i++ {
		tick = min(tick, distinct[i]-distinct[i-1])
	}
	if coarse := len(distinct) < len(times) && worst <= tick; worst > 0.15*step && !coarse {
		return times
	}
	for i := range times {
		times[i] = step * float64(i)
	}
	return times
}

// scaleTime turns the times into seconds. Their units lie so far apart that
// the well's speed can tell which one a bare column has.
func (r *reader) scaleTime(t trace, first span) error {
	unit, expected := t.timeUnit, 60/float64(cmp.Or(r.Speed, r.WellSpeed))
	for _, u := range timeUnits {
		if ratio := t.period(first) * u.size.Seconds() / expected; unit == 0 && ratio > 1.0/3 && ratio < 3 {
			unit = u.size
			r.warn("%s has no unit, and was read in %s, which fits the well's speed", t.timeColumn, u.names[0])
		}
	}
	if unit == 0 {
		return r.Errorf(r.HeaderLine, "the unit of %s cannot be known; head it such as \"time (s)\", or give --time-unit", t.timeColumn)
	}
	for i := range t.time {
		t.time[i] *= unit.Seconds()
	}
	return nil
}

// seconds returns how long a stroke lasts.
func (r *reader) seconds(t trace, s span) (float64, error) {
	switch {
	case t.time != nil:
		r.file.SpeedFrom = FromTime
	case r.Speed != 0:
		r.file.SpeedFrom = FromFlag
		return 60 / float64(r.Speed), nil
	default:
		r.file.SpeedFrom = FromWell
		return 60 / float64(r.WellSpeed), nil
	}
	period := t.period(s)
	if period < 60/mostSpeed || period > 60/leastSpeed {
		return 0, r.Errorf(r.Line(s.from), "by %s this stroke lasts %.4g s, which is outside %v to %v spm; check the column's unit",
			t.timeColumn, period, leastSpeed, mostSpeed)
	}
	return period, nil
}

// CheckSpeed refuses a speed that no pumping unit has.
func CheckSpeed(s units.Speed) error {
	if s < leastSpeed || s > mostSpeed {
		return fmt.Errorf("give a speed of %v to %v spm", leastSpeed, mostSpeed)
	}
	return nil
}

func (r *reader) checkSpeed(t trace) {
	if t.time == nil {
		if t.shareNearEnds() < 0.15 {
			r.warn("the rod hardly slows at the ends of its stroke, so the rows may not be evenly timed, as the pump card needs; add a time column")
		}
		return
	}
	speed := 1 / r.file.Strokes[0].Card.Period.Minutes()
	if r.Speed != 0 && math.Abs(speed/float64(r.Speed)-1) > 0.02 {
		r.warn("%s gives %.3g spm, so --speed was not used", t.timeColumn, speed)
	}
}
