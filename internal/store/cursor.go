package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"rigfloor/internal/record"
)

// place is a destination's durable position. Store.mu guards it.
type place struct {
	from      record.Class
	acked     marks
	seen      time.Duration // the store's age when last followed
	followers int
	moved     bool          // since it was saved
	due       time.Duration // the age at which to save a move
	urgent    bool          // save it with the next commit
	skipped   bool          // it wants nothing from before this Open
}

// Cursor is one destination's place in the log. It is safe for concurrent use.
type Cursor struct {
	store *Store
	name  string
	from  record.Class

	// Store.mu guards these.
	place  *place
	closed bool
	oldest [classes]stamp

	filling sync.Mutex   // held across reads of the disk, which Ack must not wait for
	ahead   [classes]run // loaded, not yet in out

	mu  sync.Mutex
	out []entry // in the order of appending, unacknowledged
}

type entry struct {
	record  *record.Record
	class   record.Class
	ordinal int64
}

// Follow returns the cursor of that name, which sees the durable records of
// class from and above. A new one starts at the oldest record still kept.
func (s *Store) Follow(name string, from record.Class) (*Cursor, error) {
	if from >= classes {
		return nil, fmt.Errorf("follow %s: no class %d", name, from)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil, ErrClosed
	}
	p := s.places[name]
	if p == nil {
		p = &place{}
		s.places[name] = p
	}
	p.from, p.urgent = from, true
	p.followers++
	c := &Cursor{store: s, name: name, from: from, place: p}
	for class := range classes {
		c.ahead[class].after = p.acked[class]
	}
	return c, nil
}

// Close says that the destination is gone. Its backlog is held for a day of
// running, and its position for ever. Closing the store needs no such call.
func (c *Cursor) Close() {
	s := c.store
	s.mu.Lock()
	defer s.mu.Unlock()
	if !c.closed {
		c.closed = true
		c.place.followers--
		c.place.seen = s.age()
		s.announce()
	}
}

// Next waits for unacknowledged records and returns the oldest, at most limit.
// Until Ack it returns the same ones again, then any that have come since.
func (c *Cursor) Next(ctx context.Context, limit int) ([]*record.Record, error) {
	s := c.store
	for ctx.Err() == nil {
		s.mu.Lock()
		head, changed, closed := s.head, s.changed, s.closed || c.closed
		s.mu.Unlock()
		if closed {
			return nil, ErrClosed
		}
		rs, err := c.fill(ctx, head, max(limit, 1))
		if len(rs) > 0 {
			return rs, nil
		}
		if err != nil && !errors.Is(err, ErrSalvaging) && ctx.Err() == nil {
			return nil, fmt.Errorf("read %s: %w", s.path, err)
		}
		select { // each step of a salvage is a commit
		case <-changed:
		case <-s.stop:
		case <-ctx.Done():
		}
	}
	return nil, ctx.Err()
}

// fill merges the classes into out, up to head, and returns its start.
func (c *Cursor) fill(ctx context.Context, head marks, limit int) ([]*record.Record, error) {
	c.filling.Lock()
	defer c.filling.Unlock()
	c.catchUp()
	var err error
	for more := true; more && c.held() < limit; {
		more, err = c.advance(ctx, head)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.out) == 0 && err == nil {
		c.skipTo(head)
	}
	rs := make([]*record.Record, min(limit, len(c.out)))
	for i := range rs {
		rs[i] = c.out[i].record
	}
	return rs, err
}

// catchUp passes over what a salvage found of a past that the cursor has skipped.
func (c *Cursor) catchUp() {
	c.store.mu.Lock()
	defer c.store.mu.Unlock()
	for k := c.from; k < classes; k++ {
		c.ahead[k] = c.ahead[k].past(c.place.acked[k])
	}
}

func (c *Cursor) held() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return len(c.out)
}

// advance moves the earliest record ahead into out, if there is one.
func (c *Cursor) advance(ctx context.Context, head marks) (bool, error) {
	var first *run
	var class record.Class
	for k := c.from; k < classes; k++ {
		a := &c.ahead[k]
		for len(a.items) == 0 && a.after < head[k] {
			next, err := c.store.read(ctx, k, a.after, head[k])
			if err != nil {
				return false, err
			}
			*a = next
		}
		if len(a.items) > 0 && (first == nil || a.items[0].Seq < first.items[0].Seq) {
			first, class = a, k
		}
	}
	if first == nil {
		return false, nil
	}
	c.mu.Lock()
	c.out = append(c.out, entry{first.items[0].Record, class, first.after + 1})
	c.mu.Unlock()
	*first = first.past(first.after + 1)
	return true, nil
}

// skipTo passes over records that were lost, once none is left to deliver.
func (c *Cursor) skipTo(head marks) {
	c.store.mu.Lock()
	defer c.store.mu.Unlock()
	for k := c.from; k < classes; k++ {
		c.place.acked[k] = max(c.place.acked[k], head[k])
	}
}

// Ack acknowledges the first n records that Next returned. A crash may undo
// the last seconds of acknowledgements, and those records then come again.
func (c *Cursor) Ack(n int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	n = min(max(n, 0), len(c.out))
	c.store.mu.Lock()
	p := c.place
	for _, e := range c.out[:n] {
		p.acked[e.class] = max(p.acked[e.class], e.ordinal)
		p.moved, p.urgent = true, p.urgent || e.class != record.Series
	}
	c.store.mu.Unlock()
	c.out = slices.Delete(c.out, 0, n)
}
