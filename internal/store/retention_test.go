package store

import (
	"os"
	"testing"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

func folderSize(t testing.TB, dir string) (n int64) {
	entries, err := os.ReadDir(dir)
	must(t, err)
	for _, e := range entries {
		info, err := e.Info()
		if os.IsNotExist(err) {
			return folderSize(t, dir) // a new mirror has just taken the old one's name
		}
		must(t, err)
		n += info.Size()
	}
	return n
}

func TestCapDropsSamplesFirstAndEventsLast(t *testing.T) {
	dir, cfg := t.TempDir(), config.Store{MaxSize: 512 << 10, Keep: time.Hour}
	s := open(t, dir, cfg)
	c := follow(t, s, "d", record.Series)
	var all []*record.Record
	for s.Stats().Dropped[record.Event] == 0 {
		rs := mixed(len(all), len(all)+40, 60)
		all = append(all, rs...)
		save(t, s, rs...)
		st := s.Stats()
		for k := record.Summary; k < classes; k++ {
			if st.Dropped[k] > 0 && st.Dropped[k-1] < int64(len(class(all, k-1)))-40 {
				t.Fatalf("dropped %v while a lower class was kept", st.Dropped)
			}
		}
		if size := folderSize(t, dir); size > cfg.MaxSize || st.Full != (st.Dropped[record.Series] > 0) {
			t.Fatalf("the folder has %d bytes; %+v", size, st)
		}
	}
	got, dropped := drain(t, c), s.Stats().Dropped
	for k := range classes {
		same(t, class(got, k), class(all, k)[dropped[k]:])
	}
	if save(t, s); s.Stats().Full {
		t.Error("still full with nothing to deliver")
	}
	must(t, s.Close())
	if got := open(t, dir, cfg).Stats().Dropped; got != dropped {
		t.Errorf("dropped %v after a restart, want %v", got, dropped)
	}
}

func TestDeliveredHistoryMakesWayForUndeliveredSamples(t *testing.T) {
	s := open(t, t.TempDir(), config.Store{MaxSize: 512 << 10, Keep: time.Hour})
	c := follow(t, s, "d", record.Series)
	for n := range 60 {
		save(t, s, rec(record.Card, n, 500))
	}
	drain(t, c)
	for n := range 60 {
		save(t, s, rec(record.Device, n, 500))
	}
	cards, st := len(history(t, s, Query{Kind: record.Card})), s.Stats()
	if samples := len(drain(t, c)); samples != 60 || cards == 60 || cards == 0 || st.Full || st.Dropped != (marks{}) {
		t.Fatalf("%d samples and %d cards are left; %+v", samples, cards, st)
	}
}

func TestRetentionGoesByRunningTime(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir, roomy)
	// Stamps from a clock that started at 1970 and then leapt ahead.
	rs := mixed(0, 20, 0)
	rs[3].Time, rs[13].Time = time.Unix(5, 0).UTC(), epoch.AddDate(70, 0, 0)
	save(t, s, rs...)
	drain(t, follow(t, s, "d", record.Series))
	after := func(d time.Duration) {
		s.grow(d)
		must(t, s.Close()) // which prunes
		s = open(t, dir, roomy)
	}
	after(50 * time.Minute)
	same(t, history(t, s, Query{Kind: record.Stroke}), class(rs, record.Summary))
	late := follow(t, s, "late", record.Series)
	same(t, drain(t, late), only(rs, func(c record.Class) bool { return c != record.Series }))

	undelivered := rec(record.Stroke, 20, 0)
	save(t, s, undelivered)
	after(2 * time.Hour)
	same(t, history(t, s, Query{Kind: record.Stroke}), []*record.Record{undelivered})
	same(t, history(t, s, Query{Kind: record.Makeup}), class(rs, record.Event))
}

func TestOnlyAFollowedCursorHoldsDataForEver(t *testing.T) {
	for _, followed := range []bool{true, false} {
		dir := t.TempDir()
		s := open(t, dir, roomy)
		c := follow(t, s, "d", record.Series)
		save(t, s, rec(record.Alarm, 0, 0))
		drain(t, c)
		want := []*record.Record{rec(record.Tong, 1, 0), rec(record.Alarm, 2, 0)}
		save(t, s, want...)
		if !followed {
			c.Close()
			want = want[1:]
		}
		s.grow(2 * forgetAfter)
		must(t, s.Close())
		same(t, drain(t, follow(t, open(t, dir, roomy), "d", record.Series)), want)
	}
}

func TestSeriesAreWantedForAsLongAsACursorHoldsThem(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir, roomy)
	want := func(wanted bool, when string) {
		t.Helper()
		if s.WantsSeries() != wanted {
			t.Errorf("%s, series are wanted: %v", when, !wanted)
		}
	}
	follow(t, s, "mqtt", record.Summary)
	want(false, "with a cursor on summaries")
	c := follow(t, s, "influxdb", record.Series)
	s.grow(2 * forgetAfter)
	want(true, "while followed")
	c.Close()
	s.grow(forgetAfter - time.Minute)
	must(t, s.Close())
	s = open(t, dir, roomy)
	want(true, "within a day of its leaving")
	s.grow(2 * time.Minute)
	want(false, "after that day")
	follow(t, s, "influxdb", record.Series)
	want(true, "once it is back")
}
