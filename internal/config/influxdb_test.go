package config_test

import "testing"

func TestWritesAreCompressedOffTheBox(t *testing.T) {
	for keys, want := range map[string]bool{
		"http://127.0.0.1:8086":                   false,
		"http://localhost:8086, gzip: true":       true,
		"https://influx.example.com":              true,
		"https://influx.example.com, gzip: false": false,
	} {
		if got := mustLoad(t, "http://127.0.0.1:8086", keys).InfluxDB.Gzip; got != want {
			t.Errorf("url: %s gives gzip %v", keys, got)
		}
	}
}
