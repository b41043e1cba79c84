package broker

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"go.uber.org/zap"

	"rigfloor/internal/store"
	"rigfloor/internal/test/peertest"
)

// failer is a test, or one case of a property.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(func())
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// mustKeep starts a server that the test tends by its own clock.
func mustKeep(t failer, dataDir string, held int64, s Source, log *zap.Logger) *keeper {
	t.Helper()
	k, err := newKeeper(Door{Listen: ":0"}, newFolder(filepath.Join(dataDir, "broker"), held, s, log), log)
	must(t, err)
	t.Cleanup(k.shutDown)
	return k
}

// source stands for the store. Its records are the numbers from 1.
type source struct {
	made, sent int64
	damage     string
	reports    int
}

func (s *source) Position() store.Position { return store.Position{2: s.sent} }
func (s *source) Rewind(to store.Position) { s.sent = min(s.sent, to[2]) }
func (s *source) NoteDamage(path string)   { s.damage, s.reports = path, s.reports+1 }

// publish makes n more records, and sends all that are due.
func (s *source) publish(t failer, k *keeper, n int64, padding int) {
	t.Helper()
	c := connect(t, k, "daemon", true)
	defer c.leave()
	for s.made += n; s.sent < s.made; s.sent++ {
		await(t, c.Publish("site/record", 1, false, strconv.FormatInt(s.sent+1, 10)+strings.Repeat(" ", padding)))
	}
	await(t, c.Publish("site/status", 1, true, "online"))
}

// client is a real MQTT client, which notes the records that it gets.
type client struct {
	paho.Client
	present bool

	mu   sync.Mutex
	got  []int64
	wake chan struct{}
}

func await(t failer, token paho.Token) {
	t.Helper()
	if !token.WaitTimeout(peertest.Patience) {
		t.Fatalf("the broker did not answer")
	}
	must(t, token.Error())
}

func connect(t failer, k *keeper, id string, clean bool) *client {
	t.Helper()
	c := &client{wake: make(chan struct{}, 1)}
	c.Client = paho.NewClient(paho.NewClientOptions().AddBroker(k.door.URL()).SetClientID(id).SetProtocolVersion(4).
		SetCleanSession(clean).SetAutoReconnect(false).SetAutoAckDisabled(true).SetDefaultPublishHandler(c.take))
	token := c.Connect()
	await(t, token)
	c.present = token.(*paho.ConnectToken).SessionPresent()
	t.Cleanup(c.leave)
	return c
}

// subscriber connects with a persistent session, and subscribes only if it is told that it has none.
func subscriber(t failer, k *keeper, id string, qos byte) *client {
	t.Helper()
	c := connect(t, k, id, false)
	if !c.present {
		await(t, c.Subscribe("site/#", qos, nil))
	}
	return c
}

func (c *client) take(_ paho.Client, m paho.Message) {
	m.Ack()
	if n, err := strconv.ParseInt(strings.TrimSpace(string(m.Payload())), 10, 64); err == nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.got = append(c.got, n)
		select {
		case c.wake <- struct{}{}:
		default:
		}
	}
}

func (c *client) leave() {
	if c.IsConnectionOpen() {
		c.Disconnect(1000)
	}
}

// upTo waits for a record, and returns all so far.
func (c *client) upTo(t failer, last int64) []int64 {
	t.Helper()
	for giveUp := time.After(peertest.Patience); ; {
		c.mu.Lock()
		got := slices.Clone(c.got)
		c.mu.Unlock()
		if slices.Contains(got, last) {
			return got
		}
		select {
		case <-c.wake:
		case <-giveUp:
			t.Fatalf("record %d never came (session present: %v); got %v", last, c.present, got)
		}
	}
}

// firstArrivals drops the resends, as a subscriber does by id, and what it had before.
func firstArrivals(got []int64, had int64) (firsts []int64) {
	for _, n := range got {
		if n > had && !slices.Contains(firsts, n) {
			firsts = append(firsts, n)
		}
	}
	return firsts
}

func numbers(from, to int64) (all []int64) {
	for n := from; n <= to; n++ {
		all = append(all, n)
	}
	return all
}

// snapshot copies a data folder, which is what a kill at this instant leaves.
func snapshot(t *testing.T, dataDir string) (dir string) {
	peertest.Eventually(t, "a copy of the folder at rest", func() bool {
		dir = t.TempDir()
		return os.CopyFS(dir, os.DirFS(dataDir)) == nil && slices.Equal(filesIn(t, dir), filesIn(t, dataDir))
	})
	return dir
}

// filesIn lists the files and folders under dir.
func filesIn(t failer, dir string) (paths []string) {
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, _ error) error {
		paths = append(paths, path)
		return nil
	}))
	return paths[1:]
}
