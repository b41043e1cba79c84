package store

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

var (
	epoch = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	roomy = config.Store{MaxSize: 1 << 30, Keep: time.Hour}
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// patient bounds a wait that only a bug would make long.
func patient(t testing.TB) context.Context {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

func open(t testing.TB, dir string, cfg config.Store) *Store {
	t.Helper()
	s, err := Open(dir, cfg, nil)
	must(t, err)
	t.Cleanup(func() { s.Close() })
	s.patience = time.Minute
	return s
}

// settled waits for the first check, and for any salvage, to end.
func settled(t testing.TB, s *Store) Stats {
	t.Helper()
	if !s.await(patient(t), func() bool { return !s.stats.Salvaging && (s.checks > 0 || s.stats.Damages > 0) }) {
		t.Fatalf("it does not settle: %+v", s.Stats())
	}
	return s.Stats()
}

// folder is the files of a data folder, by name.
type folder map[string][]byte

// copyOf an open store's folder is what a kill would leave.
func copyOf(t testing.TB, dir string) folder {
	entries, err := os.ReadDir(dir)
	must(t, err)
	f := folder{}
	for _, e := range entries {
		f[e.Name()], err = os.ReadFile(filepath.Join(dir, e.Name()))
		if os.IsNotExist(err) {
			return copyOf(t, dir) // a new mirror has just taken the old one's name
		}
		must(t, err)
	}
	return f
}

func (f folder) write(t testing.TB) (dir string) {
	dir = t.TempDir()
	for name, b := range f {
		must(t, os.WriteFile(filepath.Join(dir, name), b, 0o600))
	}
	return dir
}

// with returns the folder with one file changed; nil deletes it.
func (f folder) with(name string, content []byte) folder {
	f = maps.Clone(f)
	if f[name] = content; content == nil {
		delete(f, name)
	}
	return f
}

func follow(t testing.TB, s *Store, name string, from record.Class) *Cursor {
	t.Helper()
	c, err := s.Follow(name, from)
	must(t, err)
	return c
}

func save(t testing.TB, s *Store, rs ...*record.Record) {
	t.Helper()
	s.Append(rs...)
	must(t, s.Sync(patient(t)))
}

// rec makes record number n, with some numbers that do not pack.
func rec(kind record.Kind, n, noise int) *record.Record {
	r := &record.Record{Kind: kind, Name: "a", Time: epoch.Add(time.Duration(n) * time.Second)}
	if kind.Class() != record.Series {
		r.ID = fmt.Sprint("id-", n)
	}
	r.AddNumber("n", float64(n))
	rng := rand.New(rand.NewPCG(uint64(n), 0))
	for range noise {
		r.AddNumber("x", rng.Float64())
	}
	return r
}

func number(r *record.Record) int { return int(r.Fields[0].Number) }

// mixed makes records from..to-1: of every ten, one event and one summary.
func mixed(from, to, noise int) (rs []*record.Record) {
	for n := from; n < to; n++ {
		kind := record.Device
		switch n % 10 {
		case 3:
			kind = record.Stroke
		case 7:
			kind = record.Makeup
		}
		rs = append(rs, rec(kind, n, noise))
	}
	return rs
}

func only(rs []*record.Record, keep func(record.Class) bool) (kept []*record.Record) {
	for _, r := range rs {
		if keep(r.Kind.Class()) {
			kept = append(kept, r)
		}
	}
	return kept
}

func class(rs []*record.Record, want record.Class) []*record.Record {
	return only(rs, func(c record.Class) bool { return c == want })
}

// drain takes and acknowledges the whole backlog.
func drain(t testing.TB, c *Cursor) (all []*record.Record) {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	for n, _ := c.Backlog(); n > 0; n, _ = c.Backlog() {
		rs, err := c.Next(ctx, 100)
		must(t, err)
		all = append(all, rs...)
		c.Ack(len(rs))
	}
	return all
}

func history(t testing.TB, s *Store, q Query) []*record.Record {
	t.Helper()
	rs, err := s.History(patient(t), q)
	must(t, err)
	return rs
}

func same(t testing.TB, got, want []*record.Record) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if !reflect.DeepEqual(got[i], want[i]) {
			t.Fatalf("record %d is %+v, want %+v", i, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("got %d records, want %d", len(got), len(want))
	}
}

// grow ages the store as running would.
func (s *Store) grow(d time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.ranFor += d
}
