package alarmlog

import (
	"testing"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

var noon = time.Date(2026, 3, 1, 12, 0, 0, 0, time.FixedZone("", -6*3600))

func TestStatsOfAStoredHistory(t *testing.T) {
	s, err := store.Open(t.TempDir(), config.Store{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	raise := func(name string, ago time.Duration) {
		r := &record.Record{Kind: record.Alarm, Name: name, Alarm: "high", ID: record.NewID(), Time: noon.Add(-ago)}
		r.AddText("state", "unacknowledged")
		s.Append(r)
	}
	raise("standing", 48*time.Hour)
	raise("removed", 48*time.Hour)
	for i := range page + 100 {
		raise("busy", time.Duration(1+i/7)*time.Second) // the first page ends among ties
	}
	if err := s.Sync(t.Context()); err != nil {
		t.Fatal(err)
	}
	stats, err := Stats(t.Context(), s, []board.Alarm{
		{Name: "standing", Alarm: "high", State: "unacknowledged", Time: noon.Add(-48 * time.Hour)},
		{Name: "ancient", Alarm: "high", State: "acknowledged", Time: noon.AddDate(-1, 0, 0)},
	}, noon.Add(-time.Hour), noon)
	if err != nil || stats.Alarms != page+100 || len(stats.Stale) != 2 || stats.Stale[0].Name != "ancient" || stats.Stale[1].Name != "standing" {
		t.Errorf("got %+v, %v", stats, err)
	}
	events, err := Events(t.Context(), s, time.Time{}, time.Time{}, 8)
	if err != nil || len(events) != 8 || !events[0].Time.Equal(noon.Add(-2*time.Second)) || !events[7].Time.Equal(noon.Add(-time.Second)) {
		t.Errorf("got %+v, %v", events, err)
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
