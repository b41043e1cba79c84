package store

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"rigfloor/internal/record"
)

// running returns a store with some records in its file, and some in its log.
func running(t *testing.T) (s *Store, dir string, rs []*record.Record) {
	dir, rs = filepath.Join(t.TempDir(), "data"), mixed(0, 200, 20)
	s = open(t, dir, roomy)
	follow(t, s, "d", record.Series)
	save(t, s, rs[:100]...)
	must(t, s.Close())
	s = open(t, dir, roomy)
	save(t, s) // the first commit ends with a checkpoint
	s.Put("key", []byte("value"), rs[100:]...)
	save(t, s)
	settled(t, s)
	return s, dir, rs
}

func TestRemovedStoreIsMadeAgainWhole(t *testing.T) {
	other, err := os.ReadFile("testdata/v1.db")
	must(t, err)
	for name, remove := range map[string]func(dir, db string) error{
		"folder deleted": func(dir, _ string) error { return os.RemoveAll(dir) },
		"folder renamed": func(dir, _ string) error { return os.Rename(dir, dir+".old") },
		"folder replaced": func(dir, _ string) error {
			return errors.Join(os.RemoveAll(dir), os.Rename(folder{fileName: other}.write(t), dir))
		},
		"file deleted": func(_, db string) error { return os.Remove(db) },
		"file renamed": func(_, db string) error { return os.Rename(db, db+".old") },
		"file replaced": func(_, db string) error {
			return errors.Join(os.WriteFile(db+".other", other, 0o600), os.Rename(db+".other", db))
		},
		"log deleted":   func(_, db string) error { return os.Remove(db + "-wal") },
		"index deleted": func(_, db string) error { return os.Remove(db + "-shm") },
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				s, dir, rs := running(t)
				synctest.Wait()
				must(t, remove(dir, s.path))
				time.Sleep(time.Second) // with nothing to write
				st := s.Stats()
				if _, err := os.Stat(st.Salvaged); err != nil || st.Damage != Removed || st.WriteError != nil {
					t.Fatalf("%v; %+v", err, st)
				}
				if _, err := Open(dir, roomy, nil); !errors.Is(err, ErrLocked) {
					t.Errorf("a second daemon: %v", err)
				}
				later := mixed(200, 210, 0)
				save(t, s, later...)
				s = open(t, copyOf(t, dir).write(t), roomy)
				same(t, drain(t, follow(t, s, "d", record.Series)), slices.Concat(rs, later))
				if value, _ := s.Get("key"); string(value) != "value" {
					t.Errorf("the value is %q", value)
				}
			})
		})
	}
}

func TestIndexCutShortUnderTheStoreLosesNothing(t *testing.T) {
	for _, size := range []int64{0, 100, 4096} {
		s, _, rs := running(t)
		must(t, os.Truncate(s.path+"-shm", size))
		later := mixed(200, 210, 0)
		save(t, s, later...)
		same(t, drain(t, follow(t, s, "d", record.Series)), slices.Concat(rs, later))
		if st := s.Stats(); st.Salvaged == "" || st.WriteError != nil {
			t.Errorf("at %d bytes: %+v", size, st)
		}
	}
}

func TestStoreRemovedJustBeforeAStopIsKept(t *testing.T) {
	s, dir, rs := running(t)
	must(t, os.Rename(dir, dir+".old"))
	must(t, os.RemoveAll(dir+".old"))
	must(t, s.Close())
	s = open(t, dir, roomy)
	same(t, drain(t, follow(t, s, "d", record.Series)), rs)
	if s.Stats().Damage != Removed {
		t.Errorf("nobody was told: %+v", s.Stats())
	}
}

func TestFolderThatCannotBeMadeAgainIsAFailure(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, dir, rs := running(t)
		synctest.Wait()
		must(t, errors.Join(os.RemoveAll(dir), os.WriteFile(dir, nil, 0o600)))
		awaitWriteError(t, s)
		later := mixed(200, 210, 0)
		s.Append(later...)
		synctest.Wait()
		must(t, os.Remove(dir))
		save(t, s)
		same(t, drain(t, follow(t, s, "d", record.Series)), slices.Concat(rs, later))
	})
}

func TestLockAndMirrorComeBackQuietly(t *testing.T) {
	s, dir, _ := running(t)
	must(t, remove(filepath.Join(dir, "store.lock"), filepath.Join(dir, mirrorName)))
	save(t, s)
	save(t, s)
	if _, err := Open(dir, roomy, nil); !errors.Is(err, ErrLocked) || readMirror(filepath.Join(dir, mirrorName)) == nil || s.Stats().Damages > 0 {
		t.Errorf("%v; %+v", err, s.Stats())
	}
}

