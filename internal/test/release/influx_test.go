package release

import (
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"
)

var (
	// point is a line of line protocol: measurement, tags, fields and time.
	point      = regexp.MustCompile(`^([^, ]+)((?:\\.|[^ ])*) (.*) \d+$`)
	assignment = regexp.MustCompile(`([^,=]+)=("(?:\\.|[^"\\])*"|(?:\\.|[^,])*)`)
)

// startInflux stands in for InfluxDB, and returns its URL.
func startInflux(t *testing.T, add note) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(r.Body)
		if err != nil {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		for key, values := range r.URL.Query() {
			add("%s %s ?%s = %s", r.Method, r.URL.Path, key, values[0])
		}
		for line := range strings.SplitSeq(string(body), "\n") {
			notePoint(add, line)
		}
		w.WriteHeader(http.StatusNoContent)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func notePoint(add note, line string) {
	m := point.FindStringSubmatch(line)
	if m == nil {
		return
	}
	for _, tag := range assignment.FindAllStringSubmatch(m[2], -1) {
		add("%s tag %s", m[1], tag[1])
	}
	for _, field := range assignment.FindAllStringSubmatch(m[3], -1) {
		add("%s field %s = %s", m[1], field[1], fieldType(field[2]))
	}
}

func fieldType(value string) string {
	switch {
	case strings.HasPrefix(value, `"`):
		return "string"
	case strings.IndexAny(value, "tTfF") == 0:
		return "boolean"
	case strings.HasSuffix(value, "i"):
		return "integer"
	case strings.HasSuffix(value, "u"):
		return "unsigned"
	}
	return "float"
}
