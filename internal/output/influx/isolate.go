package influx

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"rigfloor/internal/record"
)

// entry is a record on its way out.
type entry struct {
	record  *record.Record
	lines   []byte // each ends in a newline
	refused string // why it can never be written
}

// settle returns nil once every entry is either written or marked refused.
// After an error, all of them must be tried again.
func (w *Writer) settle(ctx context.Context, batch []*entry) error {
	body := join(batch)
	if body == "" {
		return nil
	}
	err := w.client.write(ctx, body)
	no, refused := errors.AsType[*refusal](err)
	if err != nil && (!refused || !w.client.blamesData(ctx, no)) {
		return err
	}
	w.tracker.Up(w.client.server)
	if !refused {
		return nil
	}
	points := strings.Count(body, "\n")
	if no.status == http.StatusRequestEntityTooLarge {
		w.limit.halve(len(body))
		if len(batch) == 1 && points > 1 {
			return w.settleHalves(ctx, batch[0])
		}
	}
	if len(batch) == 1 || no.dropped() == points {
		for _, e := range batch {
			if len(e.lines) > 0 {
				e.refused = no.Error()
			}
		}
		return nil
	}
	for _, part := range split(batch, no) {
		if err := w.settle(ctx, part); err != nil {
			return err
		}
	}
	return nil
}

// settleHalves writes a record of many points in two parts.
func (w *Writer) settleHalves(ctx context.Context, e *entry) error {
	lines := slices.Collect(bytes.Lines(e.lines))
	for half := range slices.Chunk(lines, (len(lines)+1)/2) {
		part := &entry{record: e.record, lines: slices.Concat(half...)}
		if err := w.settle(ctx, []*entry{part}); err != nil {
			return err
		}
		if part.refused != "" {
			e.refused = part.refused
		}
	}
	return nil
}

// split divides a refused batch. A field of the wrong type spoils a whole
// series, which halving would find one point at a time, so a partial write is
// first divided by series.
func split(batch []*entry, no *refusal) [][]*entry {
	if no.dropped() > 1 {
		if parts := bySeries(batch); len(parts) > 1 {
			return parts
		}
	}
	return [][]*entry{batch[:len(batch)/2], batch[len(batch)/2:]}
}

func bySeries(batch []*entry) [][]*entry {
	type series struct {
		kind record.Kind
		name string
	}
	var parts [][]*entry
	index := map[series]int{}
	for _, e := range batch {
		key := series{e.record.Kind, e.record.Name}
		if _, ok := index[key]; !ok {
			index[key] = len(parts)
			parts = append(parts, nil)
		}
		parts[index[key]] = append(parts[index[key]], e)
	}
	return parts
}

func join(batch []*entry) string {
	size := 0
	for _, e := range batch {
		size += len(e.lines)
	}
	var body strings.Builder
	body.Grow(size)
	for _, e := range batch {
		body.Write(e.lines)
	}
	return body.String()
}
