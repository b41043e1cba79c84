package release

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strings"
	"testing"
)

const operator, password = "driller", "a password for the test"

// request is a call of a route. In its path, {name:cell} is the parameter name with the value cell.
type request struct{ method, path, body string }

var parameter = regexp.MustCompile(`\{(\w+):([^}]*)\}`)

func requests() (all []request) {
	post := func(path, members string) {
		all = append(all, request{http.MethodPost, "/api/v1" + path, `{"by": "night shift"` + members + "}"})
	}
	for _, o := range operations {
		post("/alarms/{name:cell}/{alarm:pull_high}/"+o.verb, o.members)
	}
	post("/tongs/{name:spare}/connection", `, "connection": "collars"`)
	post("/tongs/{name:spare}/connection", `, "type": "NC38", "od": "4-3/4 in", "id": "2-9/16 in", "service": "tool-joint"`)
	post("/tongs/{name:spare}/zero", "")
	post("/upkeep/{name:well}/{item:grease}/done", "")
	for _, path := range []string{"/", "/healthz", "/metrics"} {
		all = append(all, request{http.MethodGet, path, ""})
	}
	for _, path := range []string{
		"/session", "/site", "/health", "/live", "/upkeep", "/alarms", "/alarms/events", "/alarms/stats",
		"/tongs/{name:spare}", "/wells/{name:well}/design",
		"/recent/{name:tong}/makeup", "/recent/{name:well}/stroke", "/recent/{name:well}/card", "/recent/{name:hottap}/cut",
		"/reports/makeups", "/reports/makeups?format=csv", "/reports/well", "/reports/well?format=csv",
	} {
		all = append(all, request{http.MethodGet, "/api/v1" + path, ""})
	}
	return all
}

// apiWatcher notes the routes that succeed, and what they give.
type apiWatcher struct {
	address        string
	login          bool
	add, addMetric note
	loggedIn       bool
}

func (w *apiWatcher) visit(ctx context.Context) {
	if w.login && !w.loggedIn { // a hash is dear, so this stops once it has worked
		w.loggedIn = w.call(ctx, request{http.MethodPost, "/api/v1/login", fmt.Sprintf(`{"user": %q, "password": %q}`, operator, password)}) &&
			w.call(ctx, request{http.MethodPost, "/api/v1/logout", "{}"})
	}
	for _, r := range requests() {
		w.call(ctx, r)
	}
	w.call(ctx, request{http.MethodGet, "/api/v1/tongs/{name:unknown}", ""})
}

func (w *apiWatcher) call(ctx context.Context, r request) (ok bool) {
	req, err := http.NewRequestWithContext(ctx, r.method, "http://"+w.address+parameter.ReplaceAllString(r.path, "$2"), strings.NewReader(r.body))
	if err != nil {
		return false
	}
	if w.login {
		req.SetBasicAuth(operator, password)
	}
	reply, err := http.DefaultClient.Do(req)
	if err != nil {
		return false // the next round tries again
	}
	defer reply.Body.Close()
	media, _, _ := strings.Cut(reply.Header.Get("Content-Type"), ";")
	body := readBody(reply.Body, media)
	route := r.method + " " + parameter.ReplaceAllString(r.path, "{$1}")
	if reply.StatusCode == http.StatusNotFound && strings.Contains(r.path, ":unknown}") {
		noteJSON(w.add, route+" refuses with 404", body)
	}
	if reply.StatusCode != http.StatusOK {
		return false
	}
	w.add("%s = %s", route, media)
	for _, cookie := range reply.Cookies() {
		w.add("%s sets cookie %s", route, cookie.Name)
	}
	noteJSON(w.add, route+" gives", body)
	if r.path == "/metrics" {
		noteMetrics(w.addMetric, string(body))
	}
	return true
}

// readBody returns a whole body, or the data of a stream's first event, which holds everything.
func readBody(r io.Reader, media string) []byte {
	if media != "text/event-stream" {
		body, _ := io.ReadAll(r) // what is cut short is not JSON, and gives no facts
		return body
	}
	for lines := bufio.NewReader(r); ; {
		line, err := lines.ReadBytes('\n')
		if data, ok := bytes.CutPrefix(line, []byte("data:")); ok || err != nil {
			return data
		}
	}
}

var (
	// Of the Go runtime's metrics, which change with the toolchain, one stands for all.
	metricKind   = regexp.MustCompile(`(?m)^# TYPE (rigfloor_\w+|go_goroutines|process_cpu_seconds_total) (\w+)$`)
	metricSample = regexp.MustCompile(`(?m)^(rigfloor_\w+)\{(.*)\} `)
	metricLabel  = regexp.MustCompile(`(\w+)="`)
)

func noteMetrics(add note, exposition string) {
	for _, m := range metricKind.FindAllStringSubmatch(exposition, -1) {
		add("%s = %s", m[1], m[2])
	}
	for _, m := range metricSample.FindAllStringSubmatch(exposition, -1) {
		for _, label := range metricLabel.FindAllStringSubmatch(m[2], -1) {
			add("%s label %s", m[1], label[1])
		}
	}
}

func hashPassword(t *testing.T) string {
	cmd := command(t.Context(), t, "hash-password")
	cmd.Stdin = strings.NewReader(password + "\n")
	hash, err := cmd.Output()
	must(t, err)
	return strings.TrimSpace(string(hash))
}
