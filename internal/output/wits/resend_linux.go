package wits

import (
	"errors"
	"net"
	"time"

	"golang.org/x/sys/unix"
)

// limitResending breaks a connection whose data has waited that long. TCP would
// otherwise try for a quarter of an hour, and deliver old peaks when a cable is mended.
func limitResending(conn net.Conn, limit time.Duration) error {
	tcp, ok := conn.(*net.TCPConn)
	if !ok {
		return errors.ErrUnsupported
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return err
	}
	var refused error
	err = raw.Control(func(fd uintptr) {
		refused = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_USER_TIMEOUT, int(limit.Milliseconds()))
	})
	return errors.Join(err, refused)
}
