package influx

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

func TestMain(m *testing.M) {
	peertest.SideBySide(16)
	goleak.VerifyTestMain(m)
}

var epoch = time.Now().Add(-time.Minute).Round(0)

// site is a writer with its queue and log.
type site struct {
	*Writer
	queue *outputtest.Queue
	logs  *observer.ObservedLogs
}

func newSite(t testing.TB, cfg Settings, records ...*record.Record) site {
	t.Helper()
	core, logs := observer.New(zap.DebugLevel)
	q := outputtest.NewQueue(records...)
	w, err := cfg.Open(output.Env{Site: "laguna", Queue: q, Log: zap.New(core)})
	if err != nil {
		t.Fatal(err)
	}
	return site{w.(*Writer), q, logs}
}

func (s site) start(t testing.TB) (stop func()) { return outputtest.Run(t, s.Run) }
func (s site) failed() bool                     { return s.Status().Err() != "" }

// drain runs the writer until its queue is empty.
func (s site) drain(t testing.TB) {
	t.Helper()
	defer s.start(t)()
	peertest.Eventually(t, "an empty queue", s.queue.Empty)
}

func at(db *peertest.InfluxDB) Settings {
	return Settings{URL: db.URL, Bucket: db.Database, Token: config.Secret(db.Token)}
}

// samples returns polls whose field n counts up from from.
func samples(name string, from, n int) []*record.Record {
	records := make([]*record.Record, n)
	for i := range records {
		records[i] = &record.Record{Kind: record.Device, Name: name, Time: epoch.Add(time.Duration(from + i))}
		records[i].AddNumber("n", float64(from+i))
	}
	return records
}

func card(points int) *record.Record {
	c := &record.Curve{Key: "points", Columns: []record.Column{{Key: "load_lbf"}}}
	for i := range points {
		c.Offsets = append(c.Offsets, time.Duration(i)*time.Millisecond)
		c.Columns[0].Values = append(c.Columns[0].Values, float64(i))
	}
	return &record.Record{Kind: record.Card, Name: "well", ID: "c1", Time: epoch, Curve: c}
}

// mockServer keeps the lines of every write that refuse leaves alone.
type mockServer struct {
	cfg Settings

	mu       sync.Mutex
	lines    []string
	requests int
}

func startMock(t *testing.T, refuse func(w http.ResponseWriter, r *http.Request, body string) bool) *mockServer {
	m := &mockServer{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		refused := refuse(w, r, string(body))
		m.mu.Lock()
		defer m.mu.Unlock()
		if m.requests++; !refused {
			m.lines = slices.AppendSeq(m.lines, strings.Lines(string(body)))
			w.WriteHeader(http.StatusNoContent)
		}
	}))
	t.Cleanup(server.Close)
	m.cfg = Settings{URL: server.URL, Bucket: "rig", Token: "s3cret"}
	return m
}

func (m *mockServer) counts() (lines, requests int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return len(m.lines), m.requests
}

func respond(w http.ResponseWriter, status int, body string) bool {
	w.WriteHeader(status)
	_, _ = io.WriteString(w, body)
	return true
}
