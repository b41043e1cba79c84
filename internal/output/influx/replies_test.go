package influx

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/output"
	"rigfloor/internal/test/peertest"
)

func TestFaultsOfTheServerCostNoRecord(t *testing.T) {
	t.Parallel()
	for name, reply := range map[string]struct {
		status int
		body   string
	}{
		"redirect to a login": {302, ""},
		"redirect of a POST":  {307, ""},
		"200 with HTML":       {200, "<html>Sign in</html>"},
		"400 from a proxy":    {400, "bad header: Token s3cret"},
		"400 for the org":     {400, `{"code":"invalid","message":"Please provide either orgID or org"}`},
		"401":                 {401, `{"message":"unauthorized access"}`},
		"403":                 {403, ""},
		"404":                 {404, `{"error":"database not found"}`},
		"413 for everything":  {413, ""},
		"429":                 {429, ""},
		"500":                 {500, `{"error":"timeout"}`},
		"503":                 {503, strings.Repeat("long ", 1<<18)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var mended atomic.Bool
			server := startMock(t, func(w http.ResponseWriter, r *http.Request, _ string) bool {
				w.Header().Set("Location", "/login")
				return r.URL.Path != "/login" && !mended.Load() && respond(w, reply.status, reply.body)
			})
			s := newSite(t, server.cfg, samples("cell", 0, 40)...)
			s.start(t)
			peertest.Eventually(t, "retries", func() bool { _, n := server.counts(); return n >= 4 })
			status := s.Status()
			if s.queue.Len() != 40 || status.Connected || !strings.Contains(status.Err(), fmt.Sprint(reply.status, " ")) {
				t.Fatalf("%d left, status %+v", s.queue.Len(), status)
			}
			if said := fmt.Sprint(s.logs.All()); s.logs.Len() != 1 || strings.Contains(said, "s3cret") || len(said) > 1000 {
				t.Errorf("log: %s", said)
			}
			mended.Store(true)
			peertest.Eventually(t, "delivery", func() bool { return s.Status().Sent == 40 })
			if n, _ := server.counts(); n != 40 || !s.Status().Connected {
				t.Errorf("%d lines, status %+v", n, s.Status())
			}
		})
	}
}

func TestRejectedPointIsIsolated(t *testing.T) {
	t.Parallel()
	for name, reply := range map[string]struct {
		status int
		body   string
	}{
		"400":                {400, `{"message":"unable to parse 'device': bad"}`},
		"400 in other words": {400, "no"},
		"422":                {422, ""},
		"500 partial write":  {500, `{"error":"partial write: field type conflict dropped=1"}`},
		"200 partial write":  {200, `{"error":"partial write"}`},
	} {
		t.Run(name, func(t *testing.T) {
			server := startMock(t, func(w http.ResponseWriter, _ *http.Request, body string) bool {
				return strings.Contains(body, " n=617 ") && respond(w, reply.status, reply.body)
			})
			records := samples("cell", 0, 1000)
			s := newSite(t, server.cfg, records...)
			s.drain(t)
			lines, requests := server.counts()
			aside, status := s.queue.Aside(), s.Status()
			if lines != 999 || requests > 35 || len(aside) != 1 || aside[0] != records[617] ||
				status.Sent != 999 || status.Rejected != 1 {
				t.Errorf("%d lines in %d requests, %d aside, %+v", lines, requests, len(aside), status)
			}
		})
	}
}

func TestTooLargeHalvesTheBatch(t *testing.T) {
	t.Parallel()
	var refusals atomic.Int32
	server := startMock(t, func(w http.ResponseWriter, _ *http.Request, body string) bool {
		return len(body) > 2000 && refusals.Add(1) > 0 && respond(w, http.StatusRequestEntityTooLarge, "")
	})
	records := append(samples("cell", 0, 500), card(200))
	records[7].AddText("note", strings.Repeat("x", 3000))
	s := newSite(t, server.cfg, records...)
	s.drain(t)
	if lines, _ := server.counts(); lines != 699 || len(s.queue.Aside()) != 1 || s.queue.Aside()[0] != records[7] {
		t.Errorf("%d lines, %d aside", lines, len(s.queue.Aside()))
	}
	before := refusals.Load()
	s.queue.Add(samples("cell", 500, 500)...)
	if s.drain(t); refusals.Load() != before {
		t.Error("the smaller batch was forgotten")
	}
}

func TestRetryAfterIsHonoured(t *testing.T) {
	t.Parallel()
	times := make(chan time.Time, 100)
	server := startMock(t, func(w http.ResponseWriter, _ *http.Request, _ string) bool {
		times <- time.Now()
		w.Header().Set("Retry-After", "1")
		return len(times) == 1 && respond(w, http.StatusTooManyRequests, "")
	})
	newSite(t, server.cfg, samples("cell", 0, 1)...).drain(t)
	if first, second := <-times, <-times; second.Sub(first) < time.Second {
		t.Errorf("retried after %v", second.Sub(first))
	}
	for header, want := range map[string]time.Duration{
		"": 0, "-1": 0, "30": 30 * time.Second, "999999": maxRetryAfter,
		"Mon, 01 Jan 2001 00:00:00 GMT": 0, "Fri, 01 Jan 2100 00:00:00 GMT": maxRetryAfter,
	} {
		if got := parseRetryAfter(header); got != want {
			t.Errorf("%q gives %v", header, got)
		}
	}
}

func TestStopFlushesButNeverHangs(t *testing.T) {
	t.Parallel()
	var hung atomic.Bool
	server := startMock(t, func(_ http.ResponseWriter, r *http.Request, _ string) bool {
		if hung.Load() {
			<-r.Context().Done()
		}
		return hung.Load()
	})
	s := newSite(t, server.cfg, samples("cell", 0, 10)...)
	if s.start(t)(); !s.queue.Empty() {
		t.Error("no last flush")
	}
	hung.Store(true)
	s.client.timeout = time.Hour
	s.queue.Add(samples("cell", 10, 10)...)
	if s.start(t)(); s.queue.Len() != 10 {
		t.Errorf("%d left", s.queue.Len())
	}
}

func TestBadSettingsAreRefusedWithoutQuotingSecrets(t *testing.T) {
	for _, c := range []struct {
		site string
		cfg  Settings
	}{
		{"laguna", Settings{URL: "127.0.0.1:8086", Bucket: "rig"}},
		{"laguna", Settings{URL: "rig:s3cret@localhost:8086", Bucket: "rig"}},
		{"laguna", Settings{URL: "http://rig:s3cret%@localhost", Bucket: "rig"}},
		{"laguna", Settings{URL: "http://localhost"}},
		{"laguna", Settings{URL: "http://localhost", Bucket: "rig", Token: "s3cret\nx"}},
		{`laguna\`, Settings{URL: "http://localhost", Bucket: "rig"}},
	} {
		if _, err := c.cfg.Open(output.Env{Site: c.site, Log: zap.NewNop()}); err == nil || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%s at %s: %v", c.site, c.cfg.URL, err)
		}
	}
}
