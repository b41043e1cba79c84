package mqtt

import (
	"context"
	"errors"
	"fmt"

	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/record"
)

// The window is small because an alarm queues behind it on the wire.
const (
	windowRecords = 32
	windowBytes   = 64 << 10
)

// MQTT 3.1.1 has no way to refuse a message but to hang up. A record is taken
// to be too large once it has ended maxHangUps connections running, and only
// if it is above alwaysFits and above all that the broker has taken.
const (
	maxHangUps = 6
	alwaysFits = 4 << 10
)

// backlog publishes the queue's records in order.
type backlog struct {
	queue   output.Queue
	topics  topics
	tracker *output.Tracker

	suspect  string // ID of the record on which the last connection ended
	hangUps  int
	largest  int // payload that was acknowledged
	tooLarge int // payload that was last given up on
}

// send publishes until the context ends, and then for a second at most.
func (b *backlog) send(until context.Context, c *mqttconn.Conn) error {
	r := output.Reader{Queue: b.queue, Limit: func() int { return windowRecords }, Flush: mqttconn.FlushTime, Unreadable: b.tracker.Unreadable}
	return r.Run(until, func(_ context.Context, records []*record.Record) error { return b.sendWindow(c, records) })
}

// sendWindow publishes the first of records, and acknowledges to the queue
// those that the broker acknowledges.
func (b *backlog) sendWindow(c *mqttconn.Conn, records []*record.Record) error {
	var receipts []mqttconn.Receipt
	size := 0
	for i, r := range records {
		m, err := b.topics.recordMessage(r)
		if err != nil || r.Kind.Class() == record.Series {
			if i == 0 {
				b.skip(r, err)
			}
			break
		}
		if size += len(m.Payload); i > 0 && size > windowBytes {
			break
		}
		sent, err := c.Publish(m)
		if err != nil {
			if i == 0 {
				return err
			}
			break
		}
		receipts = append(receipts, sent)
		if b.hangUps > 0 {
			break // alone, so that the blame is sure
		}
	}
	for i, sent := range receipts {
		if err := c.Await(sent); err != nil {
			b.ack(i)
			b.blame(records[i], len(sent.Payload), err)
			return err
		}
		b.largest, b.hangUps = max(b.largest, len(sent.Payload)), 0
	}
	b.ack(len(receipts))
	return nil
}

func (b *backlog) ack(n int) {
	if n > 0 {
		b.queue.Ack(n)
		b.tracker.Sent(n)
	}
}

// skip passes over the oldest record, and sets it aside if there is a reason.
func (b *backlog) skip(r *record.Record, reason error) {
	if reason != nil {
		b.tracker.Reject(b.queue, r, reason.Error())
	}
	b.queue.Ack(1)
}

// blame notes that the connection ended while r was the oldest in flight.
func (b *backlog) blame(r *record.Record, size int, cause error) {
	if r.ID != b.suspect || !errors.Is(cause, mqttconn.ErrLost) {
		b.suspect, b.hangUps = r.ID, 0
	}
	b.hangUps++
	limit := maxHangUps
	if b.tooLarge > b.largest && size > b.tooLarge*3/4 {
		limit = 2 // the broker's limit is already known
	}
	if b.hangUps >= limit && size > max(alwaysFits, b.largest) {
		b.skip(r, fmt.Errorf("the broker hangs up on this message of %d bytes; raise its size limit", size))
		b.tooLarge, b.hangUps = size, 0
	}
}
