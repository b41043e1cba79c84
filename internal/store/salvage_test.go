package store

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"rigfloor/internal/record"
	"rigfloor/internal/store/pack"
)

// filled returns the file of a closed store with records 0 to 2999.
func filled(t *testing.T) []byte {
	dir := t.TempDir()
	s := open(t, dir, roomy)
	follow(t, s, "d", record.Series)
	s.Put("key", []byte("value"))
	for n := 0; n < 3000; n += 100 {
		save(t, s, mixed(n, n+100, 10)...)
	}
	must(t, s.Close())
	b, err := os.ReadFile(filepath.Join(dir, fileName))
	must(t, err)
	return b
}

// checkSurvivors wants a working store with enough of its records, unaltered
// and in order.
func checkSurvivors(t *testing.T, s *Store, least int) {
	t.Helper()
	save(t, s, mixed(3000, 3010, 10)...)
	got, last := drain(t, follow(t, s, "d", record.Series)), -1
	for _, r := range got {
		n := number(r)
		if n <= last || !reflect.DeepEqual(r, mixed(n, n+1, 10)[0]) {
			t.Fatalf("after record %d came %+v", last, r)
		}
		last = n
	}
	if len(got)-10 < least || last != 3009 {
		t.Errorf("%d records up to %d, want at least %d old ones and the new", len(got), last, least)
	}
}

func TestDamagedFileIsSetAside(t *testing.T) {
	good := filled(t)
	middle := len(good) / 2 / pageSize * pageSize
	for name, c := range map[string]struct {
		harm  func([]byte) []byte
		least int
		state bool
	}{
		"a lost block": {func(b []byte) []byte { clear(b[middle : middle+8192]); return b }, 2800, true},
		"cut short":    {func(b []byte) []byte { return b[:len(b)*3/4] }, 2000, true},
		"no header":    {func(b []byte) []byte { clear(b[:100]); return b }, 3000, false},
		"no roots":     {func(b []byte) []byte { clear(b[:4096]); return b }, 3000, false},
		"not a store":  {func([]byte) []byte { return bytes.Repeat([]byte("junk"), 5000) }, 0, false},
		"empty":        {func([]byte) []byte { return nil }, 0, false},
	} {
		t.Run(name, func(t *testing.T) {
			dir, bad := t.TempDir(), c.harm(bytes.Clone(good))
			must(t, os.WriteFile(filepath.Join(dir, fileName), bad, 0o600))
			s := open(t, dir, roomy)
			st := settled(t, s)
			s.DamageTold(st)
			if aside, err := os.ReadFile(st.Salvaged); err != nil || !bytes.Equal(aside, bad) {
				t.Errorf("the damaged file was not kept as it was (%v)", err)
			}
			if _, ok := s.Get("key"); ok != c.state {
				t.Errorf("state kept: %v", ok)
			}
			checkSurvivors(t, s, c.least)
			must(t, s.Close())
			if again := settled(t, open(t, dir, roomy)).Salvaged; again != "" {
				t.Errorf("salvaged again: %s", again)
			}
		})
	}
}

func TestDamageWhileRunning(t *testing.T) {
	good := filled(t)
	running := func(at int, with []byte) *Store {
		path := filepath.Join(t.TempDir(), fileName)
		must(t, os.WriteFile(path, good, 0o600))
		s := open(t, filepath.Dir(path), roomy)
		settled(t, s)
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		must(t, err)
		t.Cleanup(func() { f.Close() }) // closing it sooner would drop SQLite's locks
		_, err = f.WriteAt(with, int64(at))
		must(t, err)
		return s
	}
	s := running(len(good)/2/pageSize*pageSize, make([]byte, 8192))
	if checkSurvivors(t, s, 2800); s.Stats().Salvaged == "" {
		t.Error("lost pages were not reported")
	}
	// SQLite cannot see a changed value; the row's checksum does.
	s = running(bytes.Index(good, pack.Encode([]pack.Item{{Seq: 1508, Record: rec(record.Makeup, 1507, 10)}})[60:70]), []byte("wrong"))
	if checkSurvivors(t, s, 2999); settled(t, s).Dropped != (marks{0, 0, 1}) || s.Stats().Salvaged == "" {
		t.Errorf("dropped %v, want one event", s.Stats().Dropped)
	}
}

func FuzzScavengedPage(f *testing.F) {
	file, err := os.ReadFile("testdata/v1.db")
	must(f, err)
	for page := range slices.Chunk(file, pageSize) {
		f.Add(page)
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		page := make([]byte, pageSize)
		copy(page, b)
		pages := &blockReader{file: bytes.NewReader(file)}
		for values := range leafRows(page, func(n uint32) []byte { return pages.page((int64(n)-1)*pageSize, pageSize) }, nil) {
			if r, ok := rowOf(values); ok {
				if _, err := pack.Decode(r.data); err != nil {
					t.Fatalf("took %v: %v", r, err)
				}
			}
		}
	})
}
