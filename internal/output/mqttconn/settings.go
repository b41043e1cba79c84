package mqttconn

import (
	"crypto/tls"
	"net"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/output"
)

// Settings are the mqtt section, which the JSON topics and Sparkplug share.
type Settings struct {
	URLs         []string // tried in turn; empty with Listen
	Listen       string   // address of the embedded broker
	ClientID     string
	Username     string
	Password     config.Secret
	TLS          *tls.Config   // nil means the system's roots; with Listen, the broker's certificate
	LiveInterval time.Duration // zero publishes every sample
	Commands     bool          // alarms may be operated over MQTT
}

var (
	brokerURL = config.URLKind("tcp://127.0.0.1:1883", map[string]string{
		"tcp": "1883", "mqtt": "1883", "ssl": "8883", "tls": "8883", "mqtts": "8883", "ws": "", "wss": "",
	})
	brokerAddress = config.AddressKind("127.0.0.1:1883")
	// nats-server takes such a password for a hash, which the daemon could not log in with.
	bcryptForm = regexp.MustCompile(`^\$2[abxy]\$\d\d\$`)
)

const maxBrokerPassword = 1024 // bytes

// ReadSettings returns nil if the section is absent. It has more ask for the
// keys that belong to another package, once its own are read.
func ReadSettings(v *config.Value, more func(*config.Object, Settings)) *Settings {
	m := &Settings{LiveInterval: 200 * time.Millisecond}
	v.Private = true
	o := v.Object()
	urls := o.Later("url", brokerURL.Form+", or a list of them")
	listen := config.Get(o, "listen", brokerAddress, &m.Listen)
	config.Get(o, "client_id", config.Text, &m.ClientID)
	user := config.Get(o, "username", config.Text, &m.Username)
	password := config.GetSecret(o, "password", &m.Password)
	tls := o.Section("tls")
	m.TLS = config.ReadTLS(tls)
	config.Get(o, "live_interval", config.Duration, &m.LiveInterval)
	config.Get(o, "commands", config.Flag, &m.Commands)
	more(o, *m)
	o.Close()

	for _, item := range urls.FilledList() {
		var u *url.URL
		if config.Read(item, brokerURL, &u).OK() {
			output.CheckEncryption(item, u, tls, password.Given())
			m.URLs = append(m.URLs, u.String())
		}
	}
	config.Exclusive(urls, listen)
	switch {
	case listen.Given() && !urls.Given():
		checkBroker(m, listen, user, password, tls)
	case password.Given():
		user.Require("a password needs a username")
	}
	if listen.Absent() {
		urls.Require("give the broker's url, or listen to run the embedded broker")
	}
	if !v.Given() {
		return nil
	}
	return m
}

// checkBroker reads the login and tls of the mqtt section as the embedded broker's own.
func checkBroker(m *Settings, listen, user, password, tls *config.Value) {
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
	m.Listen = config.WithHost(m.Listen)
	switch host, port, _ := net.SplitHostPort(m.Listen); {
	case config.IsLoopback(host):
	case user.Absent() && password.Absent():
		listen.Fail("any address but loopback needs a login; add username and password_file, or use 127.0.0.1:%s", port)
	case tls.Absent():
		listen.Warn("the login crosses the network unencrypted; add tls unless the network is private")
	}
}

// Describe says where the broker is, without any secret.
func (m Settings) Describe() string {
	servers := slices.Clone(m.URLs)
	for i, raw := range servers {
		servers[i] = output.Server(raw)
	}
	to := strings.Join(servers, " or ")
	if m.Listen != "" {
		if to = "the embedded broker on " + m.Listen; m.TLS != nil {
			to += ", with TLS"
		}
	}
	if m.Username != "" {
		to += ", with a login"
	}
	return to
}

// Reach points a client at the embedded broker, if that is the site's.
func (m Settings) Reach(env output.Env) Settings {
	if m.Listen != "" {
		m.URLs, m.TLS = []string{env.BrokerURL}, env.BrokerTLS
	}
	return m
}

// WithoutTLS returns a copy to compare, since the settings themselves are shared.
func (m Settings) WithoutTLS() *Settings {
	m.TLS = nil
	return &m
}
