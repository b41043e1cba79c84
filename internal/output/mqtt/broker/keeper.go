package broker

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"go.uber.org/zap"

	"rigfloor/internal/output"
)

// A ledger costs a sync and a page or two, so it is written often only while
// someone is owed records.
const (
	ledgerForSubscribers = 10 * time.Second
	ledgerForRetained    = 5 * time.Minute
	// restartGap keeps a complaint that no restart cures from driving clients off.
	restartGap = time.Minute
	scrubGap   = 10 * time.Second
	scrubRate  = 256 << 10 // bytes a second, on average
)

// keeper owns the server. It decides where its state lives, keeps the ledger,
// and restarts the server when its files fail it.
type keeper struct {
	door   Door
	disk   *folder
	log    *zap.Logger
	faults *output.Tracker

	server  *server.Server // nil while it is down
	memory  string         // the folder in use instead of the disk, if any
	refused bool           // the disk has failed a start, and taken no write since

	saved      chan struct{} // the server has saved a session
	unsaved    bool          // the ledger may lack a session
	complained atomic.Bool   // the server has logged trouble with its files

	surveysFailed                            int // running
	surveyed, recorded, restarted, scrubEnds time.Time
}

// keep tends the server until ctx ends.
func (k *keeper) keep(ctx context.Context) {
	k.surveyed = time.Now() // by the start, so the next ledger can wait for the first records
	ticks := time.NewTicker(time.Second)
	defer ticks.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-k.saved:
			k.unsaved = true
		case <-ticks.C:
		}
		k.tend(time.Now())
	}
}

// tend replaces the server if it is missing, broken or in the wrong place, and
// otherwise keeps the ledger.
func (k *keeper) tend(now time.Time) {
	switch {
	case k.server == nil || !k.server.JetStreamEnabled() || k.wantsMemory() != (k.memory != ""):
	case k.memory != "":
		return
	case k.damaged(now):
	case !k.complained.Load():
		k.keepLedger(now)
		return
	case now.Sub(k.restarted) < restartGap:
		return
	default:
		k.restarted = now
	}
	k.shutDown()
	if err := k.start(); err != nil {
		k.faults.Warn("the embedded broker is down", err)
	}
}

// damaged looks at the files' sizes, and now and then at their bytes. It does
// so when a client connects too, as a subscriber is about to need them.
func (k *keeper) damaged(now time.Time) bool {
	if rested := now.Sub(k.scrubEnds); rested >= scrubGap || rested >= 0 && k.unsaved {
		k.scrubEnds = now.Add(time.Duration(k.disk.scrub()) * time.Second / scrubRate)
	}
	return k.disk.inspect(k.server)
}

func (k *keeper) keepLedger(now time.Time) {
	was := k.disk.ledger
	rested := now.Sub(k.recorded) >= ledgerForSubscribers
	// The first record after a lull does not wait, so that a kill seldom repeats any.
	sent := !k.unsaved && len(was.Subscribers) > 0 && k.disk.source.Position() != was.Sent
	due := rested && (sent || now.Sub(k.surveyed) >= ledgerForSubscribers)
	if !due && !k.unsaved {
		return
	}
	next, drained, err := k.disk.survey(k.server)
	if err != nil {
		// Once may be a block that was on the move.
		if k.surveysFailed++; k.surveysFailed > 2 {
			k.complained.Store(true)
		}
		return
	}
	k.surveysFailed = 0
	if k.unsaved = false; due {
		k.surveyed = now
	}
	owed := len(next.Subscribers) > 0 && due && (next.Sent != was.Sent || next.differs(was, heldStream))
	retained := due && now.Sub(k.recorded) >= ledgerForRetained && next.differs(was, retainedStream)
	if k.complained.Load() || !owed && !retained && next.Subscribers.equal(was.Subscribers) {
		return
	}
	k.recorded = now
	if err := k.disk.record(next, drained); err != nil {
		k.faults.Warn("the embedded broker's files are not synced", err)
	}
}

func (k *keeper) start() error {
	full, wasFull := k.wantsMemory(), k.memory != ""
	k.freeMemory()
	if full {
		return k.startInMemory()
	}
	err := k.startOnDisk()
	if err == nil && wasFull && k.memory == "" {
		k.log.Info("the embedded broker is back on disk")
	}
	return err
}

func (k *keeper) startOnDisk() error {
	try := func() error {
		if err := k.disk.mend(); err != nil {
			return err
		}
		return k.serve(k.disk.dir)
	}
	err := try()
	if err == nil {
		return nil
	}
	if busy := k.door.prepare(); busy != nil {
		return busy
	}
	if k.refused = true; k.wantsMemory() {
		return k.startInMemory()
	}
	if k.disk.setAside(k.disk.dir, "folder", err) == nil {
		err = try()
	}
	if err != nil {
		return fmt.Errorf("cannot start the embedded MQTT broker in %s: %w", k.disk.dir, err)
	}
	return nil
}

// close stops the server, and if its files are sound says so in the ledger.
func (k *keeper) close() {
	defer k.freeMemory()
	if k.server == nil || k.memory != "" || k.disk.inspect(k.server) {
		k.shutDown()
		return
	}
	last, drained, err := k.disk.survey(k.server)
	sound := err == nil && !k.complained.Load()
	if k.shutDown(); sound {
		last.Closed = true
		if err := k.disk.record(last, drained); err != nil {
			k.faults.Warn("the embedded broker's files are not synced", err)
		}
	}
}

func (k *keeper) shutDown() {
	if k.server != nil {
		k.server.Shutdown()
		k.server.WaitForShutdown()
		k.server = nil
	}
}
