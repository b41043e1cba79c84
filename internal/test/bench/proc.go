//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"rigfloor/internal/test/peertest"
)

// cpuSeconds is the user and system time of all a process's threads. Its
// clock counts nanoseconds, where /proc counts hundredths of a second.
func (t *trial) cpuSeconds(p *peertest.Process) float64 {
	const schedulerClock = 2 // as clock_getcpuclockid(3) forms the id
	var used unix.Timespec
	if err := unix.ClockGettime(int32(^p.PID()<<3|schedulerClock), &used); err != nil {
		t.Fatalf("a program under measure has ended: %v", err)
	}
	return time.Duration(used.Nano()).Seconds()
}

// wakeUps counts the times that a process's threads have gone to sleep.
func (t *trial) wakeUps(p *peertest.Process) (n float64) {
	threads, err := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/status", p.PID()))
	t.must(err)
	for _, status := range threads {
		count, _ := strconv.ParseFloat(procText(status, "voluntary_ctxt_switches"), 64) // a thread may have ended
		n += count
	}
	return n
}

// mebibytes reads a size from a process's status, such as VmRSS.
func (t *trial) mebibytes(p *peertest.Process, key string) float64 {
	return t.procNumber(p, "status", key) / 1024
}

func (t *trial) procNumber(p *peertest.Process, file, key string) float64 {
	path := fmt.Sprintf("/proc/%d/%s", p.PID(), file)
	n, err := strconv.ParseFloat(strings.TrimSuffix(procText(path, key), " kB"), 64)
	if err != nil {
		t.Fatalf("no %s in %s: has the program ended?", key, path)
	}
	return n
}

// procText returns the value of a "key: value" line, or nothing.
func procText(path, key string) string {
	text, _ := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		if k, value, _ := strings.Cut(line, ":"); strings.TrimSpace(k) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func loadAverage() string {
	text, _ := os.ReadFile("/proc/loadavg")
	load, _, _ := strings.Cut(string(text), " ")
	return load
}

// requireDisk refuses a folder in memory, where a sync costs nothing.
func requireDisk(dir string) error {
	var fs unix.Statfs_t
	if err := unix.Statfs(dir, &fs); err != nil {
		return fmt.Errorf("-dir %s: %w", dir, err)
	}
	if kind := uint32(fs.Type); kind == unix.TMPFS_MAGIC || kind == unix.RAMFS_MAGIC {
		return fmt.Errorf("%s is in memory; give -dir a folder on a real disk", dir)
	}
	return nil
}

// profile samples a process, kernel included, into NAME.perf until stop. It does nothing without -profile.
func (t *trial) profile(name string, p *peertest.Process) (stop func()) {
	if t.profiles == "" {
		return func() {}
	}
	file := filepath.Join(t.profiles, name+".perf")
	perf := peertest.Start(t, peertest.Require(t, "perf"), "record", "--no-buildid-cache", "-e", "cpu-clock",
		"-F", "1999", "-g", "-o", file, "-p", strconv.Itoa(p.PID()))
	return func() {
		if !perf.Running() {
			t.Fatalf("perf ended early: %s", perf.Stderr())
		}
		perf.Signal(syscall.SIGINT)
		perf.Wait()
		t.Logf("read the profile with: perf report -i %s", file)
	}
}
