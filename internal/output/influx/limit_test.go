package influx

import (
	"net/http"
	"sync/atomic"
	"testing"
	"time"
)

func TestOnlyAFarServerGetsLargeBatches(t *testing.T) {
	l := newLimit()
	for _, link := range []struct {
		quickest time.Duration
		want     int
	}{{5 * time.Millisecond, nearBytes}, {600 * time.Millisecond, farBytes}, {5 * time.Millisecond, nearBytes}} {
		for i := range 3 * regrowAfter {
			l.written(1000, 299_000, link.quickest+time.Duration(i%7)*time.Second)
		}
		if l.bytes != link.want || l.records != 1+link.want/300 {
			t.Errorf("at %v: %+v", link.quickest, l)
		}
	}
	if l.failed(); l.records != trialRecords {
		t.Errorf("after a failure: %+v", l)
	}
}

func TestABacklogGoesInFullRequests(t *testing.T) {
	var sent atomic.Int64
	server := startMock(t, func(_ http.ResponseWriter, _ *http.Request, body string) bool {
		sent.Add(int64(len(body)))
		if len(body) > nearBytes {
			t.Errorf("a request of %d bytes", len(body))
		}
		return false
	})
	records := samples("cell", 0, 10_000)
	for range 100 {
		records = append(records, card(200))
	}
	newSite(t, server.cfg, records...).drain(t)
	// A tenth more than would hold it, for the trial request and for cards that do not fit.
	if lines, requests := server.counts(); lines != 30_000 || int64(requests) > 2+sent.Load()*11/10/nearBytes {
		t.Errorf("%d lines of %d bytes in %d requests", lines, sent.Load(), requests)
	}
}
