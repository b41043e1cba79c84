package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"golang.org/x/crypto/bcrypt"

	"rigfloor/internal/test/peertest"
)

// slowReply outlasts each timer that has the console ask again: the stream's two, and the polls'.
// Two in a row outlast its timeout, so requests that queue in the browser never get an answer.
const slowReply = 4500 * time.Millisecond

// slowLink stands between a browser and the daemon. It delays the replies of
// one route, as a slow disk or link would, and counts the 401s by path.
type slowLink struct {
	slow    atomic.Pointer[string]
	mu      sync.Mutex
	refused map[string]int
}

func (l *slowLink) pass(reply *http.Response) error {
	path := reply.Request.URL.Path
	if reply.StatusCode == http.StatusUnauthorized {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.refused[path]++
	} else if slow := l.slow.Load(); slow != nil && *slow == path {
		time.Sleep(slowReply)
	}
	return nil
}

// during delays a route while do runs, and returns what was refused meanwhile.
func (l *slowLink) during(route string, do func()) map[string]int {
	l.slow.Store(&route)
	do()
	l.slow.Store(nil)
	l.mu.Lock()
	defer l.mu.Unlock()
	refused := l.refused
	l.refused = map[string]int{}
	return refused
}

func TestConsoleAsksForNothingOnceItsLoginHasEnded(t *testing.T) {
	t.Parallel()
	peertest.Require(t, "chromium")
	hash, err := bcrypt.GenerateFromPassword([]byte("drill ahead"), bcrypt.DefaultCost)
	if err != nil {
		t.Fatal(err)
	}
	addr := peertest.FreeAddr(t)
	settings := fmt.Sprintf("http: {listen: %q, users: [{name: office, role: viewer, password_hash: %q}]}", addr, hash)
	startDaemon(t, t.TempDir(), yardSite("yard", settings, "tcp://"+startYard(t).Addr, "stuck"))

	link, proxy := &slowLink{refused: map[string]int{}}, httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: addr})
	proxy.ModifyResponse = link.pass
	front := httptest.NewServer(proxy)
	t.Cleanup(front.Close)
	b := openBrowser(t, front.URL+"/#/health", func(m chromedp.ConsoleMessage) bool { return strings.Contains(m.Text, "401") })
	logIn := func() {
		b.write("[name=user]", "office")
		b.write("[name=password]", "drill ahead\r")
		b.see("main", "Link up")
	}

	// The daemon ends the session and its stream at once, but replies only when that is on disk.
	logIn()
	if refused := link.during("/api/v1/logout", func() {
		b.click("[data-act=logout]")
		b.await(`performance.getEntriesByType("navigation")[0].type === "reload"`)
		b.see(".login", "Password")
	}); len(refused) > 0 {
		t.Errorf("refused while logging out: %v", refused)
	}

	// A login that runs out, or is ended in another tab, gives no warning. So one poll may be on its way.
	logIn()
	for path, n := range link.during("/api/v1/session", func() {
		b.await(`fetch("api/v1/logout", {method: "POST"}).then(r => r.ok)`)
		b.see(".login", "Password")
	}) {
		if n > 1 || path == "/api/v1/live" {
			t.Errorf("%s was refused %d times after the login had ended", path, n)
		}
	}
	logIn()
}
