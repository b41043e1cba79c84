package mqtt

import (
	"fmt"
	"net"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/eclipse/paho.mqtt.golang/packets"
	"go.uber.org/goleak"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

const (
	statusTopic = "rigfloor/laguna/status"
	makeupTopic = "rigfloor/laguna/tong/makeup"
	alarmTopic  = "rigfloor/laguna/tong/alarm/over_torque"
)

func TestMain(m *testing.M) {
	peertest.SideBySide(16)
	// A Publish that meets a lost connection waits out paho's write timeout.
	goleak.VerifyTestMain(m,
		goleak.IgnoreTopFunction("github.com/eclipse/paho%2emqtt%2egolang.(*client).Publish"),
		goleak.IgnoreTopFunction("github.com/eclipse/paho%2emqtt%2egolang.(*client).Subscribe"))
}

// site is a publisher with its queue and log.
type site struct {
	*Publisher
	queue *outputtest.Queue
	logs  *observer.ObservedLogs
}

func newSite(cfg mqttconn.Settings, records ...*record.Record) site {
	core, logs := observer.New(zap.DebugLevel)
	q := outputtest.NewQueue(records...)
	p, _ := Settings{"laguna", &cfg}.Open(output.Env{Queue: q, Log: zap.New(core)}) // it cannot fail
	return site{p.(*Publisher), q, logs}
}

func (s site) start(t testing.TB) (stop func()) { return outputtest.Run(t, s.Run) }
func (s site) connected() bool                  { return s.Status().Connected }
func (s site) failed() bool                     { return s.Status().Err() != "" }

func at(urls ...string) mqttconn.Settings { return mqttconn.Settings{URLs: urls} }

// makeups returns make-ups with the ids from, from+1 and so on.
func makeups(from, n int) []*record.Record {
	records := make([]*record.Record, n)
	for i := range records {
		records[i] = &record.Record{Kind: record.Makeup, Name: "tong", ID: strconv.Itoa(from + i), Time: time.Now()}
	}
	return records
}

func padded(records []*record.Record, size int) []*record.Record {
	for _, r := range records {
		r.AddText("padding", strings.Repeat("x", size))
	}
	return records
}

func alarm(name, state string) *record.Record {
	r := &record.Record{Kind: record.Alarm, Name: name, Alarm: "over_torque", Time: time.Now()}
	r.AddText("state", state)
	return r
}

func sample(name string, n int) *record.Record {
	r := &record.Record{Kind: record.Device, Name: name, Time: time.Now()}
	r.AddNumber("n", float64(n))
	return r
}

func has(text string) func(peertest.Message) bool {
	return func(m peertest.Message) bool { return strings.Contains(string(m.Payload), text) }
}

// wantMakeups waits for ids 0 to n-1 and checks that each first came in order.
func wantMakeups(t *testing.T, sub *peertest.Subscriber, n int) {
	t.Helper()
	sub.WaitFor(makeupTopic, has(fmt.Sprintf(`"id":"%d"`, n-1)))
	next := 0
	for _, m := range sub.Messages(makeupTopic) {
		id, _ := strconv.Atoi(peertest.Decode[struct{ ID string }](t, m).ID)
		if id > next || m.QoS != 1 {
			t.Fatalf("got id %d at QoS %d, want %d", id, m.QoS, next)
		}
		next = max(next, id+1)
	}
}

// reply is what a mock broker does with a packet.
type reply int

const (
	answer reply = iota
	ignore
	hangUp
)

// mockBroker misbehaves as decide says, and keeps what was published.
type mockBroker struct {
	url    string
	decide func(packets.ControlPacket) reply

	mu        sync.Mutex
	connects  []*packets.ConnectPacket
	published []*packets.PublishPacket
	goodbyes  int
}

func startMock(t *testing.T, decide func(packets.ControlPacket) reply) *mockBroker {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = l.Close() })
	b := &mockBroker{url: "tcp://" + l.Addr().String(), decide: decide}
	go func() {
		for conn, err := l.Accept(); err == nil; conn, err = l.Accept() {
			go b.serve(conn)
		}
	}()
	return b
}

func (b *mockBroker) serve(conn net.Conn) {
	defer func() { _ = conn.Close() }()
	for {
		packet, err := packets.ReadPacket(conn)
		if err != nil {
			return
		}
		response := b.note(packet)
		switch action := b.decide(packet); {
		case action == hangUp:
			return
		case action == answer && response != nil:
			_ = response.Write(conn)
		}
	}
}

// note records a packet and returns the proper response, if there is one.
func (b *mockBroker) note(packet packets.ControlPacket) packets.ControlPacket {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch p := packet.(type) {
	case *packets.ConnectPacket:
		b.connects = append(b.connects, p)
		return packets.NewControlPacket(packets.Connack)
	case *packets.SubscribePacket:
		return &packets.SubackPacket{
			FixedHeader: packets.FixedHeader{MessageType: packets.Suback}, MessageID: p.MessageID, ReturnCodes: p.Qoss,
		}
	case *packets.PublishPacket:
		if b.published = append(b.published, p); p.Qos == 1 {
			return &packets.PubackPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Puback}, MessageID: p.MessageID}
		}
	case *packets.DisconnectPacket:
		b.goodbyes++
	}
	return nil
}

func (b *mockBroker) count(topic string) (n int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, p := range b.published {
		if p.TopicName == topic {
			n++
		}
	}
	return n
}

// onMakeup treats make-ups in one way, and answers everything else.
func onMakeup(r reply) func(packets.ControlPacket) reply {
	return func(packet packets.ControlPacket) reply {
		if p, ok := packet.(*packets.PublishPacket); ok && p.TopicName == makeupTopic {
			return r
		}
		return answer
	}
}
