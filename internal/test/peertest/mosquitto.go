package peertest

import (
	"net"
	"strings"
	"testing"
)

// MosquittoOptions configure a broker. The zero value is open to anyone on loopback.
type MosquittoOptions struct {
	Username, Password string   // required of clients, if set
	ClientCerts        bool     // serve TLS, and require a client certificate
	Persistence        bool     // keep sessions and retained messages across Stop and Restart
	Config             []string // further lines of mosquitto.conf
}

// Mosquitto is a running broker.
type Mosquitto struct {
	*Process
	Addr  string // HOST:PORT
	URL   string // tcp://Addr or ssl://Addr
	Certs *Certs // nil without TLS

	options MosquittoOptions
}

// StartMosquitto starts a broker and waits until it listens.
func StartMosquitto(t testing.TB, o MosquittoOptions) *Mosquitto {
	t.Helper()
	path := Require(t, "mosquitto")
	dir := t.TempDir()
	m := &Mosquitto{Addr: FreeAddr(t), options: o}
	m.URL = "tcp://" + m.Addr
	host, port, err := net.SplitHostPort(m.Addr)
	must(t, err)

	lines := []string{
		"user root", // else root becomes a user who cannot read dir; ignored for anyone else
		"max_queued_messages 0",
		"listener " + port + " " + host,
	}
	if o.Username == "" {
		lines = append(lines, "allow_anonymous true")
	} else {
		passwords := WriteFile(t, dir, "passwords", "")
		must(t, run(Require(t, "mosquitto_passwd"), "-b", passwords, o.Username, o.Password))
		lines = append(lines, "allow_anonymous false", "password_file "+passwords)
	}
	if o.ClientCerts {
		m.URL, m.Certs = "ssl://"+m.Addr, NewCerts(t)
		lines = append(lines, "require_certificate true",
			"cafile "+m.Certs.CAFile, "certfile "+m.Certs.ServerCertFile, "keyfile "+m.Certs.ServerKeyFile)
	}
	if o.Persistence {
		// Saving on every change narrows what Kill can lose; only Stop loses nothing.
		lines = append(lines, "persistence true", "persistence_location "+dir+"/",
			"autosave_on_changes true", "autosave_interval 1")
	}
	conf := WriteFile(t, dir, "mosquitto.conf", strings.Join(append(lines, o.Config...), "\n")+"\n")
	m.Process = Start(t, path, "-c", conf).readyWhen(func() bool { return Listening(m.Addr) })
	return m
}

// Subscribe subscribes to a topic filter with the credentials that the broker needs.
func (m *Mosquitto) Subscribe(t testing.TB, filter string) *Subscriber {
	t.Helper()
	o := SubscriberOptions{Username: m.options.Username, Password: m.options.Password}
	if m.Certs != nil {
		o.TLS = m.Certs.ClientConfig()
	}
	return Subscribe(t, m.URL, filter, o)
}
