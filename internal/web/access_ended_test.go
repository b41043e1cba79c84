package web

import (
	"encoding/json"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"testing"
	"testing/synctest"
	"time"

	"rigfloor/internal/web/api"
)

// jarred calls daemons on one host with one set of cookies, as a browser does.
type jarred struct {
	*testing.T
	jar *cookiejar.Jar
}

var oneHost = &url.URL{Scheme: "https", Host: "localhost"}

func newJarred(t *testing.T) jarred {
	jar, _ := cookiejar.New(nil) // it cannot fail
	return jarred{t, jar}
}

// cookies sends what the jar holds now.
func (b jarred) cookies() requestEdit {
	held := b.jar.Cookies(oneHost)
	return func(r *http.Request) {
		for _, c := range held {
			r.AddCookie(c)
		}
	}
}

func (b jarred) call(h http.Handler, route, body string) (who api.Session) {
	b.Helper()
	w := visit(h, "/api/v1/"+route, body, b.cookies())
	b.jar.SetCookies(oneHost, w.Result().Cookies())
	if err := json.Unmarshal(w.Body.Bytes(), &who); err != nil || w.Code != http.StatusOK {
		b.Fatalf("%s: %d %s", route, w.Code, w.Body)
	}
	return who
}

func (b jarred) logIn(h http.Handler) {
	b.call(h, "login", `{"user": "driller", "password": "`+rightPassword+`"}`)
}

func (b jarred) want(h http.Handler, user string, ended api.Ending) {
	b.Helper()
	if who := b.call(h, "session", ""); who.User != user || who.Ended != ended {
		b.Errorf("got %+v, want the user %q and the ending %q", who, user, ended)
	}
}

func reachedAt(host string, h http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) { r.Host = host; h.ServeHTTP(w, r) }
}

func TestTwoDaemonsOnOneHostKeepTheirSessions(t *testing.T) {
	cfg := twoUsers(t)
	image := func() Keeper { return memoryKeeper{cookieKey: []byte("copied")} }
	for name, pair := range map[string][2]http.Handler{
		"two ports":          {guarded(cfg), reachedAt("localhost:8081", guarded(cfg))},
		"copied stores":      {guardedWith(cfg, image()), reachedAt("localhost:8081", guardedWith(cfg, image()))},
		"a proxy hides port": {guarded(cfg), guarded(cfg)},
	} {
		t.Run(name, func(t *testing.T) {
			b, one, other := newJarred(t), pair[0], pair[1]
			b.logIn(one)
			if name != "a proxy hides port" {
				b.want(other, "", "")
			}
			b.logIn(other)
			b.want(one, "driller", "")
			b.want(other, "driller", "")
			b.call(other, "logout", "{}")
			b.want(one, "driller", "")
			b.want(other, "", "")
		})
	}
}

func TestAScriptNeedsOnlyTheSharedCookie(t *testing.T) {
	b, h := newJarred(t), guarded(twoUsers(t))
	b.logIn(h)
	r := &http.Request{Header: http.Header{}}
	b.cookies()(r)
	c, err := r.Cookie("rigfloor_session")
	if err != nil {
		t.Fatal(err)
	}
	script := withHeader("Cookie", "rigfloor_session="+c.Value)
	wantAnswer(t, visit(h, ackPath, "{}", script), 200, "signed driller")
	for range 2 {
		wantAnswer(t, visit(h, "/api/v1/logout", "{}", script), 200, `"ended":"logged_out"`)
	}
	wantAnswer(t, visit(h, ackPath, "{}", script), 401, `"code":"no_login"`)
	wantAnswer(t, visit(h, "/api/v1/logout", "{}"), 200, `"login_required":true}`)
}

func TestAnEndedSessionSaysWhy(t *testing.T) {
	type scene struct {
		jarred
		http.Handler
		cfg  Settings
		kept memoryKeeper
	}
	reload := func(s *scene) { s.Handler = guardedWith(s.cfg, s.kept) }
	logins := func(n int) func(*scene) {
		return func(s *scene) {
			for range n {
				logIn(s.T, s.Handler)
			}
		}
	}
	for name, c := range map[string]struct {
		end  func(*scene)
		want api.Ending
	}{
		"time up":          {func(*scene) { time.Sleep(25 * time.Hour) }, api.Expired},
		"time up, crowded": {func(s *scene) { time.Sleep(time.Hour); logins(maxSessions)(s) }, api.Expired},
		"reply lost":       {func(s *scene) { visit(s.Handler, "/api/v1/logout", "{}", s.cookies()) }, api.LoggedOut},
		"crowded":          {logins(maxSessions), api.Replaced},
		"long ago":         {logins(maxSessions + maxEndings + 9), api.Forgotten},
		"removed":          {func(s *scene) { s.cfg.Users = s.cfg.Users[1:]; reload(s) }, api.UserChanged},
		"new password":     {func(s *scene) { s.cfg.Users[0].Hash += "x"; reload(s) }, api.UserChanged},
		"store lost":       {func(s *scene) { clear(s.kept); reload(s) }, api.Restarted},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				s := &scene{jarred: newJarred(t), cfg: twoUsers(t), kept: memoryKeeper{}}
				reload(s)
				s.want(s.Handler, "", "")
				s.logIn(s.Handler)
				c.end(s)
				for range 3 {
					s.want(s.Handler, "", c.want)
					reload(s)
				}
				if most := maxSessions + maxEndings + 1; len(s.kept) > most {
					t.Errorf("%d values are kept, want %d at most", len(s.kept), most)
				}
			})
		})
	}
}
