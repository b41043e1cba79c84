package config

import (
	"crypto/tls"
	"errors"
	"net"
	"net/netip"
	"regexp"
	"strings"
	"time"

	"rigfloor/internal/web/password"
)

// HTTP says where the daemon serves HTTP, and to whom.
type HTTP struct {
	Listen string
	// Hosts are the names, beside its own address, that it answers to.
	Hosts   []string
	Users   []User // without any, no login is needed
	Session time.Duration
	TLS     *tls.Config // optional
}

// User may log in.
type User struct {
	Name string
	Role Role
	Hash Secret
}

// Role says what a user may do.
type Role string

// Roles.
const (
	Viewer   Role = "viewer"
	Operator Role = "operator"
)

var (
	hostForm = regexp.MustCompile(`^[a-z0-9_-]+(\.[a-z0-9_-]+)*$`)

	listenAddress = addressKind("127.0.0.1:8080")

	hostName = kind[string]{form: "a host name or an IP address", parse: func(s string) (string, error) {
		if ip, err := netip.ParseAddr(s); err == nil {
			return ip.String(), nil
		}
		if s = strings.ToLower(strings.TrimSuffix(s, ".")); !hostForm.MatchString(s) {
			return "", errors.New("write the name alone, like rig7.example.com, with no scheme, port or wildcard")
		}
		return s, nil
	}}
	userName = kind[string]{form: "a user name", parse: func(s string) (string, error) {
		if len(s) > maxName || strings.Contains(s, ":") {
			return "", errors.New("a user name has at most 64 bytes, and no colon")
		}
		return oneLine(s)
	}}
	userRole      = choice(map[string]Role{string(Viewer): Viewer, string(Operator): Operator}, nil)
	sessionLength = duration.where(func(d time.Duration) bool { return d >= time.Minute && d <= 90*day }, "from 1 min to 90 days")
)

func readHTTP(v *value) *HTTP {
	h := &HTTP{Listen: "127.0.0.1:8080", Session: day}
	o := v.object()
	listen := get(o, "listen", listenAddress, &h.Listen)
	hosts := o.section("hosts")
	for _, item := range hosts.list() {
		var name string
		read(item, hostName, &name)
		h.Hosts = append(h.Hosts, name)
	}
	users, names := o.section("users"), namespace{}
	users.private = true
	for _, item := range users.filledList() {
		h.Users = append(h.Users, readUser(item, names))
	}
	get(o, "session", sessionLength, &h.Session)
	secure := o.section("tls")
	h.TLS = readServerTLS(secure)
	o.close()
	if !v.given() {
		return nil
	}
	switch host, port, _ := net.SplitHostPort(h.Listen); {
	case isLoopback(host):
		if hosts.ok() && users.absent() {
			hosts.warn("whoever reaches these names through a proxy can operate without a login; add users")
		}
	case users.absent():
		listen.fail("any address but loopback needs a login; add http.users, with hashes from `rigfloor hash-password`, or use 127.0.0.1:%s", port)
	case secure.absent():
		listen.warn("passwords cross the network unencrypted; add tls unless the network is private")
	}
	return h
}

func readUser(v *value, names namespace) User {
	var u User
	o := v.object()
	name := need(o, "name", userName, &u.Name)
	need(o, "role", userRole, &u.Role)
	hash := getSecret(o, "password_hash", &u.Hash).used()
	o.close()
	names.claim(name, u.Name)
	hash.require("make one with `rigfloor hash-password`")
	if err := password.CheckHash(u.Hash.Reveal()); err != nil && hash.ok() {
		hash.fail("%v", err)
	}
	return u
}

func readServerTLS(v *value) *tls.Config {
	var certFile string
	v.private = true
	o := v.object()
	cert := need(o, "cert_file", filePath, &certFile)
	key, keyPEM := getPrivateKey(o)
	o.close()
	key.require("give the certificate's key as key_file or key_env")
	if !cert.ok() || !key.ok() {
		return nil
	}
	return &tls.Config{
		MinVersion: tls.VersionTLS12, NextProtos: []string{"h2", "http/1.1"},
		Certificates: readKeyPair(cert, key, certFile, keyPEM),
	}
}
