package config

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"strconv"
	"strings"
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

// IsPort says whether s is a port number, least or above.
func IsPort(s string, least uint64) bool {
	n, err := strconv.ParseUint(s, 10, 16)
	return err == nil && n >= least
}

// AddressKind reads the HOST:PORT of a listener.
func AddressKind(example string) Kind[string] {
	return Kind[string]{Form: "an address such as " + example, Parse: func(s string) (string, error) {
		if _, port, err := net.SplitHostPort(s); err != nil || !IsPort(port, 0) || strings.Contains(s, "/") {
			return "", errors.New("write the address as HOST:PORT, like " + example)
		}
		return s, nil
	}}
}

// IsLoopback says whether a host is this machine alone.
func IsLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// WithHost spells out that a listener without a host has every address.
func WithHost(listen string) string {
	if host, port, _ := net.SplitHostPort(listen); host == "" {
		return net.JoinHostPort("0.0.0.0", port)
	}
	return listen
}

// CheckLoopback checks the address, from a flag, of a listener that has no login.
func CheckLoopback(addr string) error {
	if _, err := AddressKind("127.0.0.1:1883").Parse(addr); err != nil {
		return err
	}
	if host, port, _ := net.SplitHostPort(addr); !IsLoopback(host) {
		return fmt.Errorf("only a loopback address is allowed; use 127.0.0.1:%s", port)
	}
	return nil
}
