package wits

import (
	"errors"
	"net"
	"syscall"
	"testing"
	"time"

	"rigfloor/internal/test/peertest"
)

func TestTheSystemGivesUpOnDataThatWaits(t *testing.T) {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer l.Close()
	conn, err := net.Dial("tcp", l.Addr().String())
	must(t, err)
	defer conn.Close()
	must(t, limitResending(conn, 200*time.Millisecond))
	must(t, conn.SetDeadline(time.Now().Add(peertest.Patience)))
	for block := make([]byte, 1<<16); err == nil; {
		_, err = conn.Write(block)
	}
	if !errors.Is(err, syscall.ETIMEDOUT) {
		t.Errorf("writing to a peer that never reads: %v", err)
	}
}
