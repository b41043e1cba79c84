package web

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/zap"
	"golang.org/x/crypto/bcrypt"

	"rigfloor/internal/config"
	"rigfloor/internal/web/api"
)

const (
	rightPassword = "correct horse"
	ackPath       = "/api/v1/alarms/a/b/ack"
)

func twoUsers(t *testing.T) Settings {
	t.Helper()
	hash, err := bcrypt.GenerateFromPassword([]byte(rightPassword), bcrypt.MinCost)
	if err != nil {
		t.Fatal(err)
	}
	return Settings{Listen: "0.0.0.0:8080", Hosts: []string{"rig.test"}, Session: time.Hour, Users: []User{
		{Name: "driller", Role: Operator, Hash: config.Secret(hash)}, {Name: "office", Role: Viewer, Hash: config.Secret(hash)},
	}}
}

// guarded protects routes that echo who signed a POST, and one endless stream.
func guarded(cfg Settings) http.Handler { return guardedWith(cfg, memoryKeeper{}) }

func guardedWith(cfg Settings, kept Keeper) http.Handler {
	return Protect(cfg, kept, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/api/v1/live" {
			<-r.Context().Done()
		} else if reads(r) {
			fmt.Fprint(w, "stranger: ", stranger(r.Context()))
		} else if _, by, ok := readSigned[api.Signed](w, r); ok {
			fmt.Fprint(w, "signed ", by)
		}
	}), zap.NewNop())
}

type requestEdit func(*http.Request)

func basic(user, secret string) requestEdit {
	return func(r *http.Request) { r.SetBasicAuth(user, secret) }
}
func withHeader(key, v string) requestEdit { return func(r *http.Request) { r.Header.Set(key, v) } }
func withHost(host string) requestEdit     { return func(r *http.Request) { r.Host = host } }

// visit calls the handler directly: a POST if there is a body.
func visit(h http.Handler, path, body string, edits ...requestEdit) *httptest.ResponseRecorder {
	ctx := context.WithValue(context.Background(), http.LocalAddrContextKey, &net.TCPAddr{IP: net.IPv4(192, 0, 2, 7), Port: 8080})
	r := httptest.NewRequestWithContext(ctx, http.MethodGet, "https://localhost:8080"+path, strings.NewReader(body))
	if body != "" {
		r.Method = http.MethodPost
	}
	for _, edit := range edits {
		edit(r)
	}
	w := httptest.NewRecorder()
	h.ServeHTTP(w, r)
	return w
}

func wantAnswer(t *testing.T, w *httptest.ResponseRecorder, status int, text string) {
	t.Helper()
	if w.Code != status || !strings.Contains(w.Body.String(), text) || w.Header().Get("Content-Security-Policy") == "" {
		t.Errorf("got %d %s, want %d with %q and a policy", w.Code, w.Body, status, text)
	}
}

func TestAccessWithoutUsers(t *testing.T) {
	h, signed := guarded(Settings{Listen: "127.0.0.1:8080", Hosts: []string{"rig.test"}}), `{"by": "me"}`
	wantAnswer(t, visit(h, "/api/v1/session", ""), 200, `"role":"operator","login_required":false`)
	wantAnswer(t, visit(h, ackPath, signed, withHeader("Content-Type", "application/x-www-form-urlencoded")), 200, "signed me")
	wantAnswer(t, visit(h, ackPath, signed, withHeader("Origin", "https://localhost:8080")), 200, "signed me")
	for _, body := range []string{"{}", "by=me", `{"by": 1}`, `{"by": "a\nb"}`, signed + signed, "[]", "null"} {
		wantAnswer(t, visit(h, ackPath, body), 400, "by")
	}
	wantAnswer(t, visit(h, ackPath, signed+strings.Repeat(" ", maxBody)), 413, "16 KiB")
	for _, afar := range []requestEdit{withHeader("Origin", "http://other.test"), withHeader("Origin", "null"), withHeader("Sec-Fetch-Site", "same-site")} {
		wantAnswer(t, visit(h, ackPath, signed, afar), 403, "other sites")
	}
	wantAnswer(t, visit(h, "/api/v1/alarms", "", withHeader("Sec-Fetch-Site", "cross-site")), 403, "other sites")
	for _, host := range []string{"127.0.0.1:9", "[::1]:8080", "LOCALHOST", "Rig.Test.:443", "192.0.2.7:8080"} {
		wantAnswer(t, visit(h, "/", "", withHost(host)), 200, "")
	}
	for _, host := range []string{"other.test", "localhost.other.test", "127.0.0.1.other.test:8080", "192.0.2.8", ""} {
		wantAnswer(t, visit(h, "/", "", withHost(host)), 403, "http.hosts")
	}
}

