package web_test

import (
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"

	"rigfloor/internal/daemon"
	"rigfloor/internal/test/schematest"
	"rigfloor/internal/web"
)

// The end-to-end tests show the converse: that every documented route answers.
func TestEveryRouteIsDocumented(t *testing.T) {
	doc := schematest.Read[struct {
		Paths map[string]map[string]struct{}
	}](t, "openapi.yaml")
	routes := web.Handler(struct{ web.Daemon }{}, daemon.AssetKinds).(*http.ServeMux)
	for _, mux := range []*http.ServeMux{routes, web.GuardRoutes(routes)} {
		reached := map[string]bool{}
		for path, methods := range doc.Paths {
			for method := range methods {
				_, pattern := mux.Handler(httptest.NewRequest(strings.ToUpper(method), path, nil))
				reached[pattern] = true
			}
		}
		for pattern := range patternsOf(t, mux) {
			if !reached[pattern] {
				t.Errorf("docs/schemas/openapi.yaml lacks %s", pattern)
			}
		}
	}
}

// patternsOf reads the index of a mux, which has no method that lists its patterns.
func patternsOf(t *testing.T, mux *http.ServeMux) map[string]bool {
	index := reflect.ValueOf(mux).Elem().FieldByName("index")
	lists := []reflect.Value{index.FieldByName("multis")}
	for _, list := range index.FieldByName("segments").Seq2() {
		lists = append(lists, list)
	}
	patterns := map[string]bool{}
	for _, list := range lists {
		for _, pattern := range list.Seq2() {
			patterns[pattern.Elem().FieldByName("str").String()] = true
		}
	}
	if len(patterns) == 0 {
		t.Fatal("this version of Go keeps a mux's patterns elsewhere")
	}
	return patterns
}
