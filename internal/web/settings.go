package web

import (
	"crypto/tls"
	"errors"
	"net"
	"net/netip"
	"regexp"
	"strings"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/web/password"
)

// Settings say where the daemon serves HTTP, and to whom.
type Settings struct {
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
	Hash config.Secret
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

	listenAddress = config.AddressKind("127.0.0.1:8080")

	hostName = config.Kind[string]{Form: "a host name or an IP address", Parse: func(s string) (string, error) {
		if ip, err := netip.ParseAddr(s); err == nil {
			return ip.String(), nil
		}
		if s = strings.ToLower(strings.TrimSuffix(s, ".")); !hostForm.MatchString(s) {
			return "", errors.New("write the name alone, like rig7.example.com, with no scheme, port or wildcard")
		}
		return s, nil
	}}
	userName = config.Kind[string]{Form: "a user name", Parse: func(s string) (string, error) {
		if len(s) > config.MaxName || strings.Contains(s, ":") {
			return "", errors.New("a user name has at most 64 bytes, and no colon")
		}
		return config.OneLine(s)
	}}
	userRole      = config.OneOf(map[string]Role{string(Viewer): Viewer, string(Operator): Operator}, nil)
	sessionLength = config.Duration.Where(func(d time.Duration) bool { return d >= time.Minute && d <= 90*config.Day }, "from 1 min to 90 days")
)

// ReadSettings reads the http section, and returns nil if it is absent.
func ReadSettings(v *config.Value) *Settings {
	h := &Settings{Listen: "127.0.0.1:8080", Session: config.Day}
	o := v.Object()
	listen := config.Get(o, "listen", listenAddress, &h.Listen)
	hosts := o.Section("hosts")
	for _, item := range hosts.List() {
		var name string
		config.Read(item, hostName, &name)
		h.Hosts = append(h.Hosts, name)
	}
	users, names := o.Section("users"), config.Namespace{}
	users.Private = true
	for _, item := range users.FilledList() {
		h.Users = append(h.Users, readUser(item, names))
	}
	config.Get(o, "session", sessionLength, &h.Session)
	secure := o.Section("tls")
	h.TLS = readServerTLS(secure)
	o.Close()
	if !v.Given() {
		return nil
	}
	switch host, port, _ := net.SplitHostPort(h.Listen); {
	case config.IsLoopback(host):
		if hosts.OK() && users.Absent() {
			hosts.Warn("whoever reaches these names through a proxy can operate without a login; add users")
		}
	case users.Absent():
		listen.Fail("any address but loopback needs a login; add http.users, with hashes from `rigfloor hash-password`, or use 127.0.0.1:%s", port)
	case secure.Absent():
		listen.Warn("passwords cross the network unencrypted; add tls unless the network is private")
	}
	return h
}

func readUser(v *config.Value, names config.Namespace) User {
	var u User
	o := v.Object()
	name := config.Need(o, "name", userName, &u.Name)
	config.Need(o, "role", userRole, &u.Role)
	hash := config.GetSecret(o, "password_hash", &u.Hash)
	o.Close()
	names.Claim(name, u.Name)
	hash.Require("make one with `rigfloor hash-password`")
	if err := password.CheckHash(u.Hash.Reveal()); err != nil && hash.OK() {
		hash.Fail("%v", err)
	}
	return u
}

func readServerTLS(v *config.Value) *tls.Config {
	var certFile string
	v.Private = true
	o := v.Object()
	cert := config.Need(o, "cert_file", config.FilePath, &certFile)
	key, keyPEM := config.GetPrivateKey(o)
	o.Close()
	key.Require("give the certificate's key as key_file or key_env")
	if !cert.OK() || !key.OK() {
		return nil
	}
	return &tls.Config{
		MinVersion: tls.VersionTLS12, NextProtos: []string{"h2", "http/1.1"},
		Certificates: config.ReadKeyPair(cert, key, certFile, keyPEM),
	}
}
