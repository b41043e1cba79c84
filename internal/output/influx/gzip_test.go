package influx

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"rigfloor/internal/test/peertest"
)

func TestInfluxDBReadsCompressedWrites(t *testing.T) {
	t.Parallel()
	db := peertest.StartInfluxDB(t, peertest.InfluxDBOptions{})
	cfg := at(db)
	cfg.Gzip = true
	records := samples("cell", 0, 20_000)
	records[9000].Fields = nil
	records[9000].AddText("n", "of another type")
	s := newSite(t, cfg, records...)
	s.drain(t)
	row := db.Query(t, "SELECT count(n), sum(n) FROM device")[0]
	if row.Number("count") != 19_999 || row.Number("sum") != 20_000*19_999/2-9000 {
		t.Errorf("stored %v", row)
	}
	if aside := s.queue.Aside(); len(aside) != 1 || aside[0] != records[9000] || s.client.zip == nil {
		t.Errorf("%d set aside; log: %v", len(aside), s.logs.All())
	}
}

// A proxy that drops Content-Encoding makes InfluxDB blame the points.
func TestAServerWithoutGzipCostsNoRecord(t *testing.T) {
	for status, body := range map[int]string{400: `{"error":"unable to parse '\u001f': missing fields"}`, 415: ""} {
		var zipped atomic.Int32
		server := startMock(t, func(w http.ResponseWriter, r *http.Request, _ string) bool {
			return r.Header.Get("Content-Encoding") == "gzip" && zipped.Add(1) > 0 && respond(w, status, body)
		})
		server.cfg.Gzip = true
		s := newSite(t, server.cfg, samples("cell", 0, 1000)...)
		s.drain(t)
		warnings := s.logs.FilterMessageSnippet("influxdb.gzip").Len()
		if lines, _ := server.counts(); lines != 1000 || zipped.Load() != 1 || warnings != 1 {
			t.Errorf("%d: %d lines, %d compressed tries, %d warnings", status, lines, zipped.Load(), warnings)
		}
	}
}

// BenchmarkGzip compresses one second of ten noisy float32 values at 20 Hz.
func BenchmarkGzip(b *testing.B) {
	var lines []byte
	for _, r := range samples("gauges", 0, 20) {
		r.Fields = nil
		for i := range 10 {
			r.AddNumber(fmt.Sprintf("p%d_psi", i), float64(float32(100*i)+rand.Float32()))
		}
		lines = appendRecord(lines, "laguna", r)
	}
	plain, err := http.NewRequestWithContext(b.Context(), http.MethodPost, "http://127.0.0.1/", strings.NewReader(string(lines)))
	if err != nil {
		b.Fatal(err)
	}
	var c compressor
	b.SetBytes(int64(len(lines)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := c.request(plain); err != nil {
			b.Fatal(err)
		}
	}
}
