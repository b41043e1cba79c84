package web

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/text/language"
)

const (
	contentPolicy = "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
	bodyTimeout   = 30 * time.Second
)

// screen refuses what another site could have a browser send, whoever is logged in.
func screen(cfg Settings, next http.Handler) http.HandlerFunc {
	origins := http.NewCrossOriginProtection()
	return func(w http.ResponseWriter, r *http.Request) {
		secure(w.Header())
		if r.ContentLength != 0 {
			_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(bodyTimeout)) // only a recorder has none
		}
		switch host := hostOf(r.Host); {
		case !answersTo(cfg, r, host):
			refuseReader(w, r, http.StatusForbidden, phrase.Say("wrong_host", "this server does not answer to {host}; use its IP address, or add the name to http.hosts in the site file", language.Quote(host)))
		case origins.Check(r) != nil, holdsData(r) && fetchedFromAfar(r):
			refuseReader(w, r, http.StatusForbidden, phrase.Say("other_site", "requests from other sites are refused"))
		default:
			next.ServeHTTP(w, r)
		}
	}
}

func secure(h http.Header) {
	h.Set("Content-Security-Policy", contentPolicy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("X-Frame-Options", "DENY")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("Cache-Control", "no-store")
}

// fetchedFromAfar reports a read by another site's page. A link may be followed.
func fetchedFromAfar(r *http.Request) bool {
	site := r.Header.Get("Sec-Fetch-Site")
	return (site == "cross-site" || site == "same-site") && r.Header.Get("Sec-Fetch-Dest") != "document"
}

func hostOf(hostPort string) string {
	host := strings.ToLower(strings.TrimSuffix((&url.URL{Host: hostPort}).Hostname(), "."))
	if ip, err := netip.ParseAddr(host); err == nil {
		return ip.Unmap().WithZone("").String()
	}
	return host
}

// answersTo defeats DNS rebinding, where a stranger's name is pointed at this box.
func answersTo(cfg Settings, r *http.Request, host string) bool {
	if local, ok := r.Context().Value(http.LocalAddrContextKey).(net.Addr); ok && host == hostOf(local.String()) {
		return true
	}
	return host == "localhost" || net.ParseIP(host).IsLoopback() ||
		host != "" && host == hostOf(cfg.Listen) || slices.Contains(cfg.Hosts, host)
}
