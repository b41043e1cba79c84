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
	// dismiss tells it to end, and stop waits for that too.
	dismiss, stop func()
}

func (s *service) start(work func(context.Context)) {
	ctx, dismiss := context.WithCancel(context.Background())
	wait := spawn(func(context.Context) { work(ctx) })
	s.dismiss, s.stop = dismiss, func() {
		dismiss()
		wait()
	}
}

// applyAlarms changes the monitors over, and with them the destinations that alert
// people, so that these miss no transition and wait for no other destination.
func (d *daemon) applyAlarms() (err error) {
	var opened []*service
	for _, settings := range d.site.Destinations {
		s := &service{name: settings.Spec().Name, settings: settings}
		old := d.service(s.name)
		if !settings.Spec().Alerts || old != nil && output.Same(old.settings, settings) {
			continue
		}
		if _, err := d.open(s, old); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		opened = append(opened, s)
	}
	d.core.do(func() {
		for _, s := range opened {
			d.core.listen(s.name, s.sender.Takes())
		}
		err = d.core.apply(d.site)
	})
	if err != nil {
		return err
	}
	for _, s := range opened {
		old := d.service(s.name)
		if old != nil {
			old.dismiss() // now, so that no later alarm goes to the old address
		}
		s.start(func(ctx context.Context) {
			if old != nil {
				if old.stop(); old.cursor != nil && old.cursor != s.cursor {
					old.cursor.Close()
				}
			}
			s.sender.Run(ctx)
		})
		d.services = append(slices.DeleteFunc(d.services, func(o *service) bool { return o == old }), s)
	}
	return nil
}

func (d *daemon) service(name string) *service {
	if i := slices.IndexFunc(d.services, func(s *service) bool { return s.name == name }); i >= 0 {
		return d.services[i]
	}
	return nil
}

// applyServices stops what the site no longer has as it was, and starts what is missing.
func (d *daemon) applyServices(first bool) error {
	servers := d.servers(d.site)
	wanted := slices.Concat(servers, d.site.Destinations)
	d.keepServices(wanted)
	defer d.publishParts()
	var ordered []*service
	for i, settings := range wanted {
		s := d.service(settings.Spec().Name)
		if s == nil {
			s = &service{name: settings.Spec().Name, settings: settings, server: i < len(servers)}
			if err := d.startService(s, first); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
		ordered = append(ordered, s)
	}
	d.services = ordered
	return nil
}

// open gives a service its sender and its cursor, which it takes over from any that it replaces.
func (d *daemon) open(s, replaces *service) (env output.Env, err error) {
	env = output.Env{Site: d.site.Name, Log: d.Log, Store: d.store, Coils: &d.buses.coils, Operate: d.Operate, LastEvent: journal{d.core}.lastEvent}
	env.BrokerURL, env.BrokerTLS = d.reachBroker()
	if replaces != nil {
		env.Replaces = replaces.sender
	}
	if from := s.settings.Spec().Follows; from != nil {
		if replaces != nil && replaces.cursor != nil {
			s.cursor = replaces.cursor
		} else if s.cursor, err = d.store.Follow(s.name, *from); err != nil {
			return env, err
		}
		env.Queue = s.cursor
	}
	s.sender, err = s.settings.Open(env)
	return env, err
}

func (d *daemon) startService(s *service, first bool) error {
	if env, err := d.open(s, nil); err != nil {
		if !s.server || first && errors.Is(err, syscall.EADDRINUSE) {
			return err
		}
		d.Log.Error("cannot start; measuring goes on, and it will be tried again", zap.String("server", s.name), zap.Error(err))
		s.sender = retrying(s.settings, env)
	}
	d.core.do(func() { d.core.listen(s.name, s.sender.Takes()) })
	s.start(s.sender.Run)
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
	d.core.do(func() { d.core.unlisten(s.name) })
	if s.cursor != nil {
		s.cursor.Close()
	}
}
