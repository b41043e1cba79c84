package daemon

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"syscall"

	"go.uber.org/zap"

	"rigfloor/internal/output"
	"rigfloor/internal/store"
)

// service is a destination that runs, or a server of the daemon's own.
type service struct {
	name     string
	settings output.Destination
	server   bool // it stops after the destinations, which may still need it
	sender   output.Sender
	cursor   *store.Cursor // nil if it follows nothing
	stop     func()
}

// applyServices stops what the site no longer has as it was, and starts what is missing.
func (d *daemon) applyServices(first bool) error {
	servers := d.servers(d.site)
	wanted := slices.Concat(servers, d.site.Destinations)
	d.keepServices(wanted)
	defer d.publishParts()
	for i, settings := range wanted {
		s := &service{name: settings.Spec().Name, settings: settings, server: i < len(servers)}
		if !slices.ContainsFunc(d.services, func(o *service) bool { return o.name == s.name }) {
			if err := d.startService(s, first); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	return nil
}

func (d *daemon) startService(s *service, first bool) (err error) {
	env := output.Env{Site: d.site.Name, Log: d.Log, Store: d.store, Coils: &d.buses.coils, Operate: d.Operate}
	env.BrokerURL, env.BrokerTLS = d.reachBroker()
	if from := s.settings.Spec().Follows; from != nil {
		if s.cursor, err = d.store.Follow(s.name, *from); err != nil {
			return err
		}
		env.Queue = s.cursor
	}
	if s.sender, err = s.settings.Open(env); err != nil {
		if !s.server || first && errors.Is(err, syscall.EADDRINUSE) {
			return err
		}
		d.Log.Error("cannot start; measuring goes on, and it will be tried again", zap.String("server", s.name), zap.Error(err))
		s.sender = retrying(s.settings, env)
	}
	d.core.do(func() { d.core.listen(s.name, s.sender.Takes()) })
	s.stop = spawn(s.sender.Run)
	d.services = append(d.services, s)
	return nil
}

// retrying opens a server once it can be, and then runs it.
func retrying(server output.Destination, env output.Env) serving {
	return func(ctx context.Context) {
		var backoff output.Backoff
		for output.Sleep(ctx, backoff.Next()); ctx.Err() == nil; output.Sleep(ctx, backoff.Next()) {
			if opened, err := server.Open(env); err == nil {
				opened.Run(ctx)
			}
		}
	}
}

// keepServices stops those that are not wanted as they are.
func (d *daemon) keepServices(wanted []output.Destination) {
	var leaving []*service
	d.services = slices.DeleteFunc(d.services, func(s *service) bool {
		stays := slices.ContainsFunc(wanted, func(w output.Destination) bool { return output.Same(s.settings, w) })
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
	d.core.do(func() {
		d.core.takers = slices.DeleteFunc(d.core.takers, func(t taker) bool { return t.name == s.name })
	})
	if s.cursor != nil {
		s.cursor.Close()
	}
}
