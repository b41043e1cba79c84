package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"
	"pgregory.net/rapid"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// Whatever the mix of appends, reads and restarts, each cursor sees exactly
// its classes, in order, from its first unacknowledged record.
func TestCursorsFollowAModel(t *testing.T) {
	rng := rapid.SliceOfN(rapid.IntRange(0, 999), 150, 150)
	for seed := range 4 {
		dir := t.TempDir()
		var s *Store
		var cursors [classes]*Cursor
		var owed [classes][]*record.Record
		start := func() {
			s = open(t, dir, roomy)
			for c := range classes {
				cursors[c] = follow(t, s, tables[c], c)
			}
		}
		start()
		n := 0
		for _, dice := range rng.Example(seed) {
			c, size := dice%3, 1+dice%41
			switch {
			case dice%17 == 16:
				must(t, s.Close())
				start()
			case dice%2 == 0 || len(owed[c]) == 0:
				rs := mixed(n, n+size, 1)
				n += size
				save(t, s, rs...)
				for from := range classes {
					owed[from] = append(owed[from], only(rs, func(c record.Class) bool { return c >= from })...)
				}
			default:
				if count, oldest := cursors[c].Backlog(); count != int64(len(owed[c])) || oldest.IsZero() || oldest.After(owed[c][0].Time) {
					t.Fatalf("backlog %d from %v, want %d from %v", count, oldest, len(owed[c]), owed[c][0].Time)
				}
				rs, err := cursors[c].Next(patient(t), size)
				must(t, err)
				same(t, rs, owed[c][:min(size, len(owed[c]))])
				acked := len(rs) * (dice % 5) / 4
				cursors[c].Ack(acked)
				owed[c] = owed[c][acked:]
			}
		}
		for c := range classes {
			same(t, drain(t, cursors[c]), owed[c])
		}
	}
}

func TestEventsCommitAtOnceAndTheRestWithinASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := open(t, t.TempDir(), roomy)
		c := follow(t, s, "d", record.Series)
		synctest.Wait() // past the commit that Open makes
		start, sample := time.Now(), rec(record.Tong, 1, 0)
		s.Append(sample)
		synctest.Wait()
		if n, _ := c.Backlog(); n != 0 {
			t.Fatal("a sample showed before it was durable")
		}
		rs, err := c.Next(t.Context(), 10)
		if err != nil || time.Since(start) >= time.Second || rs[0] != sample {
			t.Fatalf("got %v, %v after %v; want the very record, from memory, within a second", rs, err, time.Since(start))
		}
		c.Ack(1)
		start = time.Now()
		s.Append(rec(record.Alarm, 2, 0))
		if _, err := c.Next(t.Context(), 10); err != nil || time.Since(start) != 0 {
			t.Fatalf("an event took %v (%v)", time.Since(start), err)
		}
		c.Ack(1)
		ctx, cancel := context.WithTimeout(t.Context(), 3*time.Second)
		defer cancel()
		if _, err := c.Next(ctx, 1); !errors.Is(err, context.DeadlineExceeded) {
			t.Fatal(err)
		}
		go s.Close()
		if _, err := c.Next(t.Context(), 1); !errors.Is(err, ErrClosed) {
			t.Fatal(err)
		}
	})
}

func TestOneDaemonAFolderAndReadersBesideIt(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "año 100% #1?")
	if _, err := OpenReadOnly(dir); !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	s := open(t, dir, roomy)
	if _, err := Open(dir, roomy, nil); !errors.Is(err, ErrLocked) {
		t.Fatal(err)
	}
	reader, err := OpenReadOnly(dir)
	must(t, err)
	defer reader.Close()
	rs := mixed(0, 30, 0)
	save(t, s, rs...)
	same(t, history(t, reader, Query{Kind: record.Makeup}), class(rs, record.Event))
	if _, err := reader.Follow("d", record.Series); !errors.Is(err, ErrClosed) {
		t.Fatal(err)
	}
	must(t, s.Close())
	open(t, dir, roomy)
}

func TestStateOutlastsARestart(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir, roomy)
	value := []byte("one")
	s.Put("alarm/b", value)
	value[0] = 'X'
	s.Put("alarm/gone", value)
	s.Put("other", value)
	must(t, s.Sync(patient(t)))
	s.Delete("alarm/gone")
	s.PutLazy("alarm/a", nil)
	for range 2 {
		if got, _ := s.Get("alarm/b"); string(got) != "one" || !slices.Equal(s.Keys("alarm/"), []string{"alarm/a", "alarm/b"}) {
			t.Fatalf("got %q and keys %q", got, s.Keys(""))
		}
		must(t, s.Close())
		s = open(t, dir, roomy)
	}
}

