package mqttconn

import (
	"context"
	"net"
	"sync"
	"time"
)

// guarded is a socket that paho and a Batch may both write to, a whole packet
// at a time. A write that stalls fails the connection, which closes the socket.
type guarded struct {
	net.Conn
	owner *Conn

	mu    sync.Mutex
	stall *time.Timer // runs only during a write
}

func (c *Conn) guard(socket net.Conn) net.Conn {
	g := &guarded{Conn: socket, owner: c}
	g.stall = time.AfterFunc(c.ackTimeout, func() { c.Fail(errStalled) })
	g.stall.Stop()
	context.AfterFunc(c.ctx, func() { _ = socket.Close() })
	return g
}

// Write writes nothing once the connection has failed, even before the socket has closed.
func (g *guarded) Write(p []byte) (int, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.owner.ctx.Err() != nil {
		return 0, net.ErrClosed
	}
	g.stall.Reset(g.owner.ackTimeout)
	defer g.stall.Stop()
	return g.Conn.Write(p)
}

// SetWriteDeadline does nothing, or one writer would move the other's deadline.
func (*guarded) SetWriteDeadline(time.Time) error { return nil }
