package config

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

// URLKind reads a URL whose scheme is a key of ports, which holds the port to
// add where none is written.
func URLKind(example string, ports map[string]string) Kind[*url.URL] {
	return Kind[*url.URL]{Form: "a URL such as " + example, Parse: func(s string) (*url.URL, error) {
		if !strings.Contains(s, "://") {
			return nil, fmt.Errorf("the URL has no scheme; write it like %s", example)
		}
		u, err := url.Parse(s)
		if strings.Contains(s, "@") {
			return nil, errors.New("the URL holds a login; give it as username and password, which stay out of logs")
		}
		if err != nil || u.Hostname() == "" || u.RawQuery != "" || u.Fragment != "" || u.Port() != "" && !IsPort(u.Port(), 1) {
			return nil, fmt.Errorf("this is not a usable URL; write it like %s", example)
		}
		port, known := ports[u.Scheme]
		if !known {
			return nil, fmt.Errorf("the URL's scheme is not one of %s; write it like %s", strings.Join(sortedKeys(ports), ", "), example)
		}
		if u.Port() == "" && port != "" {
			u.Host = net.JoinHostPort(u.Hostname(), port)
		}
		return u, nil
	}}
}

func IsPort(s string, least uint64) bool {
	n, err := strconv.ParseUint(s, 10, 16)
	return err == nil && n >= least
}

var (
	brokerURL = URLKind("tcp://127.0.0.1:1883", map[string]string{
		"tcp": "1883", "mqtt": "1883", "ssl": "8883", "tls": "8883", "mqtts": "8883", "ws": "", "wss": "",
	})
	influxURL     = URLKind("http://127.0.0.1:8086", map[string]string{"http": "", "https": ""})
	brokerAddress = AddressKind("127.0.0.1:1883")
)

// AddressKind reads the HOST:PORT of a listener.
func AddressKind(example string) Kind[string] {
	return Kind[string]{Form: "an address such as " + example, Parse: func(s string) (string, error) {
		if _, port, err := net.SplitHostPort(s); err != nil || !IsPort(port, 0) || strings.Contains(s, "/") {
			return "", errors.New("write the address as HOST:PORT, like " + example)
		}
		return s, nil
	}}
}

func IsLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// checkEncryption holds a URL against the tls section and the login.
func checkEncryption(at *Value, u *url.URL, tls *Value, hasSecret bool) {
	switch {
	case slices.Contains([]string{"ssl", "tls", "mqtts", "wss", "https"}, u.Scheme):
	case tls.Given():
		at.Fail("tls is set, but %s:// is not encrypted; use ssl:// for MQTT and https:// for InfluxDB, or remove tls", u.Scheme)
	case hasSecret && !IsLoopback(u.Hostname()):
		at.Warn("the login crosses the network unencrypted; use TLS unless the network is private")
	}
}

func readMQTT(v *Value) *MQTT {
	m := &MQTT{LiveInterval: 200 * time.Millisecond}
	v.Private = true
	o := v.Object()
	urls := o.Later("url", brokerURL.Form+", or a list of them")
	listen := Get(o, "listen", brokerAddress, &m.Listen)
	Get(o, "client_id", Text, &m.ClientID)
	user := Get(o, "username", Text, &m.Username)
	password := GetSecret(o, "password", &m.Password).Used()
	tls := o.Section("tls")
	m.TLS = ReadTLS(tls)
	Get(o, "live_interval", Duration, &m.LiveInterval)
	Get(o, "commands", Flag, &m.Commands)
	m.Sparkplug = readSparkplug(o.Section("sparkplug"), m.LiveInterval)
	o.Close()

	for _, item := range urls.FilledList() {
		var u *url.URL
		if Read(item, brokerURL, &u).OK() {
			checkEncryption(item, u, tls, password.Given())
			m.URLs = append(m.URLs, u.String())
		}
	}
	Exclusive(urls, listen)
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

func readInfluxDB(v *Value) *InfluxDB {
	var (
		db       InfluxDB
		u        *url.URL
		username string
		password Secret
	)
	v.Private = true
	o := v.Object()
	at := Need(o, "url", influxURL, &u)
	Get(o, "org", Text, &db.Org)
	Need(o, "bucket", Text, &db.Bucket)
	token := GetSecret(o, "token", &db.Token).Used()
	user := Get(o, "username", Text, &username)
	pass := GetSecret(o, "password", &password).Used()
	tls := o.Section("tls")
	db.TLS = ReadTLS(tls)
	db.Gzip = at.OK() && !IsLoopback(u.Hostname()) // on one box there is no link to spare
	Get(o, "gzip", Flag, &db.Gzip)
	o.Close()

	if at.OK() {
		db.URL = strings.TrimRight(u.String(), "/")
		checkEncryption(at, u, tls, token.Given() || pass.Given())
	}
	switch {
	case token.Given() && user.Given():
		Exclusive(token, user)
	case token.Given():
		Exclusive(token, pass)
	case user.Given():
		pass.Require("a username needs password, password_file or password_env")
		db.Token = Secret(username + ":" + password.Reveal())
	case pass.Given():
		user.Require("a password needs a username")
	}
	if !v.Given() {
		return nil
	}
	return &db
}

// CheckLoopback checks the address, from a flag, of a listener that has no login.
func CheckLoopback(addr string) error {
	if _, err := brokerAddress.Parse(addr); err != nil {
		return err
	}
	if host, port, _ := net.SplitHostPort(addr); !IsLoopback(host) {
		return fmt.Errorf("only a loopback address is allowed; use 127.0.0.1:%s", port)
	}
	return nil
}

// DestinationSections read the destinations.
func DestinationSections() []Section {
	names := Namespace{} // Each receiver and horn has a _lost alarm, so they share their names.
	return []Section{
		{"http", func(r *Reader, v *Value) { r.Site.HTTP = readHTTP(v) }},
		{"mqtt", func(r *Reader, v *Value) { r.Site.MQTT = readMQTT(v) }},
		{"influxdb", func(r *Reader, v *Value) { r.Site.InfluxDB = readInfluxDB(v) }},
		{"wits", func(r *Reader, v *Value) { r.Site.WITS = r.readWITS(v) }},
		{"notify", func(r *Reader, v *Value) { r.readReceivers(v, names) }},
		{"horns", func(r *Reader, v *Value) {
			for _, v := range v.List() {
				r.readHorn(v, names)
			}
		}},
	}
}
