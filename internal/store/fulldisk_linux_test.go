package store

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"rigfloor/internal/record"
)

// onSmallDisk runs test on a tmpfs, in a child with its own mount namespace.
func onSmallDisk(t *testing.T, size string, test func(t *testing.T, dir string)) {
	if dir := os.Getenv(childDir); dir != "" {
		if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size="+size); err != nil {
			t.Skip(err)
		}
		test(t, dir)
		return
	}
	cmd := child(t, t.TempDir())
	cmd.Args = append(cmd.Args, "-test.v")
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	out, err := cmd.CombinedOutput()
	if cmd.Process == nil || bytes.Contains(out, []byte("--- SKIP")) {
		t.Skipf("this system allows no private mount: %v %s", err, out)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestReallyFullDisk(t *testing.T) { onSmallDisk(t, "2m", fillDisk) }

func fillDisk(t *testing.T, dir string) {
	all := mixed(0, 1000, 10)
	s := open(t, dir, roomy)
	follow(t, s, "d", record.Series)
	save(t, s, all[:100]...)
	must(t, s.Close())

	hog := filepath.Join(dir, "hog")
	if err := os.WriteFile(hog, make([]byte, 4<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
		t.Fatal(err)
	}
	s = open(t, dir, roomy) // it starts with no room at all
	c := follow(t, s, "d", record.Series)
	s.Append(all[100:]...)
	awaitWriteError(t, s)
	same(t, drain(t, c), all[:100]) // and still delivers what it had

	must(t, os.Remove(hog))
	save(t, s)
	same(t, drain(t, c), all[100:])
	if st := s.Stats(); st.WriteError != nil || st.Salvaged != "" || st.Dropped != (marks{}) {
		t.Fatalf("%+v", st)
	}
}

func TestMigrationWaitsForRoom(t *testing.T) {
	onSmallDisk(t, "1m", func(t *testing.T, dir string) {
		old, err := os.ReadFile("testdata/v1.db")
		must(t, err)
		hog := filepath.Join(dir, "hog")
		for name, b := range (folder{fileName: old, fileName + "-wal": {}, fileName + "-shm": make([]byte, 32<<10)}) {
			must(t, os.WriteFile(filepath.Join(dir, name), b, 0o600))
		}
		if err := os.WriteFile(hog, make([]byte, 2<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
			t.Fatal(err)
		}
		s := open(t, dir, roomy)
		awaitWriteError(t, s)
		same(t, history(t, s, Query{Kind: record.Makeup}), class(mixed(0, 20, 2), record.Event))
		must(t, os.Remove(hog))
		save(t, s)
		must(t, s.Close())
		checkFixture(t, open(t, dir, roomy))
	})
}

func TestDiskSmallerThanTheCap(t *testing.T) {
	onSmallDisk(t, "32m", func(t *testing.T, dir string) {
		s, event := open(t, dir, roomy), rec(record.Makeup, 0, 0)
		follow(t, s, "d", record.Series)
		save(t, s, event)
		bulky := rec(record.Device, 1, 0)
		bulky.AddText("note", strings.Repeat("?", 256<<10))
		for range 130 { // more than the disk holds
			save(t, s, bulky)
		}
		if st := s.Stats(); !st.Full || st.Dropped[record.Series] == 0 || st.WriteError != nil {
			t.Fatalf("%+v", st)
		}
		same(t, history(t, s, Query{Kind: record.Makeup}), []*record.Record{event})
	})
}
