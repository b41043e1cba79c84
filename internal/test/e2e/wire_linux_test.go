package e2e

import (
	"bytes"
	"errors"
	"io"
	"net"
	"sync"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

const (
	ethernetSegment = 1460
	packetHeaders   = 52 // IPv4, and TCP with time stamps
)

// wire is a relay that reads the kernel's counts for each connection made to it.
type wire struct {
	addr  string
	mu    sync.Mutex
	links []link
}

// link stays open until the test ends, since closing it would lose its counts.
type link struct {
	conn      *net.TCPConn
	sparkplug bool
}

func startWire(tb testing.TB, server string) *wire {
	// Loopback would otherwise carry 64 KiB in a packet.
	limit := net.ListenConfig{Control: func(_, _ string, c syscall.RawConn) (err error) {
		closed := c.Control(func(fd uintptr) {
			err = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_MAXSEG, ethernetSegment)
		})
		return errors.Join(closed, err)
	}}
	limit.SetMultipathTCP(false)
	l, err := limit.Listen(tb.Context(), "tcp4", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	w := &wire{addr: l.Addr().String()}
	tb.Cleanup(func() {
		l.Close()
		w.mu.Lock()
		defer w.mu.Unlock()
		for _, k := range w.links {
			k.conn.Close()
		}
	})
	go func() {
		for in, err := l.Accept(); err == nil; in, err = l.Accept() {
			go w.relay(in.(*net.TCPConn), server)
		}
	}()
	return w
}

func (w *wire) relay(in *net.TCPConn, server string) {
	first := make([]byte, 4096)
	n, _ := in.Read(first) // a failure shows again in the copy
	w.mu.Lock()
	w.links = append(w.links, link{in, bytes.Contains(first[:n], []byte("spBv1.0/"))}) // the will's topic
	w.mu.Unlock()
	out, err := net.Dial("tcp", server)
	if err != nil {
		return // the daemon reports it
	}
	defer out.Close()
	go func() {
		_, _ = io.Copy(in, out)
		_ = in.CloseWrite()
	}()
	_, _ = io.Copy(out, io.MultiReader(bytes.NewReader(first[:n]), in))
}

// carried returns the IP bytes so far, both ways, of the Sparkplug connections or of the others.
func (w *wire) carried(tb testing.TB, sparkplug bool) (total uint64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, k := range w.links {
		if k.sparkplug != sparkplug {
			continue
		}
		raw, err := k.conn.SyscallConn()
		if err != nil {
			tb.Fatal(err)
		}
		var info *unix.TCPInfo
		if closed := raw.Control(func(fd uintptr) { info, err = unix.GetsockoptTCPInfo(int(fd), unix.IPPROTO_TCP, unix.TCP_INFO) }); closed != nil || err != nil {
			tb.Fatal(closed, err)
		}
		total += info.Bytes_received + info.Bytes_acked + packetHeaders*uint64(info.Segs_in+info.Segs_out)
	}
	return total
}
