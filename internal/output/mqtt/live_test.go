package mqtt

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func wantDue(t *testing.T, l *liveValues, want string) {
	t.Helper()
	due, _ := l.take(time.Now())
	var got []string
	for _, r := range due {
		got = append(got, fmt.Sprint(r.Name, r.Fields[0].Number))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("due: %v, want %q", got, want)
	}
}

func TestThrottleIsPerNameAndEndsOnTheLatest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := newLiveValues(time.Second)
		l.put(sample("a", 1))
		wantDue(t, l, "a1")
		time.Sleep(900 * time.Millisecond)
		l.put(sample("a", 2))
		l.put(sample("a", 3))
		l.put(sample("b", 1))
		wantDue(t, l, "b1")
		if _, next := l.take(time.Now()); time.Until(next) != 100*time.Millisecond {
			t.Errorf("next in %v", time.Until(next))
		}
		time.Sleep(100 * time.Millisecond)
		wantDue(t, l, "a3")
		time.Sleep(time.Second)
		wantDue(t, l, "")
		if l.dropped.Load() != 0 {
			t.Error("throttling counted as dropping")
		}
		for i := range 51 { // five seconds without a broker
			l.put(sample("a", i))
			time.Sleep(100 * time.Millisecond)
		}
		if wantDue(t, l, "a50"); l.dropped.Load() != 5 {
			t.Errorf("%d dropped, want 5", l.dropped.Load())
		}
	})
}

func TestNoThrottleSendsEverySampleButNoStaleOnes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := newLiveValues(0)
		l.put(sample("a", 1))
		l.put(sample("a", 2))
		wantDue(t, l, "a1 a2")
		l.put(sample("b", 1))
		for i := range 20001 {
			if l.put(sample("a", i)); len(l.queue) > maxLiveQueue {
				t.Fatal("the queue is unbounded")
			}
		}
		time.Sleep(time.Minute)
		if wantDue(t, l, "b1 a20000"); l.dropped.Load() != 20000 {
			t.Errorf("%d dropped", l.dropped.Load())
		}
	})
}
