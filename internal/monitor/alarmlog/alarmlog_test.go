package alarmlog

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/text/language"
)

var noon = time.Date(2026, 3, 1, 12, 0, 0, 0, time.FixedZone("", -6*3600))

type journal struct {
	*store.Store
	t *testing.T
}

func newJournal(t *testing.T) journal {
	s, err := store.Open(t.TempDir(), config.Store{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return journal{s, t}
}

// event makes one with some texts, each after its key.
func event(name, alarm string, ago time.Duration, texts ...string) *record.Record {
	r := &record.Record{Kind: record.Alarm, Name: name, Alarm: alarm, ID: record.NewID(), Time: noon.Add(-ago)}
	for pair := range slices.Chunk(append(texts, "state", "unacknowledged"), 2) {
		r.AddText(pair[0], pair[1])
	}
	return r
}

func (j journal) add(rs ...*record.Record) {
	j.Append(rs...)
	if err := j.Sync(j.t.Context()); err != nil {
		j.t.Fatal(err)
	}
}

// capped is a store whose history is too long beyond a few events, and which counts those that are read.
type capped struct {
	Store
	most, read int
}

func (c *capped) Reach(ctx context.Context, q store.Query, _ int) (time.Time, error) {
	return c.Store.Reach(ctx, q, c.most)
}

func (c *capped) Scan(ctx context.Context, kind record.Kind, name string, from, to time.Time, visit func(*record.Record) error) (int, error) {
	return c.Store.Scan(ctx, kind, name, from, to, func(r *record.Record) error { c.read++; return visit(r) })
}

func TestStatsOfAStoredHistory(t *testing.T) {
	const busy = 2100
	j := newJournal(t)
	all := []*record.Record{event("standing", "high", 48*time.Hour), event("removed", "high", 48*time.Hour)}
	for i := range busy {
		all = append(all, event("busy", "high", time.Duration(1+i/7)*time.Second)) // pages end among ties
	}
	j.add(all...)
	present := []board.Alarm{
		{Name: "standing", Alarm: "high", State: "unacknowledged", Time: noon.Add(-48 * time.Hour)},
		{Name: "ancient", Alarm: "high", State: "acknowledged", Time: noon.AddDate(-1, 0, 0)},
	}
	stats, err := Stats(t.Context(), j, present, noon.Add(-time.Hour), noon)
	if err != nil || stats.Truncated || stats.Alarms != busy || len(stats.Stale) != 2 || stats.Stale[0].Name != "ancient" || stats.Stale[1].Name != "standing" {
		t.Errorf("got %+v, %v", stats, err)
	}

	short := &capped{Store: j, most: 703}
	stats, err = Stats(t.Context(), short, present, noon.Add(-time.Hour), noon)
	if err != nil || !stats.Truncated || stats.Alarms != 700 || short.read != 700 || !stats.From.Equal(noon.Add(-101*time.Second+1)) || len(stats.Stale) != 2 {
		t.Errorf("past the cap: %+v, %v, having read %d", stats, err, short.read)
	}

	quiet := &capped{Store: j, most: maxMeasured}
	if stats, err = Stats(t.Context(), quiet, nil, noon.Add(-time.Hour), noon); err != nil || stats.Alarms != busy || quiet.read != busy {
		t.Errorf("with nothing that could be stale, %d were read: %v", quiet.read, err)
	}

	gone, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Stats(gone, j, nil, noon.Add(-time.Hour), noon); !errors.Is(err, context.Canceled) {
		t.Errorf("for a client that has gone: %v", err)
	}
}

func TestPagesHoldEveryEventOnce(t *testing.T) {
	j := newJournal(t)
	var all []*record.Record
	for i := range 600 {
		ago := time.Duration(600-i) / 5 * time.Second
		if i >= 400 {
			ago += time.Hour // the clock was set back
		}
		all = append(all, event([]string{"a", "b"}[i%2], []string{"high", "low", "no_data"}[i%3], ago))
	}
	j.add(all...)
	for _, f := range []Filter{{}, {Name: "a"}, {Alarm: "low"}, {Name: "b", Alarm: "high", From: noon.Add(-time.Minute)}, {Name: "none"}} {
		var want, got []string
		for _, r := range all {
			if cmp.Or(f.Name, r.Name) == r.Name && cmp.Or(f.Alarm, r.Alarm) == r.Alarm && !r.Time.Before(f.From) {
				want = append(want, r.ID)
			}
		}
		for before, full := "", true; full; {
			page, err := Events(t.Context(), j, f, before, 50)
			if err != nil {
				t.Fatal(err)
			}
			for _, e := range slices.Backward(page) {
				got, before = slices.Insert(got, 0, e.ID), e.ID
			}
			full = len(page) == 50
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v: %d events, want %d in the order of recording", f, len(got), len(want))
		}
	}
	for _, id := range []string{"x", record.NewID()} {
		if _, err := Events(t.Context(), j, Filter{}, id, 1); !errors.Is(err, ErrBadQuery) {
			t.Errorf("before %s: %v", id, err)
		}
	}
}

func TestCSV(t *testing.T) {
	j := newJournal(t)
	shelved := event("tong", "over_torque", time.Minute, "event", "shelved", "by", "=cmd()", "reason", `say "why";@x`, "message", "Normal.")
	raised := event("tong", "over_torque", 0, "event", "raised", "by", "=cmd()", "reason", "why",
		"message", "English", "message_code", "over_torque", "message_values", `{"value":"9 kN","limit":"8 kN"}`)
	raised.AddNumber("value", 30730.00001)
	raised.AddNumber("limit", math.Nextafter(30730, 0))
	raised.AddNumber("occurrences", 2)
	raised.AddNumber("latest_value", -5)
	j.add(shelved, event("tong", "no_data", time.Second), event("well", "over_torque", time.Second), raised)

	x := Export{Filter: Filter{Name: "tong", Alarm: "over_torque"}, Zone: noon.Location(), Language: language.Spanish}
	var out strings.Builder
	if err := x.WriteCSV(t.Context(), j, &out); err != nil {
		t.Fatal(err)
	}
	spanish := language.Spanish.Say(phrase.Say("over_torque", "{value}{limit}", "9 kN", "8 kN"))
	want := header + `2026-03-01 11:59:00,"tong","over_torque",shelved,unacknowledged,,,,,,"'=cmd()","say ""why"";'@x","Normal.",` + shelved.ID + ",,-6\r\n" +
		`2026-03-01 12:00:00,"tong","over_torque",raised,unacknowledged,,30730.00001,30730,,2,,,"` + spanish + `",` + raised.ID + ",-5,-6\r\n"
	if out.String() != want || !strings.Contains(spanish, "máximo") {
		t.Errorf("got\n%swant\n%s", &out, want)
	}

	out.Reset()
	if err := x.WriteCSV(t.Context(), &capped{Store: j, most: 2}, &out); !errors.Is(err, ErrBadQuery) || out.Len() > 0 {
		t.Errorf("past the cap: %v, %q", err, &out)
	}
}

func TestWaysToWriteATime(t *testing.T) {
	for _, s := range []string{"12h", "12h ago", "Today", "2026-03-01", "2026-03-01 00:00", "2026-03-01T06:00:00.000Z", "2026-03-01T07:00:00+01:00", "2026-03-01T07:00:00 01:00"} {
		if from, _, err := ParsePeriod(s, "", noon); err != nil || !from.Equal(noon.Add(-12*time.Hour)) {
			t.Errorf("%s: %v, %v", s, from, err)
		}
	}
}

func TestADateCoversItsWholeDay(t *testing.T) {
	from, to, err := ParsePeriod("2026-03-01", "2026-03-01", noon)
	if err != nil || !from.Equal(noon.Add(-12*time.Hour)) || !to.Equal(noon.Add(12*time.Hour)) {
		t.Errorf("%v to %v, %v", from, to, err)
	}
	for _, s := range []string{"0001-01-01", "9999-01-01", "soon"} {
		if _, _, err := ParsePeriod("", s, noon); err == nil {
			t.Errorf("%s was taken", s)
		}
	}
}

func FuzzParsePeriod(f *testing.F) {
	f.Add("1h", "2h")
	f.Add("2026-03-01", "1h")
	f.Fuzz(func(t *testing.T, a, b string) {
		if from, to, err := ParsePeriod(a, b, noon); err == nil && !to.IsZero() && !to.After(from) {
			t.Errorf("%v to %v", from, to)
		}
	})
}

func TestAFilterTakesAnyLetterCase(t *testing.T) {
	present := []board.Alarm{{Name: "Makeup", Alarm: "over_torque"}, {Name: "pit1", Alarm: "H2S_high"}, {Name: "pit2", Alarm: "h2s_high"}}
	for typed, want := range map[Filter]Filter{
		{Name: "MAKEUP", Alarm: "Over_Torque"}: {Name: "Makeup", Alarm: "over_torque"},
		{Name: "pit2", Alarm: "H2S_high"}:      {Name: "pit2", Alarm: "h2s_high"},
		{Alarm: "h2s_high"}:                    {Alarm: "h2s_high"},
		{Name: "Gone", Alarm: "Stall"}:         {Name: "Gone", Alarm: "Stall"},
		{}:                                     {},
	} {
		if got := typed.SpelledAs(present); got != want {
			t.Errorf("%+v became %+v, want %+v", typed, got, want)
		}
	}
}
