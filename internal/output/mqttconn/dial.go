package mqttconn

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/url"
	"sync"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
)

const connectTimeout = 5 * time.Second

var schemes = map[string]struct {
	port           string
	tls, websocket bool
}{
	"tcp":   {port: "1883"},
	"mqtt":  {port: "1883"},
	"ssl":   {port: "8883", tls: true},
	"tls":   {port: "8883", tls: true},
	"mqtts": {port: "8883", tls: true},
	"ws":    {port: "80", websocket: true},
	"wss":   {port: "443", websocket: true},
}

// ParseURL reads a broker's URL. It never quotes the URL, which may hold a password.
func ParseURL(raw string) (*url.URL, error) {
	u, err := url.Parse(raw)
	if err != nil || u.Hostname() == "" || schemes[u.Scheme].port == "" {
		return nil, errors.New("mqtt.url must look like tcp://HOST:1883 or ssl://HOST:8883")
	}
	if u.Port() == "" {
		u.Host = net.JoinHostPort(u.Hostname(), schemes[u.Scheme].port)
	}
	return u, nil
}

// dial opens a connection that is cut when c fails. paho has no way of its
// own to abandon a broker without saying goodbye, which would cancel the will.
func (c *Conn) dial(broker url.URL, trust *tls.Config) (net.Conn, error) {
	scheme := schemes[broker.Scheme]
	var (
		socket net.Conn
		err    error
	)
	if scheme.websocket {
		broker.User = nil
		socket, err = paho.NewWebsocket(broker.String(), trust, connectTimeout, nil, nil)
	} else {
		socket, err = (&net.Dialer{Timeout: connectTimeout}).DialContext(c.ctx, "tcp", broker.Host)
	}
	if err != nil {
		return nil, err
	}
	socket = c.guard(socket)
	if !scheme.tls {
		return socket, nil
	}
	if trust = trust.Clone(); trust == nil {
		trust = &tls.Config{MinVersion: tls.VersionTLS12}
	}
	if trust.ServerName == "" {
		trust.ServerName = broker.Hostname()
	}
	return tls.Client(socket, trust), nil
}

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
