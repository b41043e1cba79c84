//go:build !ppc64 && !ppc64le

package acquisition

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"rigfloor/internal/test/peertest"
)

// openPty makes a pseudo-terminal whose port is at path, and returns the slaves' end.
func openPty(t testing.TB, path string, flags int) (fd int) {
	t.Helper()
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_CLOEXEC|flags, 0)
	if err != nil {
		t.Fatal(err)
	}
	n, err := unix.IoctlGetInt(fd, unix.TIOCGPTN)
	if err = errors.Join(err, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0), os.Symlink(fmt.Sprint("/dev/pts/", n), path)); err != nil {
		t.Fatal(err)
	}
	return fd
}

// plug serves fake slaves at path, until unplug or the end of the test.
func plug(t *testing.T, path string, f *fakeLine) (unplug func()) {
	far := os.NewFile(uintptr(openPty(t, path, unix.O_NONBLOCK)), "slaves")
	// Held open, as reads at the far end fail whenever nobody has the port.
	near, err := os.OpenFile(path, os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Fatal(err)
	}
	var wg sync.WaitGroup
	wg.Go(func() { f.serve(far) })
	unplug = sync.OnceFunc(func() { _ = os.Remove(path); far.Close(); near.Close(); wg.Wait() })
	t.Cleanup(unplug)
	return unplug
}

func serialBus(t testing.TB, d Device) Bus {
	b := testBus(d)
	b.Port = filepath.Join(t.TempDir(), "tty")
	return b
}

func TestPortHasOneOwnerAndStopsMidTransaction(t *testing.T) {
	b := serialBus(t, registers("cell", 1, 0, 0))
	b.Timeout = time.Hour
	f := &fakeLine{fault: func(a *asked) { a.reply = nil }}
	plug(t, b.Port, f)
	owner := start(t, b)
	peertest.Eventually(t, "a request", func() bool { return len(f.requests()) > 0 })

	second, _ := NewPoller(b, nil)
	if err := second.Run(t.Context(), nil); !errors.Is(err, ErrPortBusy) {
		t.Errorf("a second poller got %v", err)
	} else {
		contains(t, err.Error(), b.Port)
	}
	if owner.Run(t.Context(), nil) == nil {
		t.Error("one poller ran twice at once")
	}
	owner.stop()
	if len(owner.readings) > 0 || owner.Stats().LinkUp {
		t.Errorf("stopping gave %v, %+v", owner.readings, owner.Stats())
	}
}

func TestUnpluggedAdapterIsReopened(t *testing.T) {
	t.Parallel()
	b := serialBus(t, registers("cell", 1, 0, 0))
	began := time.Now()
	l := start(t, b)
	for range 2 {
		l.await(t, "cell", LinkDown)
		unplug := plug(t, b.Port, &fakeLine{})
		l.await(t, "cell", Good)
		unplug()
	}
	l.await(t, "cell", LinkDown)
	if n, limit := l.Stats().Devices[0].Errors[LinkDown], 6+4*time.Since(began).Seconds(); float64(n) > limit {
		t.Errorf("%d gaps in %v", n, time.Since(began))
	}
}

func TestAnyBaudRate(t *testing.T) {
	t.Parallel()
	for _, baud := range []int{9600, 14400, 76800} {
		b := serialBus(t, registers("cell", 1, 20*ms, 0))
		b.Baud, b.Parity, b.StopBits = baud, ParityEven, 2
		plug(t, b.Port, &fakeLine{})
		start(t, b).await(t, "cell", Good)
		tty, err := os.OpenFile(b.Port, os.O_RDONLY|unix.O_NOCTTY, 0)
		if err != nil {
			t.Fatal(err)
		}
		got, err := unix.IoctlGetTermios(int(tty.Fd()), unix.TCGETS2)
		tty.Close()
		if err != nil || int(got.Ospeed) != baud || got.Cflag&unix.CSTOPB == 0 {
			t.Errorf("at %d baud the port has %+v, %v", baud, got, err)
		}
	}
}

func TestUnfitPortIsExplained(t *testing.T) {
	t.Parallel()
	for want, prepare := range map[string]func(*Bus){
		"refuses RS-485":    func(b *Bus) { b.RS485 = true; plug(t, b.Port, &fakeLine{}) },
		"not a serial port": func(b *Bus) { b.Port = peertest.WriteFile(t, t.TempDir(), "notes", "") },
	} {
		b := serialBus(t, registers("cell", 1, 0, 0))
		prepare(&b)
		l := start(t, b)
		l.await(t, "cell", LinkDown)
		l.await(t, "cell", LinkDown)
		contains(t, outcome{logs: l.logs}.logged(), want, b.Port)
	}
}

func TestFaultsOnAPseudoTerminal(t *testing.T) {
	t.Parallel()
	b := serialBus(t, registers("cell", 1, 0, 1, 3, 5))
	b.Timeout = 30 * ms
	f := &fakeLine{fault: func(a *asked) {
		switch a.n % 50 {
		case 10:
			a.delay = 7 * b.Timeout
		case 30:
			a.reply[3] ^= 0x80
		default:
			a.reply = append(append(a.frame[:8:8], 0), a.reply...)
		}
	}}
	plug(t, b.Port, f)
	l := start(t, b)
	peertest.Eventually(t, "200 requests", func() bool { return len(f.requests()) > 200 })
	l.stop()
	good := 0
	for _, r := range l.readings {
		for i, s := range r.Samples {
			if s.Quality == Good {
				if good++; int(s.Value)>>12 != 1+2*i {
					t.Fatalf("address %d is %#04x", 1+2*i, int(s.Value))
				}
			}
		}
	}
	if good == 0 {
		t.Error("no sample was good")
	}
}