func TestAccessByRole(t *testing.T) {
	h, forged := guarded(twoUsers(t)), `{"by": "someone else"}`
	for _, path := range []string{"/metrics", "/api/v1/alarms", "/%61pi/v1/alarms"} {
		wantAnswer(t, visit(h, path, ""), 401, "log in")
		wantAnswer(t, visit(h, path, "", basic("office", rightPassword)), 200, "stranger: false")
	}
	wantAnswer(t, visit(h, "/healthz", ""), 200, "stranger: true")
	wantAnswer(t, visit(h, "/api/v1/session", ""), 200, `"role":"","login_required":true`)
	wantAnswer(t, visit(h, ackPath, forged), 401, "log in")
	wantAnswer(t, visit(h, ackPath, forged, basic("office", rightPassword)), 403, "viewer")
	wantAnswer(t, visit(h, ackPath, forged, basic("Driller", rightPassword)), 200, "signed driller")
	for _, wrong := range []requestEdit{basic("driller", "wrong"), basic("nobody", rightPassword), basic("", rightPassword)} {
		wantAnswer(t, visit(h, ackPath, forged, wrong), 401, "wrong user or password")
	}
}

func logIn(t *testing.T, h http.Handler) requestEdit {
	t.Helper()
	w := visit(h, "/api/v1/login", `{"user": "driller", "password": "`+rightPassword+`"}`)
	c, err := http.ParseSetCookie(w.Header().Get("Set-Cookie"))
	if err != nil || !c.HttpOnly || !c.Secure || c.SameSite != http.SameSiteStrictMode {
		t.Fatalf("cookie %v, %v: %s", c, err, w.Body)
	}
	return func(r *http.Request) { r.AddCookie(c) }
}

func TestSessionsEndAndTakeTheirStreams(t *testing.T) {
	for name, end := range map[string]func(*testing.T, http.Handler, requestEdit){
		"expiry": func(*testing.T, http.Handler, requestEdit) { time.Sleep(time.Hour) },
		"logout": func(_ *testing.T, h http.Handler, cookie requestEdit) { visit(h, "/api/v1/logout", "{}", cookie) },
		"too many": func(t *testing.T, h http.Handler, _ requestEdit) {
			for range maxSessions {
				logIn(t, h)
			}
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			h := guarded(twoUsers(t))
			cookie, ended := logIn(t, h), make(chan *httptest.ResponseRecorder, 1)
			wantAnswer(t, visit(h, ackPath, "{}", cookie), 200, "signed driller")
			go func() { ended <- visit(h, "/api/v1/live", "", cookie) }()
			synctest.Wait()
			early := len(ended)
			end(t, h, cookie)
			if synctest.Wait(); early != 0 || len(ended) != 1 {
				t.Errorf("%s: the stream did not end with its session", name)
			}
			wantAnswer(t, visit(h, ackPath, "{}", cookie), 401, "log in")
		})
	}
}

func TestFailedLoginsAreLimited(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h, right := guarded(twoUsers(t)), basic("driller", rightPassword)
		cookie := logIn(t, h)
		for range maxAttempts {
			wantAnswer(t, visit(h, "/metrics", "", right), 200, "")
			wantAnswer(t, visit(h, "/metrics", "", basic("driller", "wrong")), 401, "wrong")
		}
		wantAnswer(t, visit(h, "/metrics", "", right), 429, "wait")
		wantAnswer(t, visit(h, "/metrics", "", cookie), 200, "")
		wantAnswer(t, visit(h, "/metrics", "", right, func(r *http.Request) { r.RemoteAddr = "192.0.2.9:1" }), 200, "")
		time.Sleep(attemptSpan)
		wantAnswer(t, visit(h, "/metrics", "", right), 200, "")
	})
}

func TestLoginsCostBoundedTimeAndMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, hashes := newPasswords(twoUsers(t).Users, zap.NewNop()), 0
		p.matches = func(_, secret string) bool { hashes++; return secret == rightPassword }
		for range 100 {
			if _, denied := p.check(&http.Request{RemoteAddr: "192.0.2.1:1"}, "driller", rightPassword); denied != nil || hashes != 1 {
				t.Fatalf("%v after %d hashes", denied, hashes)
			}
		}
		for i := range 2 * maxSources {
			p.check(&http.Request{RemoteAddr: fmt.Sprintf("[2001:db8:%x::1]:1", i)}, "driller", "wrong")
		}
		if len(p.attempts) > maxSources+1 || hashes > maxSources+maxAttempts {
			t.Errorf("%d addresses, %d hashes", len(p.attempts), hashes)
		}
	})
}
