package faultrun

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/prometheus/procfs"
	"golang.org/x/sys/unix"

	"rigfloor/internal/test/peertest"
)

// realDisk returns a new folder on a file system where a sync means something, and that system's type.
func realDisk(t *testing.T) (dir, kind string) {
	for _, parent := range []string{os.TempDir(), "/var/tmp"} {
		parent, err := filepath.EvalSymlinks(parent)
		if err != nil {
			continue
		}
		if kind = fileSystemOf(t, parent); kind != "tmpfs" && kind != "ramfs" {
			dir, err = os.MkdirTemp(parent, "rigfloor-faultrun-") //nolint:usetesting // t.TempDir may be in memory
			must(t, err)
			t.Cleanup(func() { must(t, os.RemoveAll(dir)) })
			return dir, kind
		}
	}
	peertest.Missing(t, "the temporary folders are in memory; set TMPDIR to a folder on a disk")
	return "", ""
}

func fileSystemOf(t *testing.T, dir string) (kind string) {
	mounts, err := procfs.GetMounts()
	must(t, err)
	longest := 0
	for _, m := range mounts {
		if point := strings.TrimSuffix(m.MountPoint, "/") + "/"; strings.HasPrefix(dir+"/", point) && len(point) >= longest {
			kind, longest = m.FSType, len(point)
		}
	}
	return kind
}

// mountSmallDisk puts a file system that can be filled where the data folder will be.
func mountSmallDisk(disk string) error {
	return syscall.Mount("tmpfs", filepath.Join(disk, "box"), "tmpfs", 0, "size=64m")
}

// fillDisk takes all the space until the daemon has raised the alarm and gone
// on measuring for a while. It needs a new store, whose log still has to grow.
func (r *rig) fillDisk() {
	filler, err := os.Create(filepath.Join(r.disk, "box", "filler"))
	must(r.T, err)
	for block := make([]byte, 1<<20); err == nil; {
		_, err = filler.Write(block)
	}
	if !errors.Is(err, syscall.ENOSPC) {
		r.Fatal(err)
	}
	r.sub.WaitFor("rigfloor/trial/daemon/alarm/store_failing", func(m peertest.Message) bool {
		return peertest.Decode[struct{ Active bool }](r, m).Active
	})
	r.daemon.Await("store_failing at the webhook, with the disk still full", func() bool {
		return slices.ContainsFunc(r.hook.notices(), func(n notice) bool { return n.Alarm == "store_failing" })
	})
	time.Sleep(2 * jointEvery)
	must(r.T, errors.Join(filler.Close(), os.Remove(filler.Name())))
	r.outages["full disks"]++
	r.awaitRecovery()
}

// moveToRealDisk kills the daemon, and puts its folder on the disk under the small one.
func (r *rig) moveToRealDisk() {
	r.kill(func() {
		moved := filepath.Join(r.disk, "moved")
		must(r.T, os.CopyFS(moved, os.DirFS(r.dataDir())))
		must(r.T, syscall.Unmount(filepath.Dir(r.dataDir()), 0))
		must(r.T, os.Rename(moved, r.dataDir()))
	})
}

// limitFiles makes the daemon's writes fail beyond an offset in any file. A real disk cannot be filled without privilege.
func (r *rig) limitFiles(size uint64) {
	var limit unix.Rlimit
	must(r.T, unix.Prlimit(r.daemon.PID(), unix.RLIMIT_FSIZE, nil, &limit))
	limit.Cur = min(size, limit.Max)
	must(r.T, unix.Prlimit(r.daemon.PID(), unix.RLIMIT_FSIZE, &limit, nil))
}
