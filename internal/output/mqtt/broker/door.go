package broker

import (
	"bytes"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"syscall"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/output/mqttconn"
)

// Door says where the broker listens, and whom it lets in.
type Door struct {
	Listen   string // HOST:PORT; the host defaults to loopback
	Username string
	Password config.Secret
	TLS      *tls.Config // optional; it holds one certificate

	addr *net.TCPAddr // once prepared
}

// DoorOf returns the door of a site's embedded broker.
func DoorOf(cfg mqttconn.Settings) Door {
	return Door{Listen: cfg.Listen, Username: cfg.Username, Password: cfg.Password, TLS: cfg.TLS}
}

// URL returns the address at which this machine reaches the door.
func (d Door) URL() string {
	host, port, _ := net.SplitHostPort(d.Listen)
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	if d.TLS != nil {
		return "ssl://" + net.JoinHostPort(host, port)
	}
	return "tcp://" + net.JoinHostPort(host, port)
}

// ClientTLS trusts the door's own certificate and no other, so that the daemon
// gets in whatever names, dates and issuer it has. It is nil for a plain door.
func (d Door) ClientTLS() *tls.Config {
	if d.TLS == nil {
		return nil
	}
	own := d.TLS.Certificates[0].Certificate[0]
	return &tls.Config{
		MinVersion: tls.VersionTLS12, InsecureSkipVerify: true, // VerifyConnection is stricter
		VerifyConnection: func(s tls.ConnectionState) error {
			if len(s.PeerCertificates) == 0 || !bytes.Equal(s.PeerCertificates[0].Raw, own) {
				return errors.New("the server on this port is not the embedded broker")
			}
			return nil
		},
	}
}

// prepare settles the address and tries the door, since nats-server reports a
// busy port only in its log, and any failure there would pass for damaged state.
func (d *Door) prepare() error {
	addr, err := net.ResolveTCPAddr("tcp", d.Listen)
	if err != nil {
		return fmt.Errorf("the embedded MQTT broker needs an address like 127.0.0.1:1883: %w", err)
	}
	if addr.IP == nil {
		addr.IP = net.IPv4(127, 0, 0, 1)
	}
	if !addr.IP.IsLoopback() && (d.Username == "" || d.Password == "") {
		return fmt.Errorf("the embedded MQTT broker needs a username and a password on %s, which is not loopback", addr.IP)
	}
	if err := d.tryTLS(); err != nil {
		return fmt.Errorf("the embedded MQTT broker cannot use its certificate: %w; make one with a P-256 or 2048-bit RSA key", err)
	}
	l, err := net.ListenTCP("tcp", addr)
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("the embedded MQTT broker cannot listen on %s: %w; "+
			"stop the program that has the port, or choose another", d.Listen, syscall.EADDRINUSE)
	}
	if err != nil {
		return fmt.Errorf("the embedded MQTT broker cannot listen: %w", err)
	}
	if bound, ok := l.Addr().(*net.TCPAddr); ok {
		addr.Port = bound.Port
	}
	d.addr, d.Listen = addr, addr.String()
	return l.Close()
}

// tryTLS shakes hands in memory, as a key that is too weak loads without an error.
func (d Door) tryTLS() error {
	if d.TLS == nil {
		return nil
	}
	server := d.TLS.Clone()
	server.SessionTicketsDisabled = true // the pipe has no buffer to hold them
	near, far := net.Pipe()
	defer func() { _ = near.Close() }()
	_ = near.SetDeadline(time.Now().Add(loginTimeout))
	go func() {
		_ = tls.Server(far, server).Handshake() // its failure is the client's too
		_ = far.Close()
	}()
	return tls.Client(near, d.ClientTLS()).Handshake()
}
