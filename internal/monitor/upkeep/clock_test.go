package upkeep_test

import (
	"testing"
	"time"

	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/record"
)

// Each story takes 20 days, in which the box first sees the well and then, on
// day 10, has it greased. The clock is wrong by one amount on days 0 to 5, by
// another on days 5 to 12, by a third on days 12 to 15, and is then right.
func TestDatesOutlastAWrongClock(t *testing.T) {
	const year = 365 * day
	epoch := time.Unix(0, 0).Sub(june)
	for name, c := range map[string]struct {
		wrong     [3]time.Duration
		needsRuns bool // only the run that made a date knows its age
	}{
		"ahead all along":        {wrong: [3]time.Duration{10 * year, 10 * year, 10 * year}},
		"ahead when marked":      {wrong: [3]time.Duration{0, 10 * year, 10 * year}},
		"ahead when opened":      {wrong: [3]time.Duration{10 * year, 0, 0}},
		"ahead afterwards":       {wrong: [3]time.Duration{0, 0, 10 * year}},
		"set back afterwards":    {wrong: [3]time.Duration{0, 0, -100 * day}},
		"1970 afterwards":        {wrong: [3]time.Duration{0, 0, epoch}},
		"1970 when marked":       {wrong: [3]time.Duration{0, epoch, epoch}},
		"ahead, and then behind": {[3]time.Duration{year, year, -100 * day}, true},
		"behind all along":       {[3]time.Duration{-100 * day, -100 * day, -100 * day}, true},
		"a little ahead":         {[3]time.Duration{day, day, day}, true},
	} {
		for _, restarts := range []bool{false, true} {
			if restarts && c.needsRuns {
				continue
			}
			b, p, installed := &upkeep.Book{}, wellPlan(time.Time{}), wellPlan(june)
			for d := range 21 {
				wrong := map[bool]time.Duration{true: c.wrong[0], false: c.wrong[1]}[d < 5]
				if d >= 15 {
					wrong = 0
				} else if d >= 12 {
					wrong = c.wrong[2]
				}
				if restarts {
					b = stored(t, b)
				}
				b.Follow(june.Add(time.Duration(d)*day+wrong), day)
				if d == 10 {
					mark(t, b, p, "grease", "ana")
					mark(t, b, installed, "retighten_24h", "ana")
				}
			}
			for item, want := range map[string]time.Time{"oil_sample": june.AddDate(0, 6, 0), "grease": june.AddDate(0, 6, 10)} {
				if got := notice(b, p, item).DueAt; !got.Equal(want) {
					t.Errorf("%s, restarts %v: %s is due %v, want %v", name, restarts, item, got, want)
				}
			}
			if got := due(b, installed, b.Clock); got != "retighten_48h retighten_7d" {
				t.Errorf("%s, restarts %v: %q are due", name, restarts, got)
			}
		}
	}
}

func TestTimeSwitchedOffCounts(t *testing.T) {
	b, p := &upkeep.Book{}, wellPlan(time.Time{})
	b.Follow(june.AddDate(10, 0, 0), 0)
	for _, start := range []time.Time{june, june.AddDate(0, 2, 0), june.AddDate(0, 7, 0)} {
		b = stored(t, b)
		b.Follow(start, 0)
		if got := notice(b, p, "grease").DueAt; !got.Equal(june.AddDate(0, 6, 0)) {
			t.Errorf("after a start on %v it is due %v", start, got)
		}
	}
}

func TestAStartIn1970KeepsWhatIsDue(t *testing.T) {
	b, p := &upkeep.Book{}, wellPlan(june)
	due(b, p, june.Add(36*time.Hour))
	b = stored(t, b)
	b.Follow(time.Unix(0, 0), 0)
	if !notice(b, p, "retighten_24h").Due || notice(b, p, "retighten_48h").Due {
		t.Errorf("at the start: %+v", b.Status("", p))
	}
	if b.Follow(time.Unix(12*3600, 0), 12*time.Hour); !notice(b, p, "retighten_48h").Due {
		t.Errorf("12 hours on: %+v", b.Status("", p))
	}
}

type keeper struct {
	record.Keeper
	data string
}

func (k keeper) Get(string) ([]byte, bool) { return []byte(k.data), true }

func TestWrongDatesThatVersion1Kept(t *testing.T) {
	c := upkeep.Counter{Plan: wellPlan(june)}
	now := june.Add(10 * day)
	c.Open(now, "well", keeper{data: `{"first_seen":"2036-06-01T00:00:00Z","running_ns":172800000000000,"done":{
		"grease":{"time":"2036-06-02T00:00:00Z","by":"ana","running_ns":86400000000000},
		"oil_sample":{"time":"1970-01-01T00:10:00Z","by":"ana","running_ns":0},
		"retighten_24h":{"time":"1970-01-01T00:10:00Z","by":"ana","running_ns":0}}}`})
	// The well has run for one day since it was greased, and for two since the sample.
	for item, want := range map[string]time.Time{"grease": now.AddDate(0, 6, -1), "oil_sample": now.AddDate(0, 6, -2)} {
		if n := notice(&c.Book, c.Plan, item); !n.DueAt.Equal(want) || n.CanUndo {
			t.Errorf("%+v, want %v", n, want)
		}
	}
	if got := due(&c.Book, c.Plan, now); got != "retighten_48h retighten_7d" {
		t.Errorf("%q are due", got)
	}
}
