package config_test

import (
	"testing"

	"rigfloor/internal/daemon"
	"rigfloor/internal/output"
	"rigfloor/internal/output/influx"
)

func TestWritesAreCompressedOffTheBox(t *testing.T) {
	for keys, want := range map[string]bool{
		"http://127.0.0.1:8086":                   false,
		"http://localhost:8086, gzip: true":       true,
		"https://influx.example.com":              true,
		"https://influx.example.com, gzip: false": false,
	} {
		if got := only[influx.Settings](t, mustLoad(t, "http://127.0.0.1:8086", keys)).Gzip; got != want {
			t.Errorf("url: %s gives gzip %v", keys, got)
		}
	}
}

// only returns a site's one destination of a kind.
func only[D output.Destination](t *testing.T, s *daemon.Site) D {
	t.Helper()
	var found []D
	for _, d := range s.Destinations {
		if d, ok := d.(D); ok {
			found = append(found, d)
		}
	}
	if len(found) != 1 {
		t.Fatalf("%d destinations of type %T", len(found), *new(D))
	}
	return found[0]
}
