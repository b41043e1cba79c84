package web

import (
	"crypto/tls"
	"net"

	"golang.org/x/net/netutil"
)

// maxConnections leaves file descriptors for the buses and the store.
const maxConnections = 256

// Listen opens the site's address, and returns the URL that it is reached at.
func Listen(cfg Settings) (l net.Listener, url string, err error) {
	if l, err = net.Listen("tcp", cfg.Listen); err != nil {
		return nil, "", err
	}
	l = netutil.LimitListener(l, maxConnections)
	if cfg.TLS == nil {
		return l, "http://" + l.Addr().String(), nil
	}
	return tls.NewListener(l, cfg.TLS), "https://" + l.Addr().String(), nil
}