func TestHistory(t *testing.T) {
	s := open(t, t.TempDir(), roomy)
	a, b, c, other := rec(record.Makeup, 1, 0), rec(record.Makeup, 2, 0), rec(record.Makeup, 3, 0), rec(record.Alarm, 2, 0)
	b.Name = "b' OR 1"
	save(t, s, c, a, other, b)
	same(t, history(t, s, Query{Kind: record.Makeup}), []*record.Record{a, b, c})
	same(t, history(t, s, Query{Kind: record.Makeup, Name: b.Name}), []*record.Record{b})
	same(t, history(t, s, Query{Kind: record.Makeup, From: b.Time, To: c.Time}), []*record.Record{b})
	same(t, history(t, s, Query{Kind: record.Makeup, Limit: 2, Newest: true}), []*record.Record{b, a})
	if _, err := s.History(t.Context(), Query{Kind: record.Tong}); err == nil {
		t.Error("samples have no history")
	}
}

func TestNewestIsTheLastRecordedWhenTheClockGoesBack(t *testing.T) {
	s := open(t, t.TempDir(), roomy)
	for _, kind := range []record.Kind{record.Makeup, record.Cut, record.Stroke, record.Alarm} {
		before, after := rec(kind, 5000, 0), rec(kind, 1, 0)
		save(t, s, before, after)
		q := Query{Kind: kind, Name: "a", Limit: 1, Newest: true}
		same(t, history(t, s, q), []*record.Record{after})
		for range recentRows { // another asset's, so that the index is needed
			other := rec(kind, 2, 0)
			other.Name = "b"
			s.Append(other)
		}
		save(t, s)
		same(t, history(t, s, q), []*record.Record{after})
		q.Limit = 0
		same(t, history(t, s, q), []*record.Record{after, before})
	}
}

func TestHistoryOfOneAlarm(t *testing.T) {
	s := open(t, t.TempDir(), roomy)
	var rare []*record.Record
	for n := range 3 * scanPage {
		r := rec(record.Alarm, n, 0)
		if r.Alarm = "no_data"; n%200 == 0 {
			r.Alarm, rare = "over_torque", append(rare, r)
		}
		s.Append(r)
	}
	save(t, s)
	same(t, history(t, s, Query{Kind: record.Alarm, Alarm: "over_torque"}), rare)
	same(t, history(t, s, Query{Kind: record.Alarm, Name: "a", Alarm: "over_torque", To: rare[3].Time, Limit: 2, Newest: true}),
		[]*record.Record{rare[2], rare[1]})
}

func TestSetAsideIsBoundedAndCounted(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir, roomy)
	c := follow(t, s, "influxdb", record.Series)
	for n := range maxRejected + 5 {
		c.SetAside(rec(record.Tong, n, 0), "field type conflict")
		if n == 10 {
			save(t, s)
		}
	}
	must(t, s.Close())
	s = open(t, dir, roomy)
	got, err := s.Rejected(t.Context())
	must(t, err)
	if len(got) != maxRejected || number(got[0].Record) != 5 || got[0].Reason != "field type conflict" || s.Stats().SetAside != maxRejected+5 {
		t.Fatalf("kept %d from %+v, counted %d", len(got), got[0], s.Stats().SetAside)
	}
}

func TestEveryCommitIsSynced(t *testing.T) {
	var synchronous int
	must(t, open(t, t.TempDir(), roomy).db.write.QueryRow("PRAGMA synchronous").Scan(&synchronous))
	if full := 2; synchronous != full {
		t.Errorf("synchronous is %d", synchronous)
	}
}

// Each row spells out its names, so a site with many gets longer rows.
func TestManyNamesShareARow(t *testing.T) {
	s := open(t, t.TempDir(), roomy)
	c := follow(t, s, "influxdb", record.Series)
	var want []*record.Record
	for n := range 4 * shortRow {
		want = append(want, rec(record.Device, n, 0))
		want[n].Name = fmt.Sprint("dyno", n%200)
	}
	save(t, s, want...)
	var rows int
	must(t, s.db.read.QueryRow("SELECT count(*) FROM series").Scan(&rows))
	if same(t, drain(t, c), want); rows != 1 {
		t.Errorf("%d rows", rows)
	}
}

// BenchmarkDrain reads a backlog of a million records from the disk.
func BenchmarkDrain(b *testing.B) {
	const records, batch = 1_000_000, 5000
	s := open(b, b.TempDir(), config.Store{})
	follow(b, s, "hold", record.Series)
	for n := 0; n < records; n += batch {
		save(b, s, class(mixed(2*n, 2*(n+batch), 2), record.Series)[:batch]...)
	}
	for turn := 0; b.Loop(); turn++ {
		c := follow(b, s, fmt.Sprint(turn), record.Series)
		for n, _ := c.Backlog(); n > 0; n, _ = c.Backlog() {
			rs, err := c.Next(b.Context(), batch)
			must(b, err)
			c.Ack(len(rs))
		}
	}
}
