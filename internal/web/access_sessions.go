package web

import (
	"context"
	"crypto/rand"
	"net/http"
	"slices"
	"sync"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/web/api"
)

const maxSessions = 32 // of one user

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
	kept    Keeper
	mu      sync.Mutex
	all     []*session // oldest first
	endings []ending   // oldest first
}

func (ss *sessions) start(user User, now time.Time, life time.Duration) (token string) {
	token = rand.Text()
	s := newSession(digestOf(token), user, now.Add(life))
	ss.mu.Lock()
	defer ss.mu.Unlock()
	ss.drawMark()
	own := slices.DeleteFunc(slices.Clone(ss.all), func(o *session) bool { return o.user.Name != user.Name })
	if len(own) >= maxSessions {
		ss.end(own[0], now, api.Replaced)
	}
	ss.all = append(ss.all, s)
	ss.keep(s)
	return token
}

// end needs ss.mu.
func (ss *sessions) end(s *session, now time.Time, why api.Ending) {
	if !now.Before(s.expires) {
		why = api.Expired
	}
	s.end()
	ss.all = slices.DeleteFunc(ss.all, func(o *session) bool { return o == s })
	ss.kept.Delete(sessionPrefix + s.id)
	ss.remember(s.id, why)
}

// carried returns the sessions that a request's cookies name, expired or not. It needs ss.mu.
func (ss *sessions) carried(r *http.Request) (found []*session) {
	ids := map[string]bool{}
	for _, c := range cookiesOf(r) {
		ids[digestOf(c.Value)] = true
	}
	for _, s := range ss.all {
		if ids[s.id] {
			found = append(found, s)
		}
	}
	return found
}

// find returns the newest session that admits a request.
func (ss *sessions) find(r *http.Request, now time.Time) *session {
	ss.mu.Lock()
	defer ss.mu.Unlock()
	for _, s := range slices.Backward(ss.carried(r)) {
		if now.Before(s.expires) {
			return s
		}
	}
	return nil
}

// endCarried ends every session that a request names, and says whether there was one.
func (ss *sessions) endCarried(r *http.Request, now time.Time, why api.Ending) bool {
	ss.mu.Lock()
	defer ss.mu.Unlock()
	carried := ss.carried(r)
	for _, s := range carried {
		ss.end(s, now, why)
	}
	return len(carried) > 0
}

func (g *guard) describe(u User) api.Session {
	return api.Session{User: u.Name, Role: string(u.Role), LoginRequired: len(g.cfg.Users) > 0}
}

func (g *guard) session(w http.ResponseWriter, r *http.Request) {
	c, denied := g.identify(r)
	if denied != nil {
		denied.send(w, r)
		return
	}
	who := g.describe(c.User)
	if c.Role == "" {
		who.Ended = g.sessions.whyEnded(r, time.Now())
	}
	reply(w, http.StatusOK, who)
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
	now := time.Now()
	g.sessions.endCarried(r, now, api.Replaced)
	token := g.sessions.start(user, now, g.cfg.Session)
	g.sessions.setCookies(w, r, token, g.cfg.Session)
	g.save(r)
	g.log.Info("logged in", zap.String("user", user.Name), zap.String("from", r.RemoteAddr))
	reply(w, http.StatusOK, g.describe(user))
}

// logout may be sent again. It then waits for the disk again, as the first may have been cut short.
func (g *guard) logout(w http.ResponseWriter, r *http.Request) {
	if now := time.Now(); g.sessions.endCarried(r, now, api.LoggedOut) || g.sessions.whyEnded(r, now) == api.LoggedOut {
		g.save(r)
	}
	g.sessions.clearCookies(w, r)
	g.session(w, r)
}

// save only warns, since a failing disk must not lock operators out.
func (g *guard) save(r *http.Request) {
	if err := g.sessions.sync(r.Context()); err != nil {
		g.log.Warn("a login or logout is not yet on disk", zap.Error(err))
	}
}
