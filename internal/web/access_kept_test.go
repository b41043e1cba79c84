package web

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

type memoryKeeper map[string][]byte

func (m memoryKeeper) Keys(prefix string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(m)), func(key string) bool { return !strings.HasPrefix(key, prefix) })
}
func (m memoryKeeper) Get(key string) ([]byte, bool)                 { return m[key], m[key] != nil }
func (m memoryKeeper) Put(key string, v []byte, _ ...*record.Record) { m[key] = v }
func (m memoryKeeper) Delete(key string)                             { delete(m, key) }
func (m memoryKeeper) Sync(context.Context) error                    { return nil }

func TestLoginsAndLogoutsAreOnDiskWhenAnswered(t *testing.T) {
	dir, cfg := t.TempDir(), twoUsers(t)
	live, err := store.Open(dir, config.Store{}, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	defer live.Close()
	h := guardedWith(cfg, live)
	stays, leaves := logIn(t, h), logIn(t, h)
	visit(h, "/api/v1/logout", "{}", leaves)

	disk, err := store.OpenReadOnly(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer disk.Close()
	h = guardedWith(cfg, disk)
	wantAnswer(t, visit(h, ackPath, "{}", stays), 200, "signed driller")
	wantAnswer(t, visit(h, ackPath, "{}", leaves), 401, "log in")
}

func TestKeptSessionsFollowTheSiteFile(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Settings)
		status int
		kept   int
	}{
		"another user": {func(c *Settings) { c.Users = c.Users[:1] }, 200, 1},
		"demoted":      {func(c *Settings) { c.Users[0].Role = Viewer }, 403, 1},
		"shorter":      {func(c *Settings) { c.Session = time.Minute }, 401, 1},
		"new password": {func(c *Settings) { c.Users[0].Hash += "x" }, 401, 0},
		"removed":      {func(c *Settings) { c.Users = c.Users[1:] }, 401, 0},
		"expired":      {func(*Settings) { time.Sleep(time.Hour) }, 401, 0},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				cfg, kept := twoUsers(t), memoryKeeper{}
				cookie := logIn(t, guardedWith(cfg, kept))
				kept[sessionPrefix+"damaged"] = []byte("{")
				c.change(&cfg)
				h := guardedWith(cfg, kept)
				time.Sleep(time.Minute)
				wantAnswer(t, visit(h, ackPath, "{}", cookie), c.status, "")
				if n := len(kept.Keys(sessionPrefix)); n != c.kept {
					t.Errorf("%d sessions are kept, want %d", n, c.kept)
				}
			})
		})
	}
}

func TestKeptSessionsAreFewAndHoldNoSecret(t *testing.T) {
	cfg, kept, r := twoUsers(t), memoryKeeper{}, &http.Request{Header: http.Header{}}
	for range maxSessions {
		logIn(t, guardedWith(cfg, kept))
	}
	logIn(t, guardedWith(cfg, kept))(r)
	if n := len(kept.Keys(sessionPrefix)); n != maxSessions {
		t.Errorf("%d sessions are kept, want %d", n, maxSessions)
	}
	for _, secret := range []string{r.Cookies()[0].Value, rightPassword, cfg.Users[0].Hash.Reveal()} {
		if strings.Contains(fmt.Sprintf("%s", kept), secret) {
			t.Errorf("%q is kept", secret)
		}
	}
}
