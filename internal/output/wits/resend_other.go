//go:build !linux

package wits

import (
	"errors"
	"net"
	"time"
)

func limitResending(net.Conn, time.Duration) error { return errors.ErrUnsupported }
