package mqtt

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/eclipse/paho.mqtt.golang/packets"

	"rigfloor/internal/test/peertest"
)

func TestRecordsOfAnOutageArriveAfterIt(t *testing.T) {
	t.Parallel()
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{Persistence: true})
	sub := broker.Subscribe(t, makeupTopic)
	s := newSite(at(broker.URL), makeups(0, 50)...)
	s.start(t)
	wantMakeups(t, sub, 50)
	peertest.Eventually(t, "acknowledgement", s.queue.Empty)

	broker.Stop()
	s.queue.Add(makeups(50, 100)...)
	peertest.Eventually(t, "the loss to show", s.failed)
	if s.queue.Len() != 100 || s.connected() {
		t.Fatalf("%d records left, status %+v", s.queue.Len(), s.Status())
	}
	broker.Restart()
	wantMakeups(t, sub, 150)
	peertest.Eventually(t, "the count", func() bool { return s.Status().Sent == 150 })
}

func TestStalledBrokerBlocksNoCallerAndLosesNothing(t *testing.T) {
	t.Parallel()
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	sub := broker.Subscribe(t, makeupTopic)
	s := newSite(at(broker.URL))
	s.ackTimeout = time.Second
	s.start(t)
	peertest.Eventually(t, "a connection", s.connected)

	broker.Pause()
	s.queue.Add(makeups(0, 100)...)
	for i := range 3 * maxLiveQueue {
		s.Live(sample("cell", i))
		s.Alarm(alarm("tong", fmt.Sprint("state", i)))
	}
	peertest.Eventually(t, "the stall to show", s.failed)
	if s.queue.Len() != 100 {
		t.Fatalf("%d records left of 100", s.queue.Len())
	}
	broker.Resume()
	wantMakeups(t, sub, 100)
	broker.Subscribe(t, alarmTopic).WaitFor(alarmTopic, has(fmt.Sprint("state", 3*maxLiveQueue-1)))
}

func TestWindowIsBoundedAndAnAlarmPassesIt(t *testing.T) {
	t.Parallel()
	broker := startMock(t, onMakeup(ignore))
	s := newSite(at(broker.url), makeups(0, 500)...)
	s.ackTimeout = time.Hour
	stop := s.start(t)
	peertest.Eventually(t, "a full window", func() bool { return broker.count(makeupTopic) >= windowRecords })
	s.Alarm(alarm("tong", "unacknowledged"))
	s.Live(sample("cell", 1))
	peertest.Eventually(t, "the alarm and the sample", func() bool {
		return broker.count(alarmTopic) == 1 && broker.count("rigfloor/laguna/cell/live") == 1
	})
	stop() // must return although the window is never acknowledged
	if n := broker.count(makeupTopic); n != windowRecords || s.queue.Len() != 500 {
		t.Errorf("%d in flight, %d left", n, s.queue.Len())
	}
	broker.mu.Lock()
	defer broker.mu.Unlock()
	if broker.goodbyes > 0 {
		t.Error("a goodbye without an offline status cancels the will")
	}
}

func TestOnlyTheQueueResends(t *testing.T) {
	t.Parallel()
	broker := startMock(t, onMakeup(hangUp))
	s := newSite(at(broker.url), makeups(0, 3)...)
	stop := s.start(t)
	peertest.Eventually(t, "resends", func() bool { return broker.count(makeupTopic) > maxHangUps })
	stop()
	if s.queue.Len() != 3 || len(s.queue.Aside()) > 0 || s.logs.Len() > 8 {
		t.Errorf("%d left, %d aside, log %v", s.queue.Len(), len(s.queue.Aside()), s.logs.All())
	}
	broker.mu.Lock()
	defer broker.mu.Unlock()
	for _, c := range broker.connects {
		if !c.CleanSession || c.ClientIdentifier != "rigfloor-laguna" || !c.WillRetain || c.WillQos != 1 ||
			c.WillTopic != statusTopic || !strings.Contains(string(c.WillMessage), `"online":false`) {
			t.Errorf("connected with %v", c)
		}
	}
	for _, p := range broker.published {
		if p.Dup {
			t.Errorf("paho resent %v from its own store", p)
		}
	}
}

