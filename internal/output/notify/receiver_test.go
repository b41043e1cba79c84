package notify

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor/board"
)

func takes(notify.Message) error  { return nil }
func isDown(notify.Message) error { return errors.New("down") }

func takesSlowly(notify.Message) error {
	time.Sleep(200 * time.Millisecond)
	return nil
}

func TestAnOutageIsRetriedAndOutlastsARestart(t *testing.T) {
	inBubble(t, notify.Route{}, isDown, func(t *testing.T, b *bench) {
		b.makeups(1)
		b.raise("a")
		time.Sleep(30 * time.Second)
		if s := b.receiver.Status(); s.Connected || s.Err() != "down" {
			t.Errorf("%+v", s)
		}
		b.answerWith(takes)
		b.start()
		time.Sleep(time.Minute)
		b.want(t, "0s raised a", "1s raised a", "3s raised a", "7s raised a", "15s raised a", "25s raised a", "30s raised a")
		if !b.Empty() {
			t.Error("the queue is not empty")
		}
	})
}

func refusesA(final bool) func(notify.Message) error {
	return func(m notify.Message) error {
		if m.Notices[0].Name == "a" {
			return &notify.RefusalError{Reason: "no", Final: final}
		}
		return nil
	}
}

func TestARefusalDoesNotBlockTheQueue(t *testing.T) {
	for final, within := range map[bool]time.Duration{true: 4 * time.Second, false: patience + 2*time.Minute} {
		inBubble(t, notify.Route{}, refusesA(final), func(t *testing.T, b *bench) {
			b.raise("a")
			b.raise("b")
			time.Sleep(within)
			if s := b.receiver.Status(); s.Sent != 1 || s.Rejected != 1 || !s.Connected || !b.Empty() || b.Aside()[0].Name != "a" {
				t.Errorf("%+v", s)
			}
		})
	}
}

func TestANewAlarmCutsAWaitShortUnlessTheReceiverAskedForIt(t *testing.T) {
	for wait, answer := range map[time.Duration]func(notify.Message) error{16 * time.Second: isDown, 100 * time.Millisecond: refusesA(true)} {
		inBubble(t, notify.Route{}, answer, func(t *testing.T, b *bench) {
			b.raise("a")
			time.Sleep(wait)
			b.answerWith(refusesA(true))
			b.promptly(t, b.raise("b"))
		})
	}
	busy := func(notify.Message) error { return &notify.BusyError{Wait: time.Minute} }
	inBubble(t, notify.Route{}, busy, func(t *testing.T, b *bench) {
		b.raise("a")
		time.Sleep(time.Second)
		b.raise("b")
		time.Sleep(90 * time.Second)
		b.want(t, "0s raised a", "1m0s raised a")
	})
}

func TestANewReceiverStartsFromTheBoard(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(notify.Route{Cleared: true}, takes)
		defer b.close()
		for range batch {
			b.raise("a")
			b.clear("a")
		}
		b.raise("removed")
		delete(b.board, "removed")
		b.failWrites() // so that some of the past reaches the store late
		b.raise("a")
		b.clear("a")
		id := b.raise("b")
		b.start()
		b.mend()
		time.Sleep(time.Minute)
		b.want(t, "0s raised b")
		if b.stop(); b.ids()[0] != id || b.read > 3 || !b.Empty() {
			t.Errorf("heard %v, want %s; read %d records", b.ids(), id, b.read)
		}
	})
}

func TestEscalationKeepsItsTimeAcrossARestart(t *testing.T) {
	inBubble(t, notify.Route{After: time.Minute}, takes, func(t *testing.T, b *bench) {
		b.raise("a")
		b.raise("removed")
		b.raise("reloaded-away")
		delete(b.board, "removed")
		time.Sleep(40 * time.Second)
		b.start()
		b.receiver.ForgetAlarm(board.Key{Name: "reloaded-away", Alarm: "high"})
		delete(b.board, "reloaded-away")
		time.Sleep(40 * time.Second)
		b.start()
		time.Sleep(2 * time.Minute)
		b.want(t, "1m0s escalated a")
		if got := b.arrived()[0].Message; got != "a is high." {
			t.Errorf("it says %q", got)
		}
	})
}

func TestAnAcknowledgementFarDownTheQueueStopsAnEscalation(t *testing.T) {
	for _, hangs := range []bool{false, true} {
		inBubble(t, notify.Route{After: time.Minute}, takes, func(t *testing.T, b *bench) {
			b.raise("a")
			time.Sleep(time.Second)
			b.stop()
			time.Sleep(time.Hour)
			b.makeups(2 * batch)
			if b.event("a", alarms.Acknowledged); hangs {
				b.hang()
			}
			b.start()
			time.Sleep(time.Minute)
			b.want(t)
		})
	}
}

func TestTheMemoryOfTheFirstReleaseIsTakenOver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(notify.Route{Cleared: true}, takes)
		defer b.close()
		b.raise("a")
		b.Skip()
		now, _ := json.Marshal(time.Now())
		b.kept["notify/desk"] = fmt.Appendf(nil, `{"a/high":{"Event":{"name":"a","alarm":"high","state":"unacknowledged","active":true,"priority":"high"},"Since":%s,"Told":%[1]s}}`, now)
		b.start()
		b.start()
		b.clear("a")
		time.Sleep(time.Second)
		b.want(t, "0s cleared a")
		if keys := b.Keys(keyPrefix); !slices.Equal(keys, []string{"notify/desk"}) {
			t.Error(keys)
		}
	})
}

func TestOnlyTheReceiversThatLeftAreForgotten(t *testing.T) {
	b := newBench(notify.Route{}, takes)
	for _, key := range []string{"alarm/a/high", "notify/desk", "notify/desk/a/high", "notify/desk2", "notify/desk2/a/high"} {
		b.Put(key, nil)
	}
	ForgetOthers(b, []Settings{{Name: "desk"}})
	if keys := b.Keys(""); !slices.Equal(keys, []string{"alarm/a/high", "notify/desk", "notify/desk/a/high"}) {
		t.Error(keys)
	}
}

func TestBytesWrittenGrowInLineWithTheAlarms(t *testing.T) {
	for _, route := range []notify.Route{{}, {Group: time.Second}, {After: time.Second, Repeat: 20 * time.Second}} {
		each := map[int]int{}
		for _, count := range []int{125, 500} {
			inBubble(t, route, takes, func(_ *testing.T, b *bench) {
				for i := range count {
					b.raise(fmt.Sprint("w", i))
					time.Sleep(20 * time.Millisecond)
				}
				time.Sleep(25 * time.Second)
				b.stop()
				each[count] = b.written / len(b.heard)
			})
		}
		if each[500] > each[125]*11/10 || each[500] > 1000 {
			t.Errorf("%+v: bytes a notice, by the count: %v", route, each)
		}
	}
}
