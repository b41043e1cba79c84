package peertest

import (
	"crypto/rand"
	"crypto/tls"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	mqtt "github.com/eclipse/paho.mqtt.golang"
)

// Message is one MQTT message as it was received.
type Message struct {
	Topic    string
	Payload  []byte
	QoS      byte
	Retained bool // delivered from the broker's store on subscribing
	Received time.Time
}

// Decode reads a message's JSON payload as a T.
func Decode[T any](t testing.TB, m Message) T {
	t.Helper()
	var v T
	if err := json.Unmarshal(m.Payload, &v); err != nil {
		t.Fatalf("%s: %v: %s", m.Topic, err, m.Payload)
	}
	return v
}

// SubscriberOptions hold a subscriber's credentials.
type SubscriberOptions struct {
	Username, Password string
	TLS                *tls.Config
}

// Subscriber collects messages at QoS 1. It reconnects by itself and keeps its
// session, so it misses nothing across a restart of a broker with persistence.
type Subscriber struct {
	t        testing.TB
	client   mqtt.Client
	mu       sync.Mutex
	messages []Message
}

// Subscribe connects to the broker at url, and returns once it has granted the subscription.
func Subscribe(t testing.TB, url, filter string, o SubscriberOptions) *Subscriber {
	t.Helper()
	s := &Subscriber{t: t}
	granted := make(chan error, 1)
	client := mqtt.NewClient(mqtt.NewClientOptions().
		AddBroker(url).SetClientID("peer" + rand.Text()[:16]).
		SetUsername(o.Username).SetPassword(o.Password).SetTLSConfig(o.TLS).
		SetCleanSession(false).SetMaxReconnectInterval(100 * time.Millisecond).
		SetDefaultPublishHandler(s.collect).
		SetOnConnectHandler(func(c mqtt.Client) {
			err := await(c.Subscribe(filter, 1, nil))
			select {
			case granted <- err:
			default:
			}
		}))
	if err := await(client.Connect()); err != nil {
		t.Fatalf("connecting to %s: %v", url, err)
	}
	s.client = client
	t.Cleanup(func() { client.Disconnect(100) })
	if err := <-granted; err != nil {
		t.Fatalf("subscribing to %s: %v", filter, err)
	}
	return s
}

func await(token mqtt.Token) error {
	if !token.WaitTimeout(Patience) {
		return fmt.Errorf("no answer in %v", Patience)
	}
	return token.Error()
}

func (s *Subscriber) collect(_ mqtt.Client, m mqtt.Message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.messages = append(s.messages, Message{
		Topic: m.Topic(), Payload: m.Payload(), QoS: m.Qos(), Retained: m.Retained(), Received: time.Now(),
	})
}

// All returns every message so far, in order of arrival.
func (s *Subscriber) All() []Message {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.messages)
}

// Messages returns the messages so far on exactly this topic.
func (s *Subscriber) Messages(topic string) []Message {
	return slices.DeleteFunc(s.All(), func(m Message) bool { return m.Topic != topic })
}

// Wait waits for at least n messages on topic, and returns all of them.
func (s *Subscriber) Wait(topic string, n int) []Message {
	s.t.Helper()
	if !poll(func() bool { return len(s.Messages(topic)) >= n }) {
		s.t.Fatalf("waited %v for %d messages on %s; got %v", Patience, n, topic, s.counts())
	}
	return s.Messages(topic)
}

// WaitFor returns the first message on topic, past or future, that match accepts.
func (s *Subscriber) WaitFor(topic string, match func(Message) bool) Message {
	s.t.Helper()
	if !poll(func() bool { return slices.ContainsFunc(s.Messages(topic), match) }) {
		s.t.Fatalf("waited %v for a matching message on %s; got %v", Patience, topic, s.counts())
	}
	messages := s.Messages(topic)
	return messages[slices.IndexFunc(messages, match)]
}

func (s *Subscriber) counts() map[string]int {
	counts := map[string]int{}
	for _, m := range s.All() {
		counts[m.Topic]++
	}
	return counts
}

// Publish sends a message at QoS 1 on the subscriber's connection.
func (s *Subscriber) Publish(topic string, payload []byte, retained bool) {
	s.t.Helper()
	must(s.t, await(s.client.Publish(topic, 1, retained, payload)))
}
