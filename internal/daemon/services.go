package daemon

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"syscall"

	"go.uber.org/zap"

	"rigfloor/internal/health"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// blueprint describes a service: a destination, or a server of the daemon's own.
type blueprint struct {
	name string
	// A reload restarts the service if either of these has changed.
	settings any
	tls      *tls.Config
	// follows is the least class of record that a destination gets.
	follows *record.Class
	// whenLost is the action of the _lost alarm. A service that follows nothing has that alarm only if this is set.
	whenLost string
	// server stops after the destinations, which may still need it.
	server bool
	// build gets the destination's cursor, or nil.
	build func(output.Queue) (worker, error)
}

// watched lists the services that have a _lost alarm.
func watched(services []blueprint) (all []health.Watched) {
	const kept = "Check the network, the server and the login. Records are kept, and will be sent when it is back."
	for _, b := range services {
		if b.follows != nil || b.whenLost != "" {
			all = append(all, health.Watched{Name: b.name, Action: cmp.Or(b.whenLost, kept)})
		}
	}
	return all
}

// worker is a built service. It may also be a listener, and a reporter.
type worker interface{ Run(context.Context) }

type reporter interface{ Status() output.Status }

type runFunc func(context.Context)

func (f runFunc) Run(ctx context.Context) { f(ctx) }

type service struct {
	blueprint
	worker worker
	cursor *store.Cursor
	stop   func()
}

func (b blueprint) same(o blueprint) bool {
	return b.name == o.name && reflect.DeepEqual(b.settings, o.settings) && sameTLS(b.tls, o.tls)
}

func sameTLS(a, b *tls.Config) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.ServerName == b.ServerName && a.RootCAs.Equal(b.RootCAs) &&
		slices.EqualFunc(a.Certificates, b.Certificates, func(x, y tls.Certificate) bool {
			return slices.EqualFunc(x.Certificate, y.Certificate, bytes.Equal)
		})
}

func (d *daemon) applyServices(wanted []blueprint, first bool) error {
	d.keepServices(wanted)
	defer d.publishParts()
	for _, b := range wanted {
		if !slices.ContainsFunc(d.services, func(s *service) bool { return s.name == b.name }) {
			if err := d.startService(b, first); err != nil {
				return fmt.Errorf("%s: %w", b.name, err)
			}
		}
	}
	return nil
}

func (d *daemon) startService(b blueprint, first bool) (err error) {
	s := &service{blueprint: b}
	if b.follows != nil {
		if s.cursor, err = d.store.Follow(b.name, *b.follows); err != nil {
			return err
		}
	}
	if s.worker, err = b.build(s.cursor); err != nil {
		if !b.server || first && errors.Is(err, syscall.EADDRINUSE) {
			return err
		}
		d.Log.Error("cannot start; measuring goes on, and it will be tried again", zap.String("server", b.name), zap.Error(err))
		s.worker = retrying(b)
	}
	if l, ok := s.worker.(listener); ok {
		d.core.do(func() { d.core.listen(l) })
	}
	s.stop = spawn(s.worker.Run)
	d.services = append(d.services, s)
	return nil
}

// retrying builds a server once it can be, and then runs it.
func retrying(b blueprint) runFunc {
	return func(ctx context.Context) {
		var backoff output.Backoff
		for output.Sleep(ctx, backoff.Next()); ctx.Err() == nil; output.Sleep(ctx, backoff.Next()) {
			if w, err := b.build(nil); err == nil {
				w.Run(ctx)
			}
		}
	}
}

// keepServices stops those that are not wanted as they are.
func (d *daemon) keepServices(wanted []blueprint) {
	var leaving []*service
	d.services = slices.DeleteFunc(d.services, func(s *service) bool {
		stays := slices.ContainsFunc(wanted, s.same)
		if !stays {
			leaving = append(leaving, s)
		}
		return !stays
	})
	d.publishParts()
	for _, servers := range []bool{false, true} {
		var wg sync.WaitGroup
		for _, s := range leaving {
			if s.server == servers {
				wg.Go(func() { d.stopService(s) })
			}
		}
		wg.Wait()
	}
}

func (d *daemon) stopService(s *service) {
	s.stop()
	if l, ok := s.worker.(listener); ok {
		d.core.do(func() {
			d.core.listeners = slices.DeleteFunc(d.core.listeners, func(o listener) bool { return o == l })
		})
	}
	if s.cursor != nil {
		s.cursor.Close()
	}
}
