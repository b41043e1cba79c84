package web

import (
	"crypto/rand"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

// A browser keeps one set of cookies for all the ports of a host. So a login
// sets its token twice: under a name that no other daemon uses, and under
// sharedCookie, which scripts know.
const (
	cookiePrefix = "rigfloor_"
	sharedCookie = cookiePrefix + "session"
	cookieKey    = "cookie"
	// cookieGrace keeps a cookie in the browser after its session, or nobody could be told that it expired.
	cookieGrace = 7 * 24 * time.Hour
)

// portPrefix starts the cookie's name. The port, as the caller sees it, tells
// apart daemons whose stores were copied from one image.
func portPrefix(r *http.Request) string {
	return cookiePrefix + (&url.URL{Host: r.Host}).Port() + "_"
}

// cookieName ends in a mark that is drawn at the first login, since a proxy may hide the port.
func (ss *sessions) cookieName(r *http.Request) string {
	mark, _ := ss.kept.Get(cookieKey)
	return portPrefix(r) + digestOf(string(mark))[:10]
}

// drawMark needs ss.mu.
func (ss *sessions) drawMark() {
	if _, drawn := ss.kept.Get(cookieKey); !drawn {
		ss.kept.Put(cookieKey, []byte(rand.Text()))
	}
}

// cookiesOf returns the cookies of every daemon on the host. A token opens only its own daemon.
func cookiesOf(r *http.Request) []*http.Cookie {
	return slices.DeleteFunc(r.Cookies(), func(c *http.Cookie) bool { return c.Value == "" || !strings.HasPrefix(c.Name, cookiePrefix) })
}

// meantFor returns the token that the caller holds for this daemon, whether or not it is known here.
func (ss *sessions) meantFor(r *http.Request) string {
	if own, err := r.Cookie(ss.cookieName(r)); err == nil {
		return own.Value
	}
	shared, err := r.Cookie(sharedCookie)
	if err != nil || slices.ContainsFunc(cookiesOf(r), func(c *http.Cookie) bool {
		return c.Value == shared.Value && c.Name != sharedCookie && !strings.HasPrefix(c.Name, portPrefix(r))
	}) {
		return ""
	}
	return shared.Value
}

func (ss *sessions) setCookies(w http.ResponseWriter, r *http.Request, token string, life time.Duration) {
	setCookie(w, r, ss.cookieName(r), token, life+cookieGrace)
	setCookie(w, r, sharedCookie, token, life)
}

func (ss *sessions) clearCookies(w http.ResponseWriter, r *http.Request) {
	setCookie(w, r, ss.cookieName(r), "", -time.Second)
	setCookie(w, r, sharedCookie, "", -time.Second)
}

func setCookie(w http.ResponseWriter, r *http.Request, name, token string, life time.Duration) {
	http.SetCookie(w, &http.Cookie{
		Name: name, Value: token, Path: "/", MaxAge: int(life.Seconds()), HttpOnly: true, SameSite: http.SameSiteStrictMode,
		Secure: r.TLS != nil || strings.HasPrefix(r.Header.Get("Origin"), "https://"), // a proxy may end the TLS
	})
}
