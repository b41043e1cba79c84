package sparkplug

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"rigfloor/engine/phrase"
	"rigfloor/internal/output/mqttconn"
)

const (
	watchInterval = 250 * time.Millisecond
	// hostWait is how long one of several brokers gets to show the primary host.
	hostWait = 5 * time.Second
)

var errHostOffline = phrase.Say("host_offline", "the primary host is not online")

// session is the node's life on one connection.
type session struct {
	*Node
	conn       *mqttconn.Conn
	server     string
	bdSeq, seq uint8
	// history counts the records that were waiting at the birth, and still are.
	history int64
	// Each is closed once: hostUp when the node may be born, hostDown when it must leave.
	hostUp, hostDown chan struct{}
}

func (s *session) death() mqttconn.Message {
	now := time.Now()
	m := message{verb: nodeDeath, metrics: []metric{bdSeqMetric(now, s.bdSeq)}}
	return mqttconn.Message{Topic: s.topic(nodeDeath, ""), Payload: m.encode(now, 0, false), QoS: 1}
}

func (s *session) run(stop context.Context) error {
	if err := s.subscribe(s.topic(nodeCommand, ""), s.command); err != nil {
		return err
	}
	err := s.awaitHost(stop)
	if err == nil {
		err = s.serve(stop)
	}
	// A clean disconnect sends no will. On any other fault, cutting the connection does.
	if (err == nil || errors.Is(err, errHostOffline)) && s.conn.Deliver(s.death()) == nil {
		s.conn.Leave()
	}
	return err
}

func (s *session) subscribe(topic string, handle func(paho.Message)) error {
	if err := s.conn.Subscribe(topic, 1, handle); err != nil {
		return fmt.Errorf("%w; this client must be allowed to read %s", err, topic)
	}
	return nil
}

func (s *session) command(c paho.Message) {
	if c.Retained() || len(c.Payload()) == 0 {
		return // a retained command would be obeyed on every connect
	}
	if asked, err := asksRebirth(c.Payload()); err != nil {
		s.tracker.Warn("command ignored", err)
	} else if asked {
		s.with(func(m *model) { m.birthsDue = true })
	}
}

// awaitHost returns nil once the primary host is online, or if there is none.
func (s *session) awaitHost(stop context.Context) error {
	if s.cfg.PrimaryHost == "" {
		return nil
	}
	topic := namespace + "STATE/" + s.cfg.PrimaryHost
	if err := s.subscribe(topic, s.followHost()); err != nil {
		return err
	}
	offline := fmt.Errorf("%w on %s", errHostOffline, topic)
	for overdue := time.After(hostWait); ; {
		select {
		case <-s.hostUp:
			return nil
		case <-overdue:
			if len(s.broker.URLs) > 1 {
				return offline
			}
			s.tracker.Down(fmt.Errorf("%s: %w", s.server, offline))
		case <-stop.Done():
			return offline
		case <-s.conn.Context().Done():
			return context.Cause(s.conn.Context())
		}
	}
}

func (s *session) followHost() func(paho.Message) {
	s.hostUp, s.hostDown = make(chan struct{}), make(chan struct{})
	up, down := sync.OnceFunc(func() { close(s.hostUp) }), sync.OnceFunc(func() { close(s.hostDown) })
	seenOnline := false
	return func(m paho.Message) {
		switch online, err := s.hearHost(m.Payload()); {
		case err != nil:
			s.tracker.Warn("host state ignored", err)
		case online:
			seenOnline = true
			up()
		case seenOnline:
			down()
		}
	}
}

func (s *session) hearHost(payload []byte) (online bool, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	host, err := readHostState(payload, s.hostSince[s.server])
	if err == nil {
		s.hostSince[s.server] = host.since
	}
	return host.online, err
}

// serve publishes births and then data, until stop ends or something fails.
func (s *session) serve(stop context.Context) error {
	s.history, _ = s.queue.Backlog()
	s.recallLatest(stop)
	s.with(func(m *model) {
		m.sweep()
		m.watch(time.Now())
		m.open(s.bdSeq)
	})
	defer s.with((*model).close)
	if err := s.flush(); err != nil {
		return err
	}
	s.tracker.Up(s.server)

	feed := s.startFeed(stop)
	defer feed.end()
	watches, sweeps := time.Tick(watchInterval), time.Tick(s.cfg.Interval) // nil for no interval
	for {
		var err error
		select {
		case <-s.wake:
			err = s.flush()
		case <-sweeps:
			s.with((*model).sweep)
		case <-watches:
			s.with(func(m *model) { m.watch(time.Now()) })
		case records, more := <-feed.batches:
			if !more {
				s.with((*model).sweep)
				return s.flush()
			}
			err = s.sendStored(records)
			feed.done <- err
		case <-s.hostDown:
			return errHostOffline
		case <-s.conn.Context().Done():
			return context.Cause(s.conn.Context())
		}
		if err != nil {
			return err
		}
	}
}

func (s *session) flush() error {
	var out []message
	s.with(func(m *model) { out = m.take(time.Now()) })
	return s.send(out)
}

func (s *session) send(out []message) error {
	for _, m := range out {
		if m.verb == nodeBirth {
			s.seq = 0
		}
		// At QoS 0 the wait ends when the socket has taken the message.
		err := s.conn.Deliver(mqttconn.Message{Topic: s.topic(m.verb, m.device), Payload: m.encode(time.Now(), s.seq, s.cfg.Aliases)})
		if err != nil {
			return err
		}
		s.seq++
		s.noteReported(m.event)
	}
	return nil
}
