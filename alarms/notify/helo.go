package notify

import (
	"errors"
	"net"
	"net/netip"
	"regexp"
	"strings"
)

// domain has two labels or more, and a last one that is not a number.
var domain = regexp.MustCompile(`^(?:[A-Za-z0-9](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?\.)+[A-Za-z](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?$`)

// ParseHelo checks a name to greet a mail server with, and returns it as RFC 5321 writes it.
// It is a full host name, or an IP address with or without its brackets.
func ParseHelo(name string) (string, error) {
	bare := name
	if strings.HasPrefix(name, "[") && strings.HasSuffix(name, "]") {
		bare = strings.TrimPrefix(name[1:len(name)-1], "IPv6:")
	}
	if ip, err := netip.ParseAddr(bare); err == nil {
		return addressLiteral(ip), nil
	}
	if name = strings.TrimSuffix(name, "."); len(name) <= 253 && domain.MatchString(name) {
		return name, nil
	}
	return "", errors.New("a mail server is greeted with a full name such as rig7.example.com, or with an IP address")
}

// greeting is the host's name if that is a full one, since many relays refuse
// any other, and else the address that the connection comes from.
func greeting(host string, local net.Addr) string {
	if name, err := ParseHelo(host); err == nil && !strings.HasPrefix(strings.ToLower(name), "localhost.") {
		return name
	}
	from, _ := netip.ParseAddrPort(local.String()) // it is a TCP address
	return addressLiteral(from.Addr())
}

func addressLiteral(ip netip.Addr) string {
	if ip = ip.WithZone("").Unmap(); ip.Is6() {
		return "[IPv6:" + ip.String() + "]"
	}
	return "[" + ip.String() + "]"
}
