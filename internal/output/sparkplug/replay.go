package sparkplug

import (
	"context"
	"time"

	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// A replay is paced, since a broker drops QoS 0 messages that a host is slow to take.
const (
	batchRecords = 20
	batchPause   = 100 * time.Millisecond
)

// maxReported bounds Node.reported, should the store lose what it is given.
// Forgetting an event only has it sent again, as historical.
const maxReported = 4096

// feed waits on the queue, so that the session need not.
type feed struct {
	batches chan []*record.Record // closed after the last, on a stop
	done    chan error            // answers each batch
	cancel  context.CancelFunc
}

func (s *session) startFeed(stop context.Context) feed {
	until, cancel := context.WithCancel(stop)
	f := feed{make(chan []*record.Record), make(chan error, 1), cancel}
	r := output.Reader{Queue: s.queue, Limit: func() int { return batchRecords }, Flush: mqttconn.FlushTime, Unreadable: s.tracker.Unreadable}
	go func() {
		defer close(f.batches)
		_ = r.Run(until, f.hand) // any error came from the session
	}()
	return f
}

func (f feed) hand(flush context.Context, records []*record.Record) error {
	f.batches <- records
	err := <-f.done
	if err == nil && len(records) == batchRecords {
		output.Sleep(flush, batchPause)
	}
	return err
}

// end returns once the queue is free for the next session.
func (f feed) end() {
	f.cancel()
	for range f.batches {
		f.done <- context.Canceled
	}
}

func (s *session) sendStored(records []*record.Record) error {
	// An alarm's change reaches the model before the store, so this settles reported.
	if err := s.flush(); err != nil {
		return err
	}
	for _, r := range records {
		var out []message
		if !s.reported[r.ID] {
			s.with(func(m *model) { out = m.stored(time.Now(), r, s.history > 0 || r.Kind == record.Alarm) })
		}
		if err := s.send(out); err != nil {
			return err
		}
		if len(out) > 0 || s.reported[r.ID] {
			s.tracker.Sent(1)
		}
		delete(s.reported, r.ID)
		s.history--
		s.queue.Ack(1)
	}
	if s.history > 0 { // the store may have given some up
		left, _ := s.queue.Backlog()
		s.history = min(s.history, left)
	}
	return nil
}

func (n *Node) noteReported(event string) {
	if event == "" {
		return
	}
	if len(n.reported) >= maxReported {
		clear(n.reported)
	}
	n.reported[event] = true
}

// recallLatest gives the births each asset's newest records, which a replay,
// being historical, does not make a host's present values.
func (n *Node) recallLatest(stop context.Context) {
	ctx, cancel := context.WithTimeout(stop, storeWait)
	defer cancel()
	for _, d := range n.cfg.Layout.devices {
		for _, l := range d.records {
			newest, err := n.store.History(ctx, store.Query{Kind: l.kind, Name: d.name, Limit: 1, Newest: true})
			if err != nil {
				n.tracker.Warn("births may lack the latest records", err)
				return
			}
			for _, r := range newest {
				n.with(func(m *model) { m.recall(r) })
			}
		}
	}
}
