package daemon

import (
	"context"
	"errors"
	"fmt"
	"net"
	"sync"
	"syscall"

	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/output/influx"
	"rigfloor/internal/output/mqtt"
	"rigfloor/internal/output/mqtt/broker"
	"rigfloor/internal/record"
	"rigfloor/internal/web"
)

// plan lists the services that a site needs, in the order that they start.
func (d *daemon) plan(site *Site) []blueprint {
	var all []blueprint
	if site.HTTP != nil {
		all = append(all, d.httpServer(*site.HTTP))
	}
	if site.MQTT != nil {
		if site.MQTT.Listen != "" {
			all = append(all, d.embeddedBroker(site))
		}
		all = append(all, d.mqttPublisher(site))
		all = append(all, d.sparkplugNode(site)...)
	}
	if site.InfluxDB != nil {
		all = append(all, d.influxWriter(site))
	}
	if site.WITS != nil {
		all = append(all, d.witsSender(*site.WITS))
	}
	return append(all, d.annunciators(site)...)
}

func (d *daemon) httpServer(cfg config.HTTP) blueprint {
	plain := cfg
	plain.TLS = nil
	return blueprint{name: "http", settings: plain, tls: cfg.TLS, server: true, build: func(output.Queue) (worker, error) {
		l, url, err := web.Listen(cfg)
		if errors.Is(err, syscall.EADDRINUSE) {
			return nil, fmt.Errorf("%s: %w; stop the program that has the port, or choose another", cfg.Listen, syscall.EADDRINUSE)
		} else if err != nil {
			return nil, err
		}
		d.addresses.set(func(a *Addresses) { a.HTTP = url })
		log := d.Log.Named("http")
		return runFunc(func(ctx context.Context) { web.Serve(ctx, l, web.Protect(cfg, d.store, web.Handler(d), log), log) }), nil
	}}
}

func (d *daemon) embeddedBroker(site *Site) blueprint {
	door := broker.DoorOf(*site.MQTT)
	plain := door
	plain.TLS = nil
	return blueprint{name: "broker", settings: plain, tls: door.TLS, server: true, build: func(output.Queue) (worker, error) {
		b, err := broker.Start(door, site.DataDir, d.Log.Named("broker"))
		if err != nil {
			return nil, err
		}
		d.addresses.set(func(a *Addresses) { a.Broker = b.URL() })
		return runFunc(func(ctx context.Context) {
			<-ctx.Done()
			b.Close()
		}), nil
	}}
}

func (d *daemon) mqttPublisher(site *Site) blueprint {
	plain := *site.MQTT
	plain.TLS, plain.Sparkplug = nil, nil
	return blueprint{name: "mqtt", settings: plain, tls: site.MQTT.TLS, follows: new(record.Summary),
		build: func(q output.Queue) (worker, error) {
			p := mqtt.New(site.Name, d.reachBroker(*site.MQTT), q, d.Log.Named("mqtt"))
			if site.MQTT.Commands {
				p.OnAlarmCommand(d.obeyMQTT)
			}
			return p, nil
		}}
}

// reachBroker points a client at the embedded broker, whose port the system may have chosen.
func (d *daemon) reachBroker(cfg config.MQTT) config.MQTT {
	if cfg.Listen == "" {
		return cfg
	}
	door := broker.DoorOf(cfg)
	cfg.URLs, cfg.TLS = []string{door.URL()}, door.ClientTLS()
	if _, port, _ := net.SplitHostPort(cfg.Listen); port == "0" {
		cfg.URLs = []string{d.addresses.get().Broker}
	}
	return cfg
}

func (d *daemon) influxWriter(site *Site) blueprint {
	plain := *site.InfluxDB
	plain.TLS = nil
	return blueprint{name: "influxdb", settings: plain, tls: site.InfluxDB.TLS, follows: new(record.Series),
		build: func(q output.Queue) (worker, error) {
			return influx.New(site.Name, *site.InfluxDB, q, d.Log.Named("influxdb"))
		}}
}

// addressBook is written by servers as they start, which may be on a retry.
type addressBook struct {
	mu  sync.Mutex
	now Addresses
}

func (b *addressBook) set(change func(*Addresses)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	change(&b.now)
}

func (b *addressBook) get() Addresses {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.now
}
