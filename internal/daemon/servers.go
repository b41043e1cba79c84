package daemon

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"syscall"

	"rigfloor/internal/output"
	"rigfloor/internal/output/mqtt/broker"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/web"
)

// servers lists the daemon's own listeners. They are started, compared and
// stopped as destinations are, but have no health and no alarm.
func (d *daemon) servers(site *Site) (all []output.Destination) {
	if site.HTTP != nil {
		all = append(all, httpServer{d, *site.HTTP})
	}
	if site.MQTT != nil && site.MQTT.Listen != "" {
		all = append(all, embeddedBroker{d, site.DataDir, broker.DoorOf(*site.MQTT)})
	}
	return all
}

// serving is an opened server.
type serving func(context.Context)

func (f serving) Run(ctx context.Context) { f(ctx) }
func (serving) Takes() output.Takes       { return output.Takes{} }
func (serving) Status() output.Status     { return output.Status{} }

type httpServer struct {
	daemon *daemon
	web.Settings
}

func (httpServer) Spec() output.Spec { return output.Spec{Name: "http"} }

func (h httpServer) Compared() (output.Destination, *tls.Config) {
	trust := h.TLS
	h.TLS = nil
	return h, trust
}

func (h httpServer) Open(env output.Env) (output.Sender, error) {
	l, url, err := web.Listen(h.Settings)
	if errors.Is(err, syscall.EADDRINUSE) {
		return nil, fmt.Errorf("%s: %w; stop the program that has the port, or choose another", h.Listen, syscall.EADDRINUSE)
	} else if err != nil {
		return nil, err
	}
	h.daemon.httpURL.Store(&url)
	log := env.Log.Named("http")
	return serving(func(ctx context.Context) {
		web.Serve(ctx, l, web.Protect(h.Settings, env.Store, web.Handler(h.daemon, AssetKinds), log), log)
	}), nil
}

type embeddedBroker struct {
	daemon  *daemon
	dataDir string
	broker.Door
}

func (embeddedBroker) Spec() output.Spec { return output.Spec{Name: "broker"} }

func (e embeddedBroker) Compared() (output.Destination, *tls.Config) {
	trust := e.TLS
	e.TLS = nil
	return e, trust
}

func (e embeddedBroker) Open(env output.Env) (output.Sender, error) {
	b, err := broker.Start(e.Door, e.dataDir, brokerSource{e.daemon}, env.Log.Named("broker"))
	if err != nil {
		return nil, err
	}
	e.daemon.brokerURL.Store(new(b.URL()))
	return serving(func(ctx context.Context) {
		<-ctx.Done()
		b.Close()
	}), nil
}

// brokerSource is the store, as far as it feeds the embedded broker.
type brokerSource struct{ *daemon }

// mqttCursor names the cursor whose records the embedded broker holds.
const mqttCursor = "mqtt"

func (b brokerSource) Position() store.Position { return b.store.Position(mqttCursor) }
func (b brokerSource) NoteDamage(path string)   { b.store.NoteDamage(path) }

func (b brokerSource) Rewind(to store.Position) {
	if p := b.running.Load(); p != nil {
		for _, s := range p.services {
			if s.name == mqttCursor && s.cursor != nil {
				s.cursor.Rewind(to)
				return
			}
		}
	}
	// The publisher starts after the broker. Follow fails only once the store is closed.
	if c, err := b.store.Follow(mqttCursor, record.Summary); err == nil {
		c.Rewind(to)
		c.Close()
	}
}

// reachBroker says how to reach the embedded broker, whose port the system may have chosen.
func (d *daemon) reachBroker() (url string, trust *tls.Config) {
	if d.site.MQTT == nil || d.site.MQTT.Listen == "" {
		return "", nil
	}
	door := broker.DoorOf(*d.site.MQTT)
	if _, port, _ := net.SplitHostPort(door.Listen); port == "0" {
		return d.addresses().Broker, door.ClientTLS()
	}
	return door.URL(), door.ClientTLS()
}

func (d *daemon) addresses() Addresses {
	none := new("")
	return Addresses{Broker: *cmp.Or(d.brokerURL.Load(), none), HTTP: *cmp.Or(d.httpURL.Load(), none)}
}
