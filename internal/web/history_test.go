package web

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"rigfloor/internal/monitor/alarmlog"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// scanned is a daemon whose history is what scan gives.
type scanned struct {
	Daemon
	scan func(context.Context, func(*record.Record) error) error
}

func (s scanned) Alarms() []board.Alarm    { return nil }
func (s scanned) AlarmLog() alarmlog.Store { return scannedLog{scan: s.scan} }

type scannedLog struct {
	alarmlog.Store
	scan func(context.Context, func(*record.Record) error) error
}

func (scannedLog) Reach(_ context.Context, q store.Query, _ int) (time.Time, error) {
	return q.From, nil
}

func (s scannedLog) Scan(ctx context.Context, _ record.Kind, _ string, _, _ time.Time, visit func(*record.Record) error) (int, error) {
	return 0, s.scan(ctx, visit)
}

func askHistory(ctx context.Context, h http.Handler, path string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodGet, "/api/v1/alarms/"+path, nil))
	return w
}

func TestStatsTakeTurnsAndStopWithTheirClient(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var running atomic.Int32
		h := Handler(scanned{scan: func(ctx context.Context, _ func(*record.Record) error) error {
			running.Add(1)
			defer running.Add(-1)
			<-ctx.Done()
			return ctx.Err()
		}}, nil)
		clients, leave := context.WithCancel(t.Context())
		for range 5 {
			go askHistory(clients, h, "stats")
		}
		synctest.Wait()
		if w := askHistory(t.Context(), h, "stats"); w.Code != http.StatusServiceUnavailable || !strings.Contains(w.Body.String(), "history_busy") || running.Load() != 2 {
			t.Errorf("%d are running, and one more got %d %s", running.Load(), w.Code, w.Body)
		}
		leave()
		if synctest.Wait(); running.Load() != 0 {
			t.Errorf("%d are still running", running.Load())
		}
	})
}

func TestAnExportIsWholeOrFails(t *testing.T) {
	export := func(events int, end error) *httptest.ResponseRecorder {
		return askHistory(t.Context(), Handler(scanned{scan: func(_ context.Context, visit func(*record.Record) error) error {
			for range events {
				if err := visit(&record.Record{Kind: record.Alarm}); err != nil {
					return err
				}
			}
			return end
		}}, nil), "events?format=CSV&limit=1")
	}
	if w := export(300, nil); strings.Count(w.Body.String(), "\n") != 301 || !strings.HasPrefix(w.Header().Get("Content-Disposition"), "attachment") {
		t.Errorf("got %v, and %d bytes", w.Header(), w.Body.Len())
	}
	broken := errors.New("broken")
	if w := export(0, broken); w.Code != http.StatusServiceUnavailable || w.Header().Get("Content-Disposition") != "" {
		t.Errorf("got %d %v", w.Code, w.Header())
	}
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, http.ErrAbortHandler) {
			t.Errorf("half an export ended with %v", err)
		}
	}()
	export(300, broken)
}

func TestBadQuestionsOfTheHistory(t *testing.T) {
	for query, code := range map[string]string{
		"format=xml": "bad_events_format", "tz=Mars/Base": "zone", "language=fr": "no_language", "limit=0": "bad_limit",
		"format=csv&from=1h&to=2h": "from_after_to", "to=9999-01-01": "time_out_of_range",
	} {
		if w := askHistory(t.Context(), Handler(scanned{}, nil), "events?"+query); w.Code != http.StatusBadRequest || !strings.Contains(w.Body.String(), code+`"`) {
			t.Errorf("%s: %d %s", query, w.Code, w.Body)
		}
	}
}
