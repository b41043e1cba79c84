package faultrun

import (
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// fate is what the line did to a reply.
type fate int

const (
	clean fate = iota
	echoed
	late // written after the master had sent its next request
	cut
	corrupted
	fates
)

// longestHold bounds how late a reply is. It outlasts a restart of the daemon.
const longestHold = 300 * time.Millisecond

type request struct {
	slave, function byte
	address, count  uint16
}

// reply is one entry of a line's log.
type reply struct {
	request
	value uint32
	fate  fate
	at    time.Time // just before it was written
}

func (r reply) String() string {
	kind := [fates]string{"clean", "echoed", "late", "cut", "corrupted"}[r.fate]
	return fmt.Sprintf("a %s reply for address %d", kind, r.address)
}

// usable reports whether the master could rightly have taken the reply as a reading.
func (r reply) usable() bool { return r.fate <= echoed && r.count == 2 }

// line is a pseudo-terminal with slaves at its far end, which answer in order
// and log every reply.
type line struct {
	name, path string
	faultShare float64
	random     *rand.Rand
	value      func(r request, sequence int, now time.Time) uint32
	unplug     func()

	mu  sync.Mutex
	log []reply // by sequence
}

func (l *line) replies() []reply {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clip(l.log)
}

// plug makes the port appear, until unplug.
func (l *line) plug(t *testing.T) {
	far, near := openPty(t)
	must(t, os.Symlink(near.Name(), l.path))
	requests := make(chan request, 4096)
	var wg sync.WaitGroup
	wg.Go(func() { listen(far, requests) })
	wg.Go(func() { l.serve(far, requests) })
	l.unplug = sync.OnceFunc(func() {
		_ = os.Remove(l.path)
		far.Close()
		near.Close()
		wg.Wait()
	})
	t.Cleanup(l.unplug)
}

// openPty opens the near end too, as reads at the far end fail whenever nobody has the port.
func openPty(t *testing.T) (far, near *os.File) {
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_CLOEXEC|unix.O_NONBLOCK, 0)
	must(t, err)
	n, err := unix.IoctlGetInt(fd, unix.TIOCGPTN)
	must(t, err)
	must(t, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	must(t, unix.IoctlSetTermios(fd, unix.TCSETS, &unix.Termios{Cflag: unix.CS8 | unix.CREAD | unix.B115200}))
	near, err = os.OpenFile(fmt.Sprint("/dev/pts/", n), os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	return os.NewFile(uintptr(fd), "slaves"), near
}

func listen(port io.Reader, requests chan<- request) {
	defer close(requests)
	var b [8]byte
	for {
		if _, err := io.ReadFull(port, b[:]); err != nil {
			return
		}
		requests <- request{b[0], b[1], binary.BigEndian.Uint16(b[2:]), binary.BigEndian.Uint16(b[4:])}
	}
}

func (l *line) serve(port io.Writer, requests <-chan request) {
	for req := range requests {
		r := reply{request: req, value: l.value(req, len(l.replies()), time.Now())}
		if l.random.Float64() < l.faultShare {
			r.fate = 1 + fate(l.random.IntN(int(fates)-1))
		}
		if r.fate == late {
			r.fate = clean
			for start := time.Now(); len(requests) == 0 && time.Since(start) < longestHold; {
				time.Sleep(time.Millisecond)
			}
		}
		// Lateness is judged by order, not by a clock, so a busy machine cannot blur it.
		if r.fate <= echoed && len(requests) > 0 {
			r.fate = late
		}
		r.at = time.Now()
		l.mu.Lock()
		l.log = append(l.log, r)
		l.mu.Unlock()
		_, _ = port.Write(l.wire(r)) // fails only once unplugged
	}
}

// wire returns the bytes that the master hears.
func (l *line) wire(r reply) []byte {
	data := make([]byte, max(4, 2*r.count))
	binary.BigEndian.PutUint32(data, r.value)
	frame := withCRC(append([]byte{r.slave, r.function, byte(2 * r.count)}, data[:2*r.count]...))
	switch r.fate {
	case echoed:
		echo := withCRC([]byte{r.slave, r.function, byte(r.address >> 8), byte(r.address), 0, byte(r.count)})
		return append(echo, frame...)
	case cut:
		return frame[:1+l.random.IntN(len(frame)-2)]
	case corrupted:
		frame[l.random.IntN(len(frame))] ^= 1 << l.random.IntN(8)
	}
	return frame
}

func withCRC(frame []byte) []byte {
	crc := uint16(0xFFFF)
	for _, b := range frame {
		crc ^= uint16(b)
		for range 8 {
			crc = crc>>1 ^ 0xA001*(crc&1)
		}
	}
	return binary.LittleEndian.AppendUint16(frame, crc)
}
