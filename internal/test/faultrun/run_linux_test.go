package faultrun

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"rigfloor/internal/test/peertest"
)

var (
	full     = flag.Bool("full", false, "make the full run, of about five minutes")
	seed     = flag.Uint64("seed", 1, "seed of the faults")
	prebuilt = flag.String("binary", "", "absolute path of the rigfloor to test, in place of a new build")
)

// plan sizes a run.
type plan struct {
	kills        int
	rounds       int // of outages, without a kill
	warmUp       int // the first rounds, which set the level for leaks
	transactions int // at least, on the noisy lines
	memorySlack  int // bytes that resident memory may gain after the warm-up
	longStall    time.Duration
}

var (
	// Memory gains about 5 MiB in a process's first 40 s, which only the full run's warm-up covers.
	shortPlan = plan{kills: 12, rounds: 4, warmUp: 2, transactions: 5000, memorySlack: 12 << 20}
	// The long stall outlasts both destinations' timeouts.
	fullPlan = plan{kills: 100, rounds: 12, warmUp: 4, transactions: 100_000, memorySlack: 6 << 20, longStall: 17 * time.Second}
)

// diskVariable gives a child the folder to mount its small disk on.
const diskVariable = "RIGFLOOR_FAULTRUN_DISK"

func TestFaultRun(t *testing.T) {
	if testing.Short() {
		t.Skip("takes most of a minute")
	}
	peertest.Require(t, "mosquitto")
	peertest.Require(t, "influxd")
	if disk := os.Getenv(diskVariable); disk != "" {
		run(t, disk, mountSmallDisk(disk))
		return
	}
	disk, _ := realDisk(t)
	must(t, os.Mkdir(filepath.Join(disk, "box"), 0o700))
	child := inOwnMounts(disk)
	if err := child.Start(); err != nil {
		run(t, disk, err)
		return
	}
	must(t, child.Wait())
}

// inOwnMounts returns this test as a command that may mount a file system without privilege.
func inOwnMounts(disk string) *exec.Cmd {
	cmd := exec.Command(os.Args[0], "-test.run=^TestFaultRun$")
	flag.Visit(func(f *flag.Flag) {
		switch f.Name {
		case "full", "seed", "binary", "test.v":
			cmd.Args = append(cmd.Args, "-"+f.Name+"="+f.Value.String())
		}
	})
	cmd.Env = append(os.Environ(), diskVariable+"="+disk)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
		Pdeathsig:   syscall.SIGKILL,
	}
	return cmd
}

// run makes the run with its store on disk. It begins on a small file system, unless mountErr says why not.
func run(t *testing.T, disk string, mountErr error) {
	p, binary := shortPlan, *prebuilt
	if *full {
		p = fullPlan
	}
	if binary == "" {
		var err error
		binary, err = peertest.Build(t.TempDir())
		must(t, err)
	}
	r, start := newRig(t, binary, disk), time.Now()
	r.awaitRecovery()
	if mountErr == nil {
		r.fillDisk()
		r.moveToRealDisk()
	} else {
		t.Run("full disk", func(t *testing.T) { t.Skipf("this system allows no private mount: %v", mountErr) })
	}
	fileSystem := fileSystemOf(t, r.dataDir())
	r.killRepeatedly(p.kills)
	r.awaitRecovery()
	r.liveLong(p)
	r.awaitEvents()
	r.checkAnnex()
	if code := r.daemon.Stop(); code != 0 {
		t.Errorf("the daemon stopped with exit code %d", code)
	}
	r.endLife()
	t.Logf("seed %d, on %s, %v: %d kills, %v", *seed, fileSystem, time.Since(start).Round(time.Second), len(r.lives)-1, r.outages)

	r.checkSeries()
	r.checkTorques()
	r.checkEvents()
	r.checkWells()
	r.checkNotices()
}