func TestFileOverwrittenInPlaceIsNoticed(t *testing.T) {
	for _, name := range []string{fileName, walName} {
		synctest.Test(t, func(t *testing.T) {
			s, dir, rs := running(t)
			synctest.Wait()
			must(t, os.Truncate(filepath.Join(dir, name), 0))
			time.Sleep(2 * time.Second)
			if st := s.Stats(); st.Salvaged == "" || st.WriteError != nil {
				t.Fatalf("with %s emptied: %+v", name, st)
			}
			among(t, history(t, s, Query{Kind: record.Makeup}), rs)
		})
	}
}

// stepped returns a store whose writer's steps are the test's to take.
func stepped(t *testing.T, dir string) *Store {
	s := newStore(dir, roomy, nil)
	must(t, s.takeLock())
	must(t, s.load())
	t.Cleanup(s.release)
	return s
}

// However long a salvage takes, new records are stored and delivered meanwhile.
// A cursor that is behind waits, and a restart does not end the salvage.
func TestWorkGoesOnDuringASalvage(t *testing.T) {
	s, dir, rs := running(t)
	drain(t, follow(t, s, "mqtt", record.Summary))
	must(t, s.Close())
	f := copyOf(t, dir)
	dir = f.with(fileName, flipped(f[fileName], 0)).write(t)
	s = stepped(t, dir)
	if st := s.Stats(); st.Salvaged == "" || !st.Salvaging {
		t.Fatalf("at its beginning: %+v", st)
	}
	event := rec(record.Alarm, 200, 0)
	s.Append(event)
	s.flush(false)
	same(t, drain(t, follow(t, s, "mqtt", record.Summary)), []*record.Record{event})
	early, err := follow(t, s, "d", record.Series).fill(t.Context(), s.head, 10)
	_, scanErr := s.Scan(t.Context(), record.Makeup, "", epoch, time.Time{}, func(*record.Record) error { return nil })
	if len(early) > 0 || !errors.Is(err, ErrSalvaging) || !errors.Is(scanErr, ErrSalvaging) {
		t.Fatalf("got %d records, %v and %v", len(early), err, scanErr)
	}
	s.startJob()
	s.batch = <-s.found
	s.commitBatch()

	s = open(t, copyOf(t, dir).write(t), roomy)
	same(t, drain(t, follow(t, s, "d", record.Series)), append(rs, event))
	if st := settled(t, s); st.Salvaged == "" || st.Dropped != (marks{}) {
		t.Errorf("%+v", st)
	}
}

// With no ledger, the old records are found only after a new receiver may have started.
func TestSkippedPastStaysSkippedOnceItIsFound(t *testing.T) {
	f := filled(t)
	s := stepped(t, folder{fileName: flipped(f, 0)}.write(t))
	c, event := follow(t, s, "receiver", record.Event), rec(record.Alarm, 3000, 0)
	c.Skip()
	s.Append(event)
	s.flush(false)
	got, err := c.fill(t.Context(), s.head, 10)
	must(t, err)
	same(t, got, []*record.Record{event})
}

// Taking every connection leaves reads and writes waiting, as a hung disk does.
func TestHungDiskHoldsUpNobodyAndShows(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, _, _ := running(t)
		s.patience = time.Second / 4
		c := follow(t, s, "d", record.Series)
		_, err := c.Next(t.Context(), 1)
		must(t, err)
		var taken []*sql.Conn
		for _, db := range []*sql.DB{s.db.write, s.db.read} {
			for range db.Stats().MaxOpenConnections {
				conn, err := db.Conn(t.Context())
				must(t, err)
				taken = append(taken, conn)
			}
		}
		ctx, cancel := context.WithCancel(t.Context())
		go c.Next(ctx, 1000) //nolint:errcheck // it is only there to be stuck
		synctest.Wait()
		began := time.Now()
		s.Put("key", []byte("new"), rec(record.Alarm, 200, 0))
		c.Ack(1)
		for range 10 {
			if n, _ := c.Backlog(); n != 199 || !s.WantsSeries() || stateOf(s)["key"] != "new" {
				t.Errorf("the backlog is %d", n)
			}
		}
		if waited := time.Since(began); waited > s.patience || s.Stats().WriteError != nil {
			t.Errorf("waited %v; %+v", waited, s.Stats())
		}
		time.Sleep(hungAfter)
		if err := s.Stats().WriteError; !errors.Is(err, ErrHung) {
			t.Errorf("the write error is %v", err)
		}
		cancel()
		for _, conn := range taken {
			must(t, conn.Close())
		}
		save(t, s)
		must(t, s.Stats().WriteError)
	})
}
