package e2e

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
	"rigfloor/internal/test/schematest"
)

type openAPI struct {
	Paths      map[string]map[string]operation
	Components struct {
		Parameters map[string]parameter
		Responses  map[string]response
	}
}

type operation struct {
	Security   []map[string][]string // set only where no login is needed
	Parameters []parameter
	Responses  map[string]response
}

type parameter struct {
	Ref  string `json:"$ref"`
	Name string
}

type response struct {
	Ref     string `json:"$ref"`
	Content map[string]struct{}
}

// exchange is a request, and the code that it should get.
type exchange struct {
	code         int
	target, body string // target is a method and a path
}

const (
	signed    = `{"by": "driller"}`
	explained = `{"by": "driller", "reason": "new cell"}`
	loadHigh  = "POST /api/v1/alarms/dyno/load_high/"
	shelving  = `{"by": "driller", "reason": "new cell", "duration": "2h"}`
)

// Actions come first, so that the reads have their traces to show.
var exchanges = []exchange{
	{409, loadHigh + "ack", `{"by": "driller", "occurrence_id": "old"}`},
	{200, loadHigh + "ack", signed},
	{200, loadHigh + "out-of-service", explained},
	{409, loadHigh + "shelve", shelving},
	{200, loadHigh + "in-service", signed},
	{200, loadHigh + "shelve", shelving},
	{200, "GET /api/v1/alarms", ""},
	{200, loadHigh + "unshelve", explained},
	{400, loadHigh + "shelve", explained},
	{404, "POST /api/v1/alarms/dyno/absent/ack", signed},
	{413, loadHigh + "ack", strings.Repeat(" ", 17<<10)},
	{200, "POST /api/v1/tongs/idle/connection", `{"by": "driller", "type": "NC46", "od": "6-1/4 in", "id": "2-13/16 in", "service": "drill-collar"}`},
	{200, "POST /api/v1/tongs/idle/connection", `{"by": "driller", "connection": "default"}`},
	{400, "POST /api/v1/tongs/idle/connection", `{"by": "driller", "connection": "absent"}`},
	{200, "POST /api/v1/tongs/idle/zero", signed},
	{200, "POST /api/v1/upkeep/w5910/grease/done", signed},
	{404, "POST /api/v1/upkeep/w5910/absent/done", signed},
	{200, "POST /api/v1/upkeep/w5910/grease/undo", signed},
	{409, "POST /api/v1/upkeep/w5910/grease/undo", signed},
	{200, "POST /api/v1/upkeep/w5910/retighten_24h/done", signed},
	{200, "POST /api/v1/login", fmt.Sprintf(`{"user": %q, "password": %q}`, contractUser, contractPassword)},
	{200, "POST /api/v1/logout", ""},
	{200, "GET /api/v1/session", ""},
	{200, "GET /healthz", ""},
	{200, "GET /metrics", ""},
	{200, "GET /api/v1/health", ""},
	{200, "GET /api/v1/alarms/events?from=1h&to=2100-01-01&limit=500", ""},
	{200, "GET /api/v1/alarms/events?name=dyno&alarm=load_high&format=csv&tz=UTC&language=es", ""},
	{400, "GET /api/v1/alarms/events?limit=0", ""},
	{400, "GET /api/v1/alarms/events?before=absent", ""},
	{200, "GET /api/v1/alarms/stats?from=1h", ""},
	{200, "GET /api/v1/tongs/idle", ""},
	{200, "GET /api/v1/tongs/breakout", ""},
	{404, "GET /api/v1/tongs/absent", ""},
	{200, "GET /api/v1/site", ""},
	{200, "GET /api/v1/live", ""},
	{200, "GET /api/v1/recent/makeup/makeup?limit=5", ""},
	{200, "GET /api/v1/recent/w5910/stroke", ""},
	{200, "GET /api/v1/recent/w5910/card", ""},
	{200, "GET /api/v1/recent/tapper/cut", ""},
	{200, "GET /api/v1/wells/w5910/design", ""},
	{404, "GET /api/v1/wells/absent/design", ""},
	{200, "GET /api/v1/hottaps/tapper", ""},
	{404, "GET /api/v1/hottaps/absent", ""},
	{200, "GET /api/v1/upkeep", ""},
	{200, "GET /api/v1/reports/makeups?name=makeup&from=1h&to=now&tz=UTC&units=metric&language=es", ""},
	{200, "GET /api/v1/reports/well?day=today&format=csv", ""},
	{404, "GET /api/v1/reports/well?name=absent", ""},
	{200, "GET /", ""},
	{200, "GET /static/console.css", ""},
	{404, "GET /static/absent", ""},
}

// routeChecker holds a daemon's answers against the document.
type routeChecker struct {
	t       *testing.T
	url     string
	doc     openAPI
	schemas schematest.Set
}