func TestStateAndSubscriptionsReturnOnEveryConnect(t *testing.T) {
	t.Parallel()
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	const command = "rigfloor/laguna/command/ack"
	s := newSite(at(broker.URL))
	commands := make(chan string, 1000)
	s.OnCommand("command/+", func(topic string, payload []byte) { commands <- topic + " " + string(payload) })
	s.Alarm(alarm("tong", "acknowledged"))
	publish(t, broker, command, "retained", true)
	stop := s.start(t)
	for _, round := range []string{"first", "second"} {
		if round == "second" {
			broker.Restart() // and forgets everything
		}
		sub := broker.Subscribe(t, "rigfloor/#")
		sub.WaitFor(statusTopic, has(`"online":true`))
		sub.WaitFor(alarmTopic, has("acknowledged"))
		peertest.Eventually(t, "the "+round+" command", func() bool {
			publish(t, broker, command, round, false)
			for len(commands) > 0 {
				got := <-commands
				if got == "command/ack retained" {
					t.Error("obeyed a retained command")
				}
				if got == "command/ack "+round {
					return true
				}
			}
			return false
		})
	}
	stop()
	if m := broker.Subscribe(t, statusTopic).Wait(statusTopic, 1)[0]; !m.Retained || !has(`"online":false`)(m) {
		t.Errorf("after a clean stop: %s", m.Payload)
	}
}

func TestLateWillIsCorrected(t *testing.T) {
	t.Parallel()
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	sub := broker.Subscribe(t, statusTopic)
	newSite(at(broker.URL)).start(t)
	sub.Wait(statusTopic, 1)
	publish(t, broker, statusTopic, `{"online":false}`, true)
	if m := sub.Wait(statusTopic, 3)[2]; !has(`"online":true`)(m) {
		t.Errorf("status is %s", m.Payload)
	}
}

func TestNamesThatWouldLoopTheConnectionAreNeverSent(t *testing.T) {
	t.Parallel()
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	sub := broker.Subscribe(t, "rigfloor/#")
	s := newSite(at(broker.URL))
	names := []string{"a+b", "a#", "a\nb", "a/b", "", "\xff"}
	for _, name := range names {
		r := makeups(9, 1)[0]
		r.Name = name
		s.queue.Add(r)
		s.Live(sample(name, 1))
		s.Alarm(alarm(name, "normal"))
	}
	s.queue.Add(sample("cell", 1), makeups(0, 1)[0])
	s.start(t)
	wantMakeups(t, sub, 1)
	if len(sub.All()) != 2 || len(s.queue.Aside()) != len(names) || s.Status().Rejected != int64(len(names)) {
		t.Errorf("got %v, status %+v", sub.All(), s.Status())
	}
}

// This pins the limit that docs/reference/mqtt.md states.
func TestMosquittoAcknowledgesWhatItsACLDenies(t *testing.T) {
	t.Parallel()
	acl := peertest.WriteFile(t, t.TempDir(), "acl", "topic read #\ntopic write rigfloor/laguna/status\n")
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{Config: []string{"acl_file " + acl}})
	sub := broker.Subscribe(t, "rigfloor/#")
	s := newSite(at(broker.URL), makeups(0, 1)...)
	stop := s.start(t)
	peertest.Eventually(t, "acknowledgement", s.queue.Empty)
	stop()
	sub.WaitFor(statusTopic, has(`"online":false`))
	if got := sub.Messages(makeupTopic); len(got) > 0 {
		t.Errorf("the ACL let through %v", got)
	}
}

func TestRecordOverTheBrokersLimitIsSetAside(t *testing.T) {
	t.Parallel()
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{Config: []string{"max_packet_size 8000"}})
	sub := broker.Subscribe(t, makeupTopic)
	s := newSite(at(broker.URL), makeups(0, 2)...)
	s.queue.Add(padded(makeups(100, 2), 20000)...)
	s.queue.Add(makeups(2, 2)...)
	s.start(t)
	wantMakeups(t, sub, 4)
	if aside := s.queue.Aside(); len(aside) != 2 || aside[0].ID != "100" || aside[1].ID != "101" {
		t.Errorf("set aside %v", aside)
	}
}

func TestBrokerThatHangsUpOnSubscriptionsStillGetsRecords(t *testing.T) {
	t.Parallel()
	broker := startMock(t, func(p packets.ControlPacket) reply {
		if _, ok := p.(*packets.SubscribePacket); ok {
			return hangUp
		}
		return answer
	})
	s := newSite(at(broker.url), makeups(0, 3)...)
	s.start(t)
	peertest.Eventually(t, "delivery", s.queue.Empty)
	if n := broker.count(makeupTopic); n != 3 {
		t.Errorf("%d make-ups", n)
	}
}
