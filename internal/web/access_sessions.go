package web

import (
	"context"
	"crypto/rand"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/web/api"
)

const (
	cookieName  = "rigfloor_session"
	maxSessions = 32 // of one user
)

type session struct {
	id      string // the token's digest, so that comparing or keeping it leaks nothing
	user    User
	expires time.Time
	open    context.Context
	end     func()
}

func newSession(id string, user User, expires time.Time) *session {
	s := &session{id: id, user: user, expires: expires}
	s.open, s.end = context.WithCancel(context.Background())
	return s
}

// bound ends ctx with the session, so that no stream outlives it.
func (s *session) bound(ctx context.Context) (context.Context, func()) {
	ctx, cancel := context.WithDeadline(ctx, s.expires)
	stop := context.AfterFunc(s.open, cancel)
	return ctx, func() {
		stop()
		cancel()
	}
}

type sessions struct {
	kept Keeper
	mu   sync.Mutex
	all  []*session // oldest first
}

func (ss *sessions) start(user User, expires time.Time) (token string) {
	token = rand.Text()
	s := newSession(digestOf(token), user, expires)
	ss.mu.Lock()
	defer ss.mu.Unlock()
	own := slices.DeleteFunc(slices.Clone(ss.all), func(o *session) bool { return o.user.Name != user.Name || o.open.Err() != nil })
	if len(own) >= maxSessions {
		ss.end(own[0])
	}
	ss.all = append(slices.DeleteFunc(ss.all, func(o *session) bool { return o.open.Err() != nil }), s)
	ss.keep(s)
	return token
}

func (ss *sessions) end(s *session) {
	s.end()
	ss.kept.Delete(sessionPrefix + s.id)
}

func (ss *sessions) find(token string, now time.Time) *session {
	id := digestOf(token)
	ss.mu.Lock()
	defer ss.mu.Unlock()
	for _, s := range ss.all {
		if s.id == id && now.Before(s.expires) && s.open.Err() == nil {
			return s
		}
	}
	return nil
}

func tokenOf(r *http.Request) string {
	if c, err := r.Cookie(cookieName); err == nil {
		return c.Value
	}
	return ""
}

func setCookie(w http.ResponseWriter, r *http.Request, token string, life time.Duration) {
	http.SetCookie(w, &http.Cookie{
		Name: cookieName, Value: token, Path: "/", MaxAge: int(life.Seconds()), HttpOnly: true, SameSite: http.SameSiteStrictMode,
		Secure: r.TLS != nil || strings.HasPrefix(r.Header.Get("Origin"), "https://"), // a proxy may end the TLS
	})
}

func (g *guard) describe(w http.ResponseWriter, u User) {
	reply(w, http.StatusOK, api.Session{User: u.Name, Role: string(u.Role), LoginRequired: len(g.cfg.Users) > 0})
}

func (g *guard) session(w http.ResponseWriter, r *http.Request) {
	if c, denied := g.identify(r); denied != nil {
		denied.send(w, r)
	} else {
		g.describe(w, c.User)
	}
}

func (g *guard) login(w http.ResponseWriter, r *http.Request) {
	if len(g.cfg.Users) == 0 {
		g.session(w, r)
		return
	}
	var body api.Login
	if data, ok := readBody(w, r); !ok || !decode(w, data, &body) {
		return
	}
	user, denied := g.passwords.check(r, body.User, body.Password)
	if denied != nil {
		denied.send(w, r)
		return
	}
	g.endSession(r)
	setCookie(w, r, g.sessions.start(user, time.Now().Add(g.cfg.Session)), g.cfg.Session)
	g.save(r)
	g.log.Info("logged in", zap.String("user", user.Name), zap.String("from", r.RemoteAddr))
	g.describe(w, user)
}

func (g *guard) logout(w http.ResponseWriter, r *http.Request) {
	if g.endSession(r) {
		g.save(r)
	}
	setCookie(w, r, "", -time.Second)
	g.session(w, r)
}

func (g *guard) endSession(r *http.Request) bool {
	s := g.sessions.find(tokenOf(r), time.Now())
	if s != nil {
		g.sessions.end(s)
	}
	return s != nil
}

// save only warns, since a failing disk must not lock operators out.
func (g *guard) save(r *http.Request) {
	if err := g.sessions.sync(r.Context()); err != nil {
		g.log.Warn("a login or logout is not yet on disk", zap.Error(err))
	}
}
