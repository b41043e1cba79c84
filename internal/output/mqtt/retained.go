package mqtt

import (
	"context"
	"maps"
	"slices"
	"sync"

	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
)

const (
	// maxChanges bounds the changes that wait for a slow broker. Past it they
	// give way to the present state of every alarm.
	maxChanges = 1024
	// retainedWindow bounds the states that await acknowledgement.
	retainedWindow = 64
)

// retainedState is what the broker should retain of the site's alarms.
type retainedState struct {
	wake chan struct{}

	mu      sync.Mutex
	present map[string][]byte // by topic; nil until the broker has cleared it
	changes []mqttconn.Message
}

// set changes a topic's state. A nil payload clears it.
func (s *retainedState) set(topic string, payload []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.present[topic] = payload
	s.push(retainedMessage(topic, payload))
}

// found clears a topic that the broker retains, unless its alarm still exists.
func (s *retainedState) found(topic string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, ok := s.present[topic]; !ok {
		s.present[topic] = nil
		s.push(retainedMessage(topic, nil))
	}
}

// once sends a message in turn with the states, without keeping it.
func (s *retainedState) once(m mqttconn.Message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.push(m)
}

func (s *retainedState) push(m mqttconn.Message) {
	if len(s.changes) > len(s.present)+maxChanges {
		s.restate()
	}
	s.changes = append(s.changes, m)
	output.Signal(s.wake)
}

// restate replaces the waiting changes with the whole present state.
func (s *retainedState) restate() {
	s.changes = nil
	for _, topic := range slices.Sorted(maps.Keys(s.present)) {
		s.changes = append(s.changes, retainedMessage(topic, s.present[topic]))
	}
}

func (s *retainedState) take(all bool) []mqttconn.Message {
	s.mu.Lock()
	defer s.mu.Unlock()
	if all {
		s.restate()
	}
	changes := s.changes
	s.changes = nil
	return changes
}

// send publishes the whole state, closes announced, and then publishes each
// change until the context ends.
func (s *retainedState) send(until context.Context, c *mqttconn.Conn, announced chan<- struct{}) error {
	// Acknowledgements are awaited aside, so that no alarm waits a round trip.
	receipts := make(chan mqttconn.Receipt, retainedWindow)
	var confirming sync.WaitGroup
	confirming.Go(func() { s.confirm(c, receipts) })
	defer confirming.Wait()
	defer close(receipts)

	for first := true; ; first = false {
		last := until.Err() != nil
		for _, m := range s.take(first) {
			r, err := c.Publish(m)
			if err != nil {
				return err
			}
			receipts <- r
		}
		if first {
			close(announced)
		}
		if last {
			return nil
		}
		select {
		case <-s.wake:
		case <-until.Done():
		}
	}
}

func (s *retainedState) confirm(c *mqttconn.Conn, receipts <-chan mqttconn.Receipt) {
	for r := range receipts {
		if err := c.Await(r); err != nil {
			c.Fail(err)
			continue
		}
		s.mu.Lock()
		if r.Payload == nil && s.present[r.Topic] == nil {
			delete(s.present, r.Topic)
		}
		s.mu.Unlock()
	}
}

func retainedMessage(topic string, payload []byte) mqttconn.Message {
	return mqttconn.Message{Topic: topic, Payload: payload, QoS: 1, Retained: true}
}
