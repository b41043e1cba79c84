package upkeep

import "time"

// earliest guards against a box that starts in 1970.
var earliest = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)

// leastStep is the smallest change of the clock that dates follow.
const leastStep = time.Minute

// dating is how a date in the book stands to the clock.
type dating struct {
	// SetBack is how far the date has followed the clock back. If the clock returns, so does the date.
	SetBack time.Duration `json:"set_back_ns,omitempty"`
	// Guessed marks a date from a time when the clock could not be believed.
	Guessed bool `json:"guessed,omitempty"`
	// timed marks a date from since the book was loaded, whose age is known.
	timed bool
}

// Follow brings the book up to now, which is elapsed after the last call by a
// clock that never steps. While now cannot be believed, the book keeps its own
// time. It reports whether any date changed.
func (b *Book) Follow(now time.Time, elapsed time.Duration) (changed bool) {
	now = now.Round(0).UTC()
	expected := now
	if !b.Clock.IsZero() {
		expected = b.Clock.Add(elapsed)
	}
	if b.guessing = now.Before(earliest); b.guessing {
		b.Clock = expected
		return false
	}
	b.Clock = now
	step := now.Sub(expected)
	if b.FirstSeen.IsZero() {
		b.FirstSeen, b.Opening, changed = now, dating{timed: true}, true
	} else {
		changed = b.Opening.follow(&b.FirstSeen, now, step, b.Running)
	}
	for _, marks := range []map[string]Done{b.Done, b.Replaced} {
		for item, d := range marks {
			if !d.Time.IsZero() && d.follow(&d.Time, now, step, b.Running-d.Running) {
				marks[item], changed = d, true
			}
		}
	}
	return changed
}

// follow moves a date after the clock has stepped to now. The asset has run
// for a time since that date, which is the least that its age can be.
//
// Either the clock was wrong before the step or it is wrong now, and nothing
// tells which. A date that keeps its age is right in both cases. But an older
// one that still lies in the past stays, since it may be from before the fault.
func (d *dating) follow(date *time.Time, now time.Time, step, ran time.Duration) (moved bool) {
	before, was := *date, *d
	future := func() bool { return date.Sub(now) >= leastStep }
	switch stepped := step.Abs() >= leastStep; {
	case d.Guessed, stepped && (d.timed || future()):
		*date = date.Add(step)
	case stepped && step >= d.SetBack-d.SetBack/10: // a clock that is set by hand does not return exactly
		*date = date.Add(d.SetBack)
	}
	if future() || before.Before(earliest) && !d.Guessed && d.SetBack == 0 {
		*date = now.Add(-min(max(ran, 0), now.Sub(earliest))) // the step was not seen
	}
	d.SetBack, d.Guessed = max(0, d.SetBack+before.Sub(*date)), false
	return !date.Equal(before) || *d != was
}

// upgrade fills in what version 1.0 did not keep.
func (b *Book) upgrade(p Plan) {
	for item, d := range b.Done {
		if !d.Time.Before(p.Installed) || d.Time.Before(earliest) {
			d.For = p.Installed
			b.Done[item] = d
		}
	}
}
