package config

import (
	"net"
	"regexp"
)

const maxBrokerPassword = 1024 // bytes

// nats-server takes such a password for a hash, which the daemon could not log in with.
var bcryptForm = regexp.MustCompile(`^\$2[abxy]\$\d\d\$`)

// checkBroker reads the login and tls of the mqtt section as the embedded broker's own.
func checkBroker(m *MQTT, listen, user, password, tls *Value) {
	switch {
	case password.Given():
		user.Require("a password needs a username")
	case user.Given():
		password.Require("the embedded broker's username needs password, password_file or password_env")
	}
	if secret := m.Password.Reveal(); password.OK() && (bcryptForm.MatchString(secret) || len(secret) > maxBrokerPassword) {
		password.Fail("the embedded broker needs the password itself, not a hash, and of %d bytes at most", maxBrokerPassword)
	}
	tls.Key("ca_file").Forbid("the embedded broker asks clients for a password, not a certificate")
	tls.Key("server_name").Forbid("the embedded broker's names are those in its certificate")
	if tls.OK() {
		tls.Key("cert_file").Require("give the embedded broker's certificate, with key_file or key_env")
	}
	if !listen.OK() {
		return
	}
	m.Listen = withHost(m.Listen)
	switch host, port, _ := net.SplitHostPort(m.Listen); {
	case IsLoopback(host):
	case user.Absent() && password.Absent():
		listen.Fail("any address but loopback needs a login; add username and password_file, or use 127.0.0.1:%s", port)
	case tls.Absent():
		listen.Warn("the login crosses the network unencrypted; add tls unless the network is private")
	}
}

// withHost spells out that a listener without a host has every address.
func withHost(listen string) string {
	if host, port, _ := net.SplitHostPort(listen); host == "" {
		return net.JoinHostPort("0.0.0.0", port)
	}
	return listen
}
