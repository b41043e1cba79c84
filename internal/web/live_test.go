package web

import (
	"bufio"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/test/peertest"
	"rigfloor/internal/web/live"
)

func TestTheStreamBeatsAndBoundsItsViewers(t *testing.T) {
	table := new(live.Table)
	table.Apply(time.Now(), &config.Site{}, nil)
	server := httptest.NewServer(newStream(func() *live.Table { return table }))
	t.Cleanup(server.Close)
	open := func() *http.Response {
		r, err := server.Client().Get(server.URL)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { r.Body.Close() })
		return r
	}
	status := func() int { return open().StatusCode } //nolint:bodyclose // the cleanup closes it

	first := open()
	for lines, frames := bufio.NewScanner(first.Body), 0; frames < 2; {
		if !lines.Scan() {
			t.Fatalf("the stream ended after %d frames", frames)
		}
		if strings.HasPrefix(lines.Text(), `data: {"clock_s":`) {
			frames++
		}
	}
	for i := 1; i < maxViewers; i++ {
		if got := status(); got != http.StatusOK {
			t.Fatalf("viewer %d: %d", i+1, got)
		}
	}
	if got := status(); got != http.StatusServiceUnavailable {
		t.Errorf("one viewer too many: %d", got)
	}
	first.Body.Close()
	peertest.Eventually(t, "a free place", func() bool { return status() == http.StatusOK })
}
