package web

import (
	"net/http"
	"strings"
	"testing"

	"go.uber.org/zap"

	"rigfloor/internal/config"
	"rigfloor/internal/store"
	"rigfloor/internal/web/report"
)

type storeOnly struct {
	Daemon
	store *store.Store
}

func (d storeOnly) ReportSource() report.Source { return report.Source{Store: d.store} }

func TestARefusedReportIsAPageInABrowser(t *testing.T) {
	s, err := store.Open(t.TempDir(), config.Store{}, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	mux := http.NewServeMux()
	routeReports(mux, storeOnly{store: s})
	routeHistory(mux, scanned{})
	h, user := Protect(twoUsers(t), memoryKeeper{}, mux, zap.NewNop()), basic("office", rightPassword)
	browser := withHeader("Accept", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8")
	for _, c := range []struct {
		query      string
		edit       requestEdit
		status     int
		page, code string
	}{
		{"reports/makeups?from=1h&to=2h", user, 400, "must be before", "report_backwards"},
		{"reports/makeups?from=%3Cb%3E&language=es&format=csv", user, 400, "&lt;b&gt;&#34;: escriba una fecha", "not_a_time"},
		{"reports/makeups?tz=Mars&lang=es", user, 400, "zona horaria", "unknown_zone"},
		{"reports/makeups?language=fr", user, 400, "write en or es", "no_language"},
		{"reports/well?name=w&lang=es", user, 404, "no existe un pozo", "report_no_records"},
		{"reports/well?language=es", func(*http.Request) {}, 401, "Inicie sesión en la consola", "no_login"},
		{"reports/well", withHost("other.test"), 403, "http.hosts", "wrong_host"},
		{"alarms/events?format=csv&from=1h&to=2h", user, 400, "must come before", "from_after_to"},
		{"alarms/events?format=csv&language=es", func(*http.Request) {}, 401, "Inicie sesión en la consola", "no_login"},
	} {
		w := visit(h, "/api/v1/"+c.query, "", c.edit, browser)
		wantAnswer(t, w, c.status, c.page)
		if w.Header().Get("Content-Type") != report.HTML || !strings.HasPrefix(w.Header().Get("Content-Security-Policy"), report.Policy()) {
			t.Errorf("%s has the headers %v", c.query, w.Header())
		}
		for _, accept := range []string{"", "*/*", "application/json, text/html", "text/html;q=0.5, */*", "text/html;q=x"} {
			wantAnswer(t, visit(h, "/api/v1/"+c.query, "", c.edit, withHeader("Accept", accept)), c.status, `"code":"`+c.code+`"`)
		}
	}
	wantAnswer(t, visit(h, "/api/v1/alarms/events?from=x", "", user, browser), 400, `"code":"not_a_time"`)
	wantAnswer(t, visit(h, "/api/v1/alarms", "", browser), 401, `"code":"no_login"`)
	wantAnswer(t, visit(h, "/api/v1/reports/makeups?lang=es", "", user), 200, "Informe de aprietes")
}
