package output

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"

	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"
)

func observed() (*Tracker, *observer.ObservedLogs) {
	core, logs := observer.New(zap.InfoLevel)
	return NewTracker(zap.New(core)), logs
}

func TestRepeatingFaultIsLoggedOnceThenSummarised(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tracker, logs := observed()
		began := time.Now()
		for port := range 3601 {
			tracker.Down(fmt.Errorf("read 127.0.0.1:%d: reset", 40000+port))
			time.Sleep(time.Second)
		}
		summaries := logs.FilterMessage("faults repeated").All()
		if logs.Len() != 7 || len(summaries) != 6 || summaries[1].ContextMap()["times"] != int64(600) {
			t.Errorf("an hour's log: %v", logs.All())
		}
		if s := tracker.Status(); s.Connected || !s.Since.Equal(began) || s.Err() == "" {
			t.Errorf("status %+v", s)
		}
		tracker.Up("tcp://broker")
		if s := tracker.Status(); !s.Connected || !s.Since.Equal(time.Now()) || s.Err() != "" || logs.Len() != 8 {
			t.Errorf("after recovery: %+v, %d lines", s, logs.Len())
		}
	})
}

func TestFlappingAndEverChangingFaultsCannotFloodTheLog(t *testing.T) {
	tracker, logs := observed()
	for range 100 {
		tracker.Up("tcp://broker")
		tracker.Down(errors.New("EOF"))
	}
	if logs.Len() != 3 {
		t.Errorf("flapping: %v", logs.All())
	}
	for i := range 100 {
		tracker.Down(errors.New(strings.Repeat("x", i)))
	}
	if logs.Len() > 2+maxCauses {
		t.Errorf("%d lines", logs.Len())
	}
}

func TestBackoffGrowsToItsCapAndResets(t *testing.T) {
	var b Backoff
	for i := range 100 {
		if d := b.Next(); d <= 0 || d > maxDelay || i > 5 && d < maxDelay/2 {
			t.Fatalf("delay %d is %v", i, d)
		}
	}
	if b.Reset(); b.Next() > firstDelay {
		t.Error("Reset had no effect")
	}
}

func TestATrackerKeepsLittleOfALongFault(t *testing.T) {
	core, logs := observer.New(zap.WarnLevel)
	tracker, long := NewTracker(zap.New(core)), errors.New("x"+strings.Repeat("é", 1<<20))
	tracker.Down(long)
	tracker.Warn("odd", long)
	tracker.Reject(outputtest.NewQueue(), &record.Record{Kind: record.Makeup}, long.Error())
	kept := []string{tracker.Status().Err()}
	for _, line := range logs.All() {
		kept = append(kept, line.Context[0].String)
	}
	if len(kept) != 4 || slices.ContainsFunc(kept, func(s string) bool { return len(s) > 2*maxCause || !utf8.ValidString(s) }) {
		t.Errorf("kept %.600q", kept)
	}
}
