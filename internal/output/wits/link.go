package wits

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"rigfloor/engine/phrase"
)

const (
	// patience is how old a packet may get before its recorder is cut off.
	patience     = 5 * time.Second
	maxWaiting   = 64 // packets, for one recorder
	maxRecorders = 8
)

var errCrowded = fmt.Errorf("%d recorders are connected already", maxRecorders)

// line is a socket or a serial port.
type line interface {
	io.ReadWriteCloser
	SetWriteDeadline(time.Time) error
}

// link is one recorder. What waits for it goes when it does.
type link struct{ waiting chan packet }

// serve feeds a recorder until it fails or ctx ends, and closes its line.
func (s *Sender) serve(ctx context.Context, name string, conn line) {
	l := &link{waiting: make(chan packet, maxWaiting)}
	if !s.join(l, name) {
		s.tracker.Warn("a recorder was turned away", errCrowded)
		_ = conn.Close()
		return
	}
	up, cut := context.WithCancelCause(ctx)
	var both sync.WaitGroup
	both.Go(func() {
		// Recorders talk back, and some stop if nobody listens.
		_, err := io.Copy(io.Discard, conn)
		cut(cmp.Or[error](err, phrase.Say("recorder_gone", "unplugged, or closed by the other end")))
	})
	both.Go(func() { cut(s.feed(up, l, conn)) })
	<-up.Done()

	var fault error
	if ctx.Err() == nil {
		fault = fmt.Errorf("%s: %w", name, context.Cause(up))
		discardUnsent(conn)
	}
	s.leave(l, fault)
	_ = conn.Close()
	both.Wait()
}

func (s *Sender) feed(ctx context.Context, l *link, conn line) error {
	var beats <-chan time.Time
	if s.cfg.Heartbeat != "" {
		beats = time.Tick(s.cfg.HeartbeatEvery)
		if err := s.write(conn, s.heartbeat()); err != nil {
			return err
		}
	}
	for {
		var p packet
		select {
		case p = <-l.waiting:
		case <-beats:
			p = s.heartbeat()
		case <-ctx.Done():
			return nil
		}
		if err := s.write(conn, p); err != nil {
			return err
		}
	}
}

func (s *Sender) heartbeat() packet { return packet{text: frame(s.cfg.Heartbeat), made: time.Now()} }

// write counts its deadline from the packet's making, so an old one never goes out.
func (s *Sender) write(conn line, p packet) error {
	err := conn.SetWriteDeadline(p.made.Add(patience))
	if err == nil {
		_, err = io.WriteString(conn, p.text)
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return phrase.Say("recorder_stalled", "the recorder took nothing for {time}", patience.String())
	case err == nil && p.peak:
		s.tracker.Sent(1)
	}
	return err
}

func (s *Sender) join(l *link, name string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.links) == maxRecorders {
		return false
	}
	s.links = append(s.links, l)
	s.tracker.Up(name)
	return true
}

func (s *Sender) leave(l *link, fault error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.links = slices.DeleteFunc(s.links, func(other *link) bool { return other == l })
	if len(s.links) == 0 {
		s.tracker.Down(fault)
	} else if fault != nil {
		s.tracker.Warn("one of the recorders is gone", fault)
	}
}
