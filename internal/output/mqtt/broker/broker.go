// Package broker embeds an MQTT 3.1.1 broker, for sites that have none: the
// MQTT listener of nats-server, with JetStream for its state.
package broker

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"go.uber.org/zap"

	"rigfloor/internal/output"
)

const (
	maxStore     = 256 << 20
	maxHeld      = 128 << 20 // of maxStore, for subscribers that are away
	maxPayload   = 8 << 20
	maxClients   = 256
	startTimeout = 20 * time.Second
	loginTimeout = 10 * time.Second // the default of 2 s is short for a satellite link
)

// Broker is a running broker.
type Broker struct {
	server *server.Server
	url    string
	// release ends the keeper, which until then owns server.
	release func()
}

// Start opens the door, and keeps its state in the folder "broker" under
// dataDir. State that cannot be loaded is moved to "broker.damaged". A full
// disk is never an error.
func Start(door Door, dataDir string, log *zap.Logger) (*Broker, error) {
	if err := door.prepare(); err != nil {
		return nil, err
	}
	k := &keeper{door: door, dir: filepath.Join(dataDir, "broker"), log: log}
	b, err := k.start()
	if err != nil {
		if !k.wantsMemory() {
			return nil, err
		}
		b = &Broker{url: door.URL()} // the keeper tries again, and logs why
	}
	ctx, cancel := context.WithCancel(context.Background())
	var keeping sync.WaitGroup
	keeping.Go(func() { k.keep(ctx, b) })
	b.release = func() {
		cancel()
		keeping.Wait()
		b.shutDown()
		k.freeMemory()
	}
	return b, nil
}

func startOnDisk(door Door, dir string, log *zap.Logger) (*Broker, error) {
	b, err := start(door, dir, maxHeld, log)
	if err == nil {
		return b, nil
	}
	if busy := door.prepare(); busy != nil {
		return nil, busy
	}
	aside := dir + ".damaged"
	if os.RemoveAll(aside) == nil && os.Rename(dir, aside) == nil {
		log.Warn("the embedded broker's state is damaged; starting afresh", zap.String("kept_in", aside), zap.Error(err))
		b, err = start(door, dir, maxHeld, log)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot start the embedded MQTT broker in %s: %w", dir, err)
	}
	return b, nil
}

// URL returns the address at which this machine reaches the broker.
func (b *Broker) URL() string { return b.url }

// Close stops the broker and waits for it.
func (b *Broker) Close() {
	if b.release != nil {
		b.release()
	}
	b.shutDown()
}

func (b *Broker) shutDown() {
	if b.server != nil {
		b.server.Shutdown()
		b.server.WaitForShutdown()
		b.server = nil
	}
}

func start(door Door, dir string, held int64, log *zap.Logger) (*Broker, error) {
	s, err := server.NewServer(&server.Options{
		ServerName: "rigfloor", DontListen: true, NoSigs: true,
		MaxPayload: maxPayload, MaxConn: maxClients,
		JetStream: true, StoreDir: dir, JetStreamMaxStore: maxStore, JetStreamMaxMemory: 16 << 20,
		MQTT: server.MQTTOpts{
			Host: door.addr.IP.String(), Port: door.addr.Port,
			Username: door.Username, Password: door.Password.Reveal(), AuthTimeout: loginTimeout.Seconds(),
			TLSConfig: door.TLS, TLSTimeout: loginTimeout.Seconds(),
		},
	})
	if err != nil {
		return nil, err
	}
	b := &Broker{server: s, url: door.URL()}
	l := &logger{log: log.Sugar(), tracker: output.NewTracker(log), fatal: make(chan error, 1)}
	s.SetLogger(l, false, false)
	s.Start()
	select {
	case err = <-l.fatal:
	default:
		err = b.prepare(door, held)
	}
	if err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

// logger takes nats-server's log. Its banner and notices show only when
// debugging, and a fatal error is passed on instead of ending the process.
type logger struct {
	log     *zap.SugaredLogger
	tracker *output.Tracker // keeps a repeating fault out of the log
	fatal   chan error
}

func (l *logger) Tracef(string, ...any)           {}
func (l *logger) Debugf(string, ...any)           {}
func (l *logger) Noticef(format string, v ...any) { l.log.Debugf(format, v...) }
func (l *logger) Warnf(format string, v ...any)   { l.Errorf(format, v...) }

func (l *logger) Errorf(format string, v ...any) {
	l.tracker.Warn("embedded broker", fmt.Errorf(format, v...))
}

func (l *logger) Fatalf(format string, v ...any) {
	l.Errorf(format, v...)
	select {
	case l.fatal <- fmt.Errorf(format, v...):
	default:
	}
}
