package release

import (
	"context"
	"net"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/eclipse/paho.mqtt.golang/packets"
)

// message is a publication, or a will, as the daemon sent it.
type message struct {
	topic    string
	payload  []byte
	qos      byte
	retained bool
	will     bool
}

// noteTopic notes how a message is sent. The pattern is its topic with names taken out.
func (m message) noteTopic(add note, pattern string) {
	if m.will {
		pattern += " will"
	}
	add("%s = QoS %d, retain %t", pattern, m.qos, m.retained)
}

// broker is just enough of one to hear the daemon. A subscriber of a real
// broker would see neither the retain flag nor the will, and could miss a birth.
type broker struct {
	address string
	take    func(message)

	mu            sync.Mutex // also keeps packets whole on the wire
	subscriptions map[*regexp.Regexp]net.Conn
}

func startBroker(t *testing.T, take func(message)) *broker {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	b := &broker{address: l.Addr().String(), take: take, subscriptions: map[*regexp.Regexp]net.Conn{}}
	var serving sync.WaitGroup
	serving.Go(func() {
		for conn, err := l.Accept(); err == nil; conn, err = l.Accept() {
			context.AfterFunc(t.Context(), func() { conn.Close() })
			serving.Go(func() { b.serve(conn) })
		}
	})
	t.Cleanup(func() {
		l.Close()
		serving.Wait()
	})
	return b
}

func (b *broker) serve(conn net.Conn) {
	defer conn.Close()
	for packet, err := packets.ReadPacket(conn); err == nil; packet, err = packets.ReadPacket(conn) {
		b.mu.Lock()
		if reply := b.answer(conn, packet); reply != nil {
			_ = reply.Write(conn) // the next read fails too
		}
		b.mu.Unlock()
	}
}

var wildcards = strings.NewReplacer(`\+`, `[^/]*`, `#`, `.*`)

func (b *broker) answer(conn net.Conn, packet packets.ControlPacket) packets.ControlPacket {
	header := func(kind byte) packets.FixedHeader { return packets.FixedHeader{MessageType: kind} }
	switch p := packet.(type) {
	case *packets.ConnectPacket:
		if p.WillFlag {
			b.take(message{p.WillTopic, p.WillMessage, p.WillQos, p.WillRetain, true})
		}
		return packets.NewControlPacket(packets.Connack)
	case *packets.PublishPacket:
		b.take(message{p.TopicName, p.Payload, p.Qos, p.Retain, false})
		if p.Qos > 0 {
			return &packets.PubackPacket{FixedHeader: header(packets.Puback), MessageID: p.MessageID}
		}
	case *packets.SubscribePacket:
		for _, filter := range p.Topics {
			b.subscriptions[regexp.MustCompile("^"+wildcards.Replace(regexp.QuoteMeta(filter))+"$")] = conn
		}
		return &packets.SubackPacket{FixedHeader: header(packets.Suback), MessageID: p.MessageID, ReturnCodes: p.Qoss}
	case *packets.UnsubscribePacket:
		return &packets.UnsubackPacket{FixedHeader: header(packets.Unsuback), MessageID: p.MessageID}
	case *packets.PingreqPacket:
		return packets.NewControlPacket(packets.Pingresp)
	}
	return nil
}

// publish reaches the daemon only if it has subscribed to the topic.
func (b *broker) publish(topic string, payload []byte) {
	b.mu.Lock()
	defer b.mu.Unlock()
	p := packets.PublishPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Publish}, TopicName: topic, Payload: payload}
	for filter, conn := range b.subscriptions {
		if filter.MatchString(topic) && p.Write(conn) != nil {
			delete(b.subscriptions, filter)
		}
	}
}
