// Package sparkplug publishes a site as a Sparkplug B 3.0 edge node.
//
// The model turns records into messages, and a session numbers and writes them
// from one goroutine, so that seq follows the order on the wire. Sparkplug data
// has no acknowledgement: the cursor moves on a completed write.
package sparkplug

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

const (
	namespace = "spBv1.0/"
	bdSeqKey  = "sparkplug/bdseq"

	ackTimeout = 10 * time.Second
	// storeWait bounds a wait for the disk, which live values must outlast.
	storeWait = 2 * time.Second
)

// Node is the Sparkplug destination of one site.
type Node struct {
	broker  mqttconn.Settings
	cfg     Settings
	queue   output.Queue
	store   *store.Store
	tracker *output.Tracker
	wake    chan struct{}
	// reported holds the IDs of alarm events that went out as they happened,
	// until the queue comes to them. Run's goroutine owns it.
	reported map[string]bool

	mu    sync.Mutex
	model *model
	// hostSince is the primary host's latest timestamp on each broker.
	hostSince map[string]uint64
}

// Open implements output.Destination.
func (s Settings) Open(env output.Env) (output.Sender, error) {
	// A broker allows an id one connection, and the JSON topics have their own.
	broker := s.Broker.Reach(env)
	broker.ClientID = cmp.Or(broker.ClientID, "rigfloor-"+s.Group+":"+s.Node) + "-sparkplug"
	return &Node{
		broker: broker, cfg: s, queue: env.Queue, store: env.Store, tracker: output.NewTracker(env.Log.Named("sparkplug")),
		wake: make(chan struct{}, 1), reported: map[string]bool{},
		model: newModel(time.Now(), s.Layout), hostSince: map[string]uint64{},
	}, nil
}

// Status returns the node's health. It is connected from its birth on.
func (n *Node) Status() output.Status {
	s := n.tracker.Status()
	n.with(func(m *model) { s.LiveDropped = m.dropped })
	return s
}

// Takes implements output.Sender.
func (n *Node) Takes() output.Takes { return output.Takes{Live: n.Live, Alarms: n} }

// Live offers a sample. It never blocks.
func (n *Node) Live(r *record.Record) {
	n.with(func(m *model) { m.live(time.Now(), r, n.cfg.Interval == 0) })
}

// Alarm sets an alarm's present state. It never blocks.
func (n *Node) Alarm(r *record.Record) { n.with(func(m *model) { m.alarm(r) }) }

// ForgetAlarm withdraws the metrics of an alarm that no longer exists.
func (n *Node) ForgetAlarm(k board.Key) {
	n.with(func(m *model) { m.forgetAlarm(k) })
}

// with lends out the model, and wakes the session if there is then work for it.
func (n *Node) with(use func(*model)) {
	n.mu.Lock()
	defer n.mu.Unlock()
	use(n.model)
	if n.model.birthsDue || len(n.model.outbox) > 0 {
		output.Signal(n.wake)
	}
}

// Run publishes until ctx ends, trying each broker in turn. It then flushes
// briefly, publishes NDEATH and returns, within three seconds.
func (n *Node) Run(ctx context.Context) {
	output.Failover(ctx, n.tracker, n.broker.URLs, func(stop context.Context, url string) (bool, error) {
		return false, n.attempt(stop, url) // a broker acknowledges no Sparkplug data
	})
}

// attempt uses one broker for as long as it lasts.
func (n *Node) attempt(stop context.Context, rawURL string) error {
	broker, err := mqttconn.ParseURL(rawURL)
	if err != nil {
		return err
	}
	ctx, cancel := output.Grace(stop, mqttconn.StopTime)
	defer cancel()
	s := &session{Node: n, conn: mqttconn.New(ctx, ackTimeout), server: output.Server(broker.String()), bdSeq: n.nextBdSeq()}
	defer s.conn.Close()
	s.conn.Dialled = func() { n.spendBdSeq(stop, s.bdSeq) }
	if err = s.conn.Open(stop, broker, n.broker, s.death()); err == nil {
		err = s.run(stop)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.server, err)
	}
	return nil
}

func (n *Node) nextBdSeq() uint8 {
	if last, _ := n.store.Get(bdSeqKey); len(last) == 1 {
		return last[0] + 1
	}
	return 0
}

// spendBdSeq saves a number before a broker sees it, so that the late will of
// a killed process cannot pass for the death of the next.
func (n *Node) spendBdSeq(stop context.Context, bdSeq uint8) {
	n.store.Put(bdSeqKey, []byte{bdSeq})
	ctx, cancel := context.WithTimeout(stop, storeWait)
	defer cancel()
	if err := n.store.Sync(ctx); err != nil && stop.Err() == nil {
		n.tracker.Warn("bdSeq is not yet on disk", err)
	}
}

func (n *Node) topic(verb, device string) string {
	return strings.TrimSuffix(namespace+n.cfg.Group+"/"+verb+"/"+n.cfg.Node+"/"+device, "/")
}
