//go:build !linux

package mqttconn

import "net"

func offerTo(net.Conn) func([]byte) int { return nil }
