package e2e

import (
	"context"
	"io"
	"net"
	"sync/atomic"
	"testing"
)

// startRelay joins two loopback addresses until it is cut, and counts who connects.
func startRelay(t *testing.T, from, to string) (count *atomic.Int64, cut func()) {
	l, err := net.Listen("tcp", from)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	cut = func() {
		_ = l.Close()
		cancel()
	}
	t.Cleanup(cut)
	pipe := func(to, from net.Conn) {
		context.AfterFunc(ctx, func() { _ = from.Close() })
		_, _ = io.Copy(to, from)
		_ = to.Close()
	}
	count = new(atomic.Int64)
	go func() {
		for in, err := l.Accept(); err == nil; in, err = l.Accept() {
			count.Add(1)
			if out, err := net.Dial("tcp", to); err == nil {
				go pipe(in, out)
				go pipe(out, in)
			}
		}
	}()
	return count, cut
}
