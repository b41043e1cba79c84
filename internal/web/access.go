package web

import (
	"context"
	"net/http"
	"strings"
	"time"

	"go.uber.org/zap"

	"rigfloor/engine/phrase"
)

// guard decides who may call the routes.
type guard struct {
	cfg       Settings
	log       *zap.Logger
	passwords *passwords
	sessions  sessions
}

// Protect puts logins and the browser's safeguards in front of routes.
func Protect(cfg Settings, kept Keeper, routes http.Handler, log *zap.Logger) http.Handler {
	g := &guard{cfg: cfg, log: log, passwords: newPasswords(cfg.Users, log), sessions: sessions{kept: kept}}
	g.sessions.restore(cfg, time.Now())
	return screen(cfg, g.routes(routes))
}

func (g *guard) routes(guarded http.Handler) *http.ServeMux {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /api/v1/session", g.session)
	mux.HandleFunc("POST /api/v1/login", g.login)
	mux.HandleFunc("POST /api/v1/logout", g.logout)
	mux.Handle("/", g.authorize(guarded))
	return mux
}

// caller is who sent a request. The zero value has not logged in.
type caller struct {
	User
	session *session // nil for HTTP Basic
}

// denial is why a login failed.
type denial struct {
	status  int
	message phrase.Text
}

var (
	noLogin    = &denial{http.StatusUnauthorized, phrase.Say("no_login", "log in first; a script sends HTTP Basic, and the command line takes --user")}
	wrongLogin = &denial{http.StatusUnauthorized, phrase.Say("wrong_login", "wrong user or password")}
	tooMany    = &denial{http.StatusTooManyRequests, phrase.Say("too_many_logins", "too many failed logins; wait a minute")}
	tooBusy    = &denial{http.StatusServiceUnavailable, phrase.Say("logins_busy", "busy with other logins; try again")}
)

func (d *denial) send(w http.ResponseWriter, r *http.Request) {
	// A challenge would have a browser put its own dialog over the console's.
	if d.status == http.StatusUnauthorized && !strings.HasPrefix(r.UserAgent(), "Mozilla/") {
		w.Header().Set("WWW-Authenticate", `Basic realm="rigfloor", charset="UTF-8"`)
	}
	if d == tooMany {
		w.Header().Set("Retry-After", "60")
	}
	refuseReader(w, r, d.status, d.message)
}

func (g *guard) identify(r *http.Request) (caller, *denial) {
	if len(g.cfg.Users) == 0 {
		return caller{User: User{Role: Operator}}, nil
	}
	if s := g.sessions.find(r, time.Now()); s != nil {
		return caller{s.user, s}, nil
	}
	name, secret, ok := r.BasicAuth()
	if !ok {
		return caller{}, nil
	}
	user, denied := g.passwords.check(r, name, secret)
	return caller{User: user}, denied
}

func reads(r *http.Request) bool { return r.Method == http.MethodGet || r.Method == http.MethodHead }

// holdsData tells the API and the metrics from the console's files and the health check.
func holdsData(r *http.Request) bool {
	return strings.HasPrefix(r.URL.Path, "/api/") || r.URL.Path == "/metrics"
}

func (g *guard) authorize(next http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		c, denied := g.identify(r)
		switch {
		case denied != nil:
			denied.send(w, r)
		case c.Role == "" && (holdsData(r) || !reads(r)):
			noLogin.send(w, r)
		case c.Role != Operator && !reads(r):
			refuse(w, http.StatusForbidden, phrase.Say("viewer_only", "{user} is a viewer; log in as an operator to do this", c.Name))
		default:
			ctx := context.WithValue(r.Context(), callerKey{}, c)
			if c.session != nil {
				var release func()
				ctx, release = c.session.bound(ctx)
				defer release()
			}
			next.ServeHTTP(w, r.WithContext(ctx))
		}
	}
}

type callerKey struct{}

// userOf returns the logged-in user's name, or "" where no login is needed.
func userOf(ctx context.Context) string {
	c, _ := ctx.Value(callerKey{}).(caller)
	return c.Name
}

// stranger reports a caller who has not given the login that the site asks for.
func stranger(ctx context.Context) bool {
	c, guarded := ctx.Value(callerKey{}).(caller)
	return guarded && c.Role == ""
}