// checkRoutes wants a success from every documented operation.
func checkRoutes(t *testing.T, url string, guarded bool) {
	c := routeChecker{t, url, schematest.Read[openAPI](t, "openapi.yaml"), schematest.Load(t, "openapi.yaml", "records.yaml")}
	succeeded := map[string]bool{}
	for _, e := range exchanges {
		route, op := c.find(e)
		// A busy machine can leave the tong without the steady reading that a zero needs.
		peertest.Eventually(t, e.target, func() bool {
			code := c.send(e, guarded)
			if code != e.code && code != http.StatusConflict {
				t.Errorf("%s: code %d, want %d", e.target, code, e.code)
			}
			return code == e.code || code != http.StatusConflict
		})
		succeeded[route] = succeeded[route] || e.code == http.StatusOK
		if guarded && (c.send(e, false) == http.StatusUnauthorized) != (op.Security == nil) {
			t.Errorf("%s: the document is wrong on whether it needs a login", e.target)
		}
	}
	for _, route := range c.doc.routes() {
		if !succeeded[route] {
			t.Errorf("no exchange covers %s", route)
		}
	}
}

func (d openAPI) routes() (all []string) {
	for template, methods := range d.Paths {
		for method := range methods {
			all = append(all, strings.ToUpper(method)+" "+template)
		}
	}
	return all
}

func (c routeChecker) find(e exchange) (string, operation) {
	target, query, _ := strings.Cut(e.target, "?")
	routes := c.doc.routes()
	i := slices.IndexFunc(routes, func(route string) bool { return templateOf(route).MatchString(target) })
	if i < 0 {
		c.t.Fatalf("docs/schemas/openapi.yaml lacks %s", target)
	}
	method, template, _ := strings.Cut(routes[i], " ")
	op := c.doc.Paths[template][strings.ToLower(method)]
	values, _ := url.ParseQuery(query)
	for name := range values {
		if !slices.ContainsFunc(op.Parameters, func(p parameter) bool {
			return cmp.Or(p.Name, c.doc.Components.Parameters[path.Base(p.Ref)].Name) == name
		}) {
			c.t.Errorf("%s: the parameter %s is not documented", target, name)
		}
	}
	return routes[i], op
}

// send makes a request, checks both bodies, and returns the code.
func (c routeChecker) send(e exchange, login bool) int {
	method, target, _ := strings.Cut(e.target, " ")
	req, err := http.NewRequestWithContext(c.t.Context(), method, c.url+target, strings.NewReader(e.body))
	if err != nil {
		c.t.Fatal(err)
	}
	if login {
		req.SetBasicAuth(contractUser, contractPassword)
	}
	resp, err := (&http.Client{Timeout: peertest.Patience}).Do(req)
	if err != nil {
		c.t.Fatal(err)
	}
	defer resp.Body.Close()

	route, op := c.find(e)
	at := "#/paths/" + pointerTo(route[len(method)+1:]) + "/" + strings.ToLower(method)
	if e.body != "" && resp.StatusCode == http.StatusOK {
		c.fit(e, at+"/requestBody/content/application~1json/schema", []byte(e.body))
	}
	code := strconv.Itoa(resp.StatusCode)
	if resp.StatusCode == http.StatusUnauthorized {
		code = "default"
	}
	at, documented := at+"/responses/"+code, op.Responses[code]
	if documented.Ref != "" {
		at, documented = documented.Ref, c.doc.Components.Responses[path.Base(documented.Ref)]
	}
	c.checkBody(e, at, documented, resp)
	return resp.StatusCode
}

func (c routeChecker) checkBody(e exchange, at string, documented response, resp *http.Response) {
	media, _, _ := mime.ParseMediaType(resp.Header.Get("Content-Type"))
	_, named := documented.Content[media]
	_, anyMedia := documented.Content["*/*"]
	at += "/content/" + pointerTo(media) + "/schema"
	switch {
	case !named && !anyMedia:
		c.t.Errorf("%s: code %d with %q is not documented", e.target, resp.StatusCode, media)
	case media == "application/json":
		body, err := io.ReadAll(resp.Body)
		if err != nil || strings.TrimSpace(string(body)) == "[]" {
			c.t.Errorf("%s gave nothing to check: %v", e.target, err)
		}
		c.fit(e, at, body)
	case media == "text/event-stream":
		for lines, frames := bufio.NewReader(resp.Body), 0; frames < 2; {
			line, err := lines.ReadString('\n')
			if err != nil {
				c.t.Fatal(err)
			}
			if data, ok := strings.CutPrefix(line, "data: "); ok {
				c.fit(e, at+"/contentSchema", []byte(data))
				frames++
			}
		}
	}
}

func (c routeChecker) fit(e exchange, at string, body []byte) {
	if err := c.schemas.Check("openapi.yaml"+at, body); err != nil {
		c.t.Errorf("%s: %.2000v\n%.600s", e.target, err, body)
	}
}

// pointerTo makes a key one step of a JSON pointer in a URL.
func pointerTo(key string) string { return url.PathEscape(strings.ReplaceAll(key, "/", "~1")) }
