package wits

import (
	"context"
	"errors"
	"fmt"
	"net"
	"sync"
	"syscall"

	"go.uber.org/zap"

	"rigfloor/acquisition"
	"rigfloor/engine/phrase"
)

// open serves recorders for as long as one listener, connection or port lasts.
func (s *Sender) open(ctx context.Context) error {
	switch {
	case s.cfg.Listen != "":
		return s.listen(ctx)
	case s.cfg.Connect != "":
		conn, err := (&net.Dialer{Timeout: patience}).DialContext(ctx, "tcp", s.cfg.Connect)
		if err == nil {
			s.serveTCP(ctx, conn)
		}
		return err
	}
	port, err := acquisition.OpenSerial(s.cfg.Serial)
	if err != nil {
		return fmt.Errorf("%s: %w", s.cfg.Serial.Port, err)
	}
	s.serve(ctx, s.cfg.Serial.Port, port)
	return nil
}

func (s *Sender) listen(ctx context.Context) error {
	l, err := net.Listen("tcp", s.cfg.Listen)
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("%s: %w; stop the program that has the port, or choose another", s.cfg.Listen, syscall.EADDRINUSE)
	} else if err != nil {
		return err
	}
	s.log.Info("listening", zap.Stringer("address", l.Addr()))
	s.tracker.Down(phrase.Say("no_recorder", "no recorder has connected to {address}", l.Addr().String()))

	var all sync.WaitGroup
	defer all.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	all.Go(func() {
		<-ctx.Done()
		_ = l.Close()
	})
	for {
		conn, err := l.Accept()
		if err != nil {
			return err
		}
		all.Go(func() { s.serveTCP(ctx, conn) })
	}
}

func (s *Sender) serveTCP(ctx context.Context, conn net.Conn) {
	if err := limitResending(conn, patience); err != nil {
		s.tracker.Warn("a peak may arrive late after a network outage", err)
	}
	s.serve(ctx, "tcp://"+conn.RemoteAddr().String(), conn)
}

// discardUnsent keeps the system from delivering a closed socket's packets later.
func discardUnsent(conn line) {
	if tcp, ok := conn.(*net.TCPConn); ok {
		_ = tcp.SetLinger(0) // it fails only on a socket that is gone
	}
}
