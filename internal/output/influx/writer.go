// Package influx writes records to InfluxDB through the v2 write API.
//
// It uses the client's blocking calls only. The store is the retry buffer, and
// a resend is safe because the same series and time overwrites.
package influx

import (
	"context"
	"errors"
	"fmt"
	"time"

	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

const (
	// linger lets records gather when there is no backlog, to spare the CPU.
	linger    = 250 * time.Millisecond
	flushTime = 2 * time.Second
)

// Writer is the InfluxDB destination of one site.
type Writer struct {
	site    string
	queue   output.Queue
	client  *client
	tracker *output.Tracker

	limit limit
	lines []byte
}

// Open implements output.Destination.
func (s Settings) Open(env output.Env) (output.Sender, error) {
	if err := checkName(env.Site); err != nil {
		return nil, fmt.Errorf("site: %w", err)
	}
	log := env.Log.Named("influxdb")
	c, err := newClient(s, log)
	if err != nil {
		return nil, err
	}
	return &Writer{site: env.Site, queue: env.Queue, client: c, tracker: output.NewTracker(log), limit: newLimit()}, nil
}

// Takes nothing of the present, since samples too come through the store.
func (*Writer) Takes() output.Takes { return output.Takes{} }

// Status returns the writer's health. It is connected while writes succeed.
func (w *Writer) Status() output.Status { return w.tracker.Status() }

// Run writes until stop ends, and then flushes for two seconds at most.
func (w *Writer) Run(stop context.Context) {
	defer w.client.http.CloseIdleConnections()
	defer w.tracker.Down(nil)
	var backoff output.Backoff
	r := output.Reader{Queue: w.queue, Limit: func() int { return w.limit.records }, Flush: flushTime, Unreadable: w.down}
	// An error only cuts the flush short. What is left stays in the store.
	_ = r.Run(stop, func(ctx context.Context, records []*record.Record) error {
		asked := w.limit.records
		done, err := w.write(ctx, records)
		switch {
		case err == nil:
			backoff.Reset()
			if done == len(records) && done < min(asked, trialRecords) {
				output.Sleep(stop, linger)
			}
		case stop.Err() != nil:
			return err
		default:
			w.down(err)
			if no, ok := errors.AsType[*refusal](err); ok && no.retryAfter > 0 {
				output.Sleep(stop, max(no.retryAfter, backoff.Next()))
				return stop.Err() // a last flush would come too early
			}
			output.Sleep(stop, backoff.Next())
		}
		return nil
	})
}

func (w *Writer) down(err error) { w.tracker.Down(fmt.Errorf("%s: %w", w.client.server, err)) }

// write sends as many of the first records as fit a request, acknowledges
// them and returns their number.
func (w *Writer) write(ctx context.Context, records []*record.Record) (int, error) {
	batch, began := w.encode(records), time.Now()
	if err := w.settle(ctx, batch); err != nil {
		if errors.Is(err, context.DeadlineExceeded) {
			w.limit.halve(max(len(w.lines), 32<<10)) // the link may be too slow for so much
		}
		w.limit.failed()
		return 0, err
	}
	sent := len(batch)
	for _, e := range batch {
		if e.refused != "" {
			w.tracker.Reject(w.queue, e.record, e.refused)
			sent--
		}
	}
	w.queue.Ack(len(batch))
	w.tracker.Sent(sent)
	w.limit.written(len(batch), len(w.lines), time.Since(began))
	return len(batch), nil
}

// encode returns as many of the first records as fit a request, at least one.
func (w *Writer) encode(records []*record.Record) []*entry {
	entries := make([]entry, len(records))
	batch := make([]*entry, 0, len(records))
	w.lines = w.lines[:0]
	for i, r := range records {
		e, start := &entries[i], len(w.lines)
		if err := checkRecord(r); err != nil {
			e.refused = err.Error()
		} else {
			w.lines = appendRecord(w.lines, w.site, r)
		}
		if i > 0 && len(w.lines) > w.limit.bytes {
			w.lines = w.lines[:start]
			break
		}
		e.record, e.lines = r, w.lines[start:]
		batch = append(batch, e)
	}
	return batch
}
