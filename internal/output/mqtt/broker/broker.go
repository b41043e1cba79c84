// Package broker embeds an MQTT 3.1.1 broker, for sites that have none: the
// MQTT listener of nats-server, with JetStream for its state.
package broker

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/nats-io/nats-server/v2/server"
	"go.uber.org/zap"

	"rigfloor/internal/output"
	"rigfloor/internal/store"
)

const (
	maxStore     = 256 << 20
	maxHeld      = 128 << 20 // of maxStore, for subscribers that are away
	maxPayload   = 8 << 20
	maxClients   = 256
	startTimeout = 20 * time.Second
	loginTimeout = 10 * time.Second // the default of 2 s is short for a satellite link
)

// Source is the store whose records the daemon publishes to the broker.
type Source interface {
	// Position says how far the broker has acknowledged them.
	Position() store.Position
	// Rewind has those after a position published again.
	Rewind(store.Position)
	// NoteDamage reports where damaged files were set aside.
	NoteDamage(path string)
}

// Broker is a running broker.
type Broker struct {
	url   string
	close func()
}

// Start opens the door, and keeps its state in the folder "broker" under
// dataDir. Damaged state is moved to "broker.damaged" and reported to source,
// which is asked again for the records that may be lost. A full disk is never
// an error.
func Start(door Door, dataDir string, source Source, log *zap.Logger) (*Broker, error) {
	k, err := newKeeper(door, newFolder(filepath.Join(dataDir, "broker"), maxHeld, source, log), log)
	if err != nil {
		return nil, err
	}
	b := &Broker{url: k.door.URL()}
	ctx, cancel := context.WithCancel(context.Background())
	var keeping sync.WaitGroup
	keeping.Go(func() { k.keep(ctx) })
	b.close = sync.OnceFunc(func() {
		cancel()
		keeping.Wait()
		k.close()
	})
	return b, nil
}

// URL returns the address at which this machine reaches the broker.
func (b *Broker) URL() string { return b.url }

// Close stops the broker and waits for it.
func (b *Broker) Close() { b.close() }

func newKeeper(door Door, disk *folder, log *zap.Logger) (*keeper, error) {
	if err := door.prepare(); err != nil {
		return nil, err
	}
	k := &keeper{door: door, disk: disk, log: log, faults: output.NewTracker(log), saved: make(chan struct{}, 1)}
	// On a full disk the keeper tries again, and logs why.
	if err := k.start(); err != nil && !k.wantsMemory() {
		return nil, err
	}
	return k, nil
}

// serve starts the server on a folder that is ready for it.
func (k *keeper) serve(dir string) (err error) {
	door := k.door
	k.server, err = server.NewServer(&server.Options{
		ServerName: "rigfloor", DontListen: true, NoSigs: true,
		MaxPayload: maxPayload, MaxConn: maxClients + 1, // one is watchSessions
		JetStream: true, StoreDir: dir, JetStreamMaxStore: maxStore, JetStreamMaxMemory: 16 << 20,
		MQTT: server.MQTTOpts{
			Host: door.addr.IP.String(), Port: door.addr.Port,
			Username: door.Username, Password: door.Password.Reveal(), AuthTimeout: loginTimeout.Seconds(),
			TLSConfig: door.TLS, TLSTimeout: loginTimeout.Seconds(),
		},
	})
	if err != nil {
		return err
	}
	l := &logger{log: k.log.Sugar(), tracker: output.NewTracker(k.log), fatal: make(chan error, 1), complained: &k.complained}
	k.server.SetLogger(l, false, false)
	k.server.Start()
	select {
	case err = <-l.fatal:
	default:
		err = k.prove()
	}
	if err != nil {
		k.shutDown()
	}
	k.complained.Store(false) // it finds its index outdated after every kill
	return err
}

// prove shows that the server works, and begins to watch it.
func (k *keeper) prove() error {
	if !k.server.ReadyForConnections(startTimeout) {
		return errors.New("it did not become ready")
	}
	if err := watchSessions(k.server, k.saved); err != nil {
		return err
	}
	// The MQTT state is loaded when the first client connects.
	door := k.door
	client := paho.NewClient(paho.NewClientOptions().AddBroker(door.URL()).SetClientID("rigfloor_self_test").
		SetUsername(door.Username).SetPassword(door.Password.Reveal()).SetTLSConfig(door.ClientTLS()).
		SetProtocolVersion(4).SetAutoReconnect(false).SetConnectTimeout(startTimeout))
	token := client.Connect()
	if token.Wait(); token.Error() != nil {
		return token.Error()
	}
	client.Disconnect(1000)
	return nil
}

// aboutFiles matches what nats-server logs when it cannot read or write a stream.
var aboutFiles = regexp.MustCompile(`^Filestore \[|\.blk\b|malformed or corrupt`)

// logger takes nats-server's log. Its banner and notices show only when
// debugging, and a fatal error is passed on instead of ending the process.
type logger struct {
	log     *zap.SugaredLogger
	tracker *output.Tracker // keeps a repeating fault out of the log
	fatal   chan error
	// complained is set on trouble with the files.
	complained *atomic.Bool
}

func (l *logger) Tracef(string, ...any)           {}
func (l *logger) Debugf(string, ...any)           {}
func (l *logger) Noticef(format string, v ...any) { l.log.Debugf(format, v...) }
func (l *logger) Warnf(format string, v ...any)   { l.Errorf(format, v...) }

func (l *logger) Errorf(format string, v ...any) {
	err := fmt.Errorf(format, v...)
	if aboutFiles.MatchString(err.Error()) && !strings.Contains(format, " took ") {
		l.complained.Store(true)
	}
	l.tracker.Warn("embedded broker", err)
}

func (l *logger) Fatalf(format string, v ...any) {
	l.Errorf(format, v...)
	select {
	case l.fatal <- fmt.Errorf(format, v...):
	default:
	}
}
