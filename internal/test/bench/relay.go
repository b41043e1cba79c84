//go:build linux

package main

import (
	"bytes"
	"errors"
	"io"
	"net"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

const (
	ethernetSegment = 1460
	packetHeaders   = 52 // IPv4, and TCP with time stamps
)

// meter is a relay that reads the kernel's counts for each connection made to it.
type meter struct {
	addr  string
	mu    sync.Mutex
	links []link
}

// link stays open until the measure ends, since closing it would lose its counts.
type link struct {
	conn      *net.TCPConn
	sparkplug bool
}

func startMeter(t *trial, server string) *meter {
	// Loopback would otherwise carry 64 KiB in a packet.
	limit := net.ListenConfig{Control: func(_, _ string, c syscall.RawConn) (err error) {
		closed := c.Control(func(fd uintptr) {
			err = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_MAXSEG, ethernetSegment)
		})
		return errors.Join(closed, err)
	}}
	limit.SetMultipathTCP(false)
	l, err := limit.Listen(t.ctx, "tcp4", "127.0.0.1:0")
	t.must(err)
	m := &meter{addr: l.Addr().String()}
	t.Cleanup(func() {
		l.Close()
		m.mu.Lock()
		defer m.mu.Unlock()
		for _, k := range m.links {
			k.conn.Close()
		}
	})
	go func() {
		for in, err := l.Accept(); err == nil; in, err = l.Accept() {
			go m.relay(in.(*net.TCPConn), server)
		}
	}()
	return m
}

func (m *meter) relay(in *net.TCPConn, server string) {
	first := make([]byte, 4096)
	n, _ := in.Read(first) // a failure shows again in the copy
	m.mu.Lock()
	m.links = append(m.links, link{in, bytes.Contains(first[:n], []byte("spBv1.0/"))}) // the will's topic
	m.mu.Unlock()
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
func (m *meter) carried(t *trial, sparkplug bool) (total uint64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, k := range m.links {
		if k.sparkplug != sparkplug {
			continue
		}
		raw, err := k.conn.SyscallConn()
		t.must(err)
		var info *unix.TCPInfo
		closed := raw.Control(func(fd uintptr) { info, err = unix.GetsockoptTCPInfo(int(fd), unix.IPPROTO_TCP, unix.TCP_INFO) })
		t.must(errors.Join(closed, err))
		total += info.Bytes_received + info.Bytes_acked + packetHeaders*uint64(info.Segs_in+info.Segs_out)
	}
	return total
}
