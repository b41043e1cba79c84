package notify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/zap"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
)

// bench is a receiver's surroundings, for a synctest bubble.
type bench struct {
	*outputtest.Queue
	kept   map[string][]byte
	began  time.Time
	answer func(notify.Message) error
	tries  []string
}

func newBench(answer func(notify.Message) error) *bench {
	return &bench{Queue: outputtest.NewQueue(), kept: map[string][]byte{}, began: time.Now(), answer: answer}
}

func (b *bench) Put(key string, value []byte, _ ...*record.Record) { b.kept[key] = value }
func (b *bench) PutLazy(key string, value []byte)                  { b.Put(key, value) }
func (b *bench) Get(key string) ([]byte, bool)                     { v, ok := b.kept[key]; return v, ok }

func (b *bench) Send(_ context.Context, m notify.Message) (string, error) {
	b.tries = append(b.tries, fmt.Sprint(time.Since(b.began).Round(time.Second), " ", m.Notices[0].Kind, " ", m.Notices[0].Name))
	return "", b.answer(m)
}

// run starts a receiver, gives it records, and stops it after a time. Alarms of "removed" do not exist.
func (b *bench) run(t *testing.T, route notify.Route, length time.Duration, records ...*record.Record) *Receiver {
	r, err := NewReceiver("yard", Settings{Name: "desk", Webhook: "http://127.0.0.1/", Route: route}, b, b, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	r.sender = b
	r.Alarm(alarmOf("a", alarms.Normal))
	r.Alarm(alarmOf("b", alarms.Normal))
	b.Add(records...)
	ctx, cancel := context.WithTimeout(t.Context(), length)
	defer cancel()
	r.Run(ctx)
	return r
}

func (b *bench) want(t *testing.T, want ...string) {
	t.Helper()
	if !slices.Equal(b.tries, want) {
		t.Errorf("got %q\nwant %q", b.tries, want)
	}
}

func alarmOf(name string, state alarms.State) *record.Record {
	r := &record.Record{Kind: record.Alarm, Name: name, Alarm: "high", Time: time.Now()}
	r.AddText("state", state.String())
	r.AddFlag("active", state != alarms.Normal && state != alarms.ReturnedUnacknowledged)
	r.AddText("priority", "high")
	return r
}

func takes(notify.Message) error { return nil }

func TestAnOutageIsRetriedAndOutlastsARestart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(func(notify.Message) error { return errors.New("down") })
		r := b.run(t, notify.Route{}, 30*time.Second, &record.Record{Kind: record.Makeup}, alarmOf("a", alarms.Unacknowledged))
		if s := r.Status(); s.Connected || s.Err != "down" {
			t.Errorf("%+v", s)
		}
		b.answer = takes
		b.run(t, notify.Route{}, time.Minute)
		b.want(t, "0s raised a", "1s raised a", "3s raised a", "7s raised a", "15s raised a", "25s raised a", "30s raised a")
		if !b.Empty() {
			t.Error("the queue is not empty")
		}
	})
}

func TestARefusalDoesNotBlockTheQueue(t *testing.T) {
	for final, within := range map[bool]time.Duration{true: 4 * time.Second, false: patience + 2*time.Minute} {
		synctest.Test(t, func(t *testing.T) {
			b := newBench(func(m notify.Message) error {
				if m.Notices[0].Name == "a" {
					return &notify.RefusalError{Reason: "no", Final: final}
				}
				return nil
			})
			s := b.run(t, notify.Route{}, within, alarmOf("a", alarms.Unacknowledged), alarmOf("b", alarms.Unacknowledged)).Status()
			if s.Sent != 1 || s.Rejected != 1 || !s.Connected || !b.Empty() || b.Aside()[0].Name != "a" {
				t.Errorf("%+v", s)
			}
		})
	}
}

func TestANewReceiverIsSparedTheHistory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(takes)
		for range batch {
			b.Add(alarmOf("a", alarms.Unacknowledged), alarmOf("a", alarms.Normal))
		}
		b.Add(alarmOf("removed", alarms.Unacknowledged), alarmOf("b", alarms.Unacknowledged))
		b.run(t, notify.Route{Cleared: true}, time.Minute)
		b.want(t, "0s raised b")
	})
}

func TestEscalationKeepsItsTimeAcrossARestart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, route := newBench(takes), notify.Route{After: time.Minute}
		b.run(t, route, 40*time.Second, alarmOf("a", alarms.Unacknowledged), alarmOf("removed", alarms.Unacknowledged))
		b.run(t, route, 40*time.Second)
		b.run(t, route, 2*time.Minute)
		b.want(t, "1m0s escalated a")
	})
}

func TestAnAcknowledgementFarDownTheQueueStopsAnEscalation(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, route := newBench(takes), notify.Route{After: time.Minute}
		b.run(t, route, time.Second, alarmOf("a", alarms.Unacknowledged))
		time.Sleep(time.Hour)
		b.run(t, route, time.Minute, append(slices.Repeat([]*record.Record{{Kind: record.Makeup}}, 2*batch), alarmOf("a", alarms.Acknowledged))...)
		b.want(t)
	})
}
