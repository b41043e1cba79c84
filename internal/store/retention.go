package store

import (
	"context"
	"math"
	"time"

	"rigfloor/internal/record"
)

const (
	// forgetAfter is how long a cursor that nobody follows holds its backlog.
	forgetAfter = 24 * time.Hour
	// maxPruned bounds the rows of a class that one commit removes, so that
	// an event never waits long behind it.
	maxPruned = 4096
	// On a disk smaller than the cap, the file stops growing this far from
	// the end and reuses its pages, unless it is too small to be the cause.
	diskReserve = 16 << 20
	minRecycled = 16 << 20
)

// walSize is the part of the cap that the write-ahead log may take.
func (s *Store) walSize() int64 { return min(max(s.cfg.MaxSize/8, 32<<10), 4<<20) }

// budget is what the cap leaves for pages, after the log, its index, the
// mirror and the commit that overshoots.
func (s *Store) budget() int64 {
	return max(s.cfg.MaxSize-2*s.walSize()-s.mirror.room()-32<<10, 32<<10)
}

// holds reports whether records are still kept for a cursor. The caller holds mu.
func (s *Store) holds(p *place) bool { return p.followers > 0 || s.age()-p.seen < forgetAfter }

// WantsSeries reports whether any cursor will be given series. History has
// none, so without such a cursor they would be written only to be removed.
func (s *Store) WantsSeries() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.places {
		if p.from == record.Series && s.holds(p) {
			return true
		}
	}
	return false
}

// delivered returns the ordinals that no destination needs any more. The
// caller holds mu.
func (s *Store) delivered() marks {
	done := marks{math.MaxInt64, math.MaxInt64, math.MaxInt64}
	for _, p := range s.places {
		if s.holds(p) {
			for c := p.from; c < classes; c++ {
				done[c] = min(done[c], p.acked[c])
			}
		}
	}
	return done
}

// size returns the bytes of the pages in use, and of all pages.
func size(db querier) (used, file int64, err error) {
	var pages, free int64
	err = each(context.Background(), db, "PRAGMA page_count", nil, []any{&pages}, nil)
	if err == nil {
		err = each(context.Background(), db, "PRAGMA freelist_count", nil, []any{&free}, nil)
	}
	return (pages - free) * pageSize, pages * pageSize, err
}

// prune removes delivered series, and delivered summaries past their time.
func (c *commit) prune() {
	c.cut(record.Series, c.delivered[record.Series], math.MaxInt64, maxPruned)
	c.cut(record.Summary, c.delivered[record.Summary], seconds(c.age-c.cfg.Keep), maxPruned)
}

// cut removes up to limit of a class's oldest rows, none past the ordinal
// upTo and none written at the age before or later. It returns their number.
func (c *commit) cut(class record.Class, upTo, before int64, limit int) (rows int) {
	if c.err != nil {
		return 0
	}
	// Ages only rise: if the oldest row is too young, so are the rest.
	oldest := "(SELECT age FROM " + tables[class] + " ORDER BY id LIMIT 1)"
	var id, age, last int64
	c.err = each(context.Background(), c.tx,
		"SELECT id, age FROM "+tables[class]+" WHERE id <= ?1 AND "+oldest+" < ?2 ORDER BY id LIMIT ?3",
		[]any{upTo, before, limit}, []any{&id, &age}, func() {
			if age < before {
				last = id
				rows++
			}
		})
	if rows > 0 {
		c.exec("DELETE FROM "+tables[class]+" WHERE id <= ?", last)
		c.Tail[class] = last
	}
	return rows
}

// evict keeps the store within its cap. What every destination already has
// goes before anything undelivered, and events go last.
func (c *commit) evict() {
	budget := c.budget
	if file := c.measure(); file >= minRecycled && c.used > file-diskReserve/16 && freeSpace(c.path) < diskReserve {
		budget = min(budget, file-diskReserve/16)
	}
	if c.used <= budget {
		return
	}
	target := budget - min(budget/50, 256<<10) // room for a while, so few commits pay for this
	done := c.shrink(record.Series, c.delivered[record.Series], target) &&
		c.shrink(record.Summary, c.delivered[record.Summary], target) &&
		c.shrink(record.Series, math.MaxInt64, target) &&
		c.shrink(record.Summary, math.MaxInt64, target)
	if done && c.used > budget {
		c.exec("DELETE FROM rejected")
		c.measure()
		c.shrink(record.Event, math.MaxInt64, target)
	}
}

// shrink evicts a class up to an ordinal until the store is down to target.
// It returns false if it left some of that work to the next commit.
func (c *commit) shrink(class record.Class, upTo, target int64) bool {
	for total := 0; c.used > target && total < maxPruned; {
		from := c.Tail[class]
		rows := c.cut(class, upTo, math.MaxInt64, int(min(1+(c.used-target)>>14, 256)))
		if rows == 0 {
			return true
		}
		lost := max(0, c.Tail[class]-max(from, c.delivered[class]))
		c.lost = c.lost || lost > 0
		if class == record.Event {
			lost = c.Tail[class] - from
		}
		c.evicted[class] += lost
		total += rows
		c.measure()
	}
	return c.used <= target
}

func (c *commit) measure() (file int64) {
	if c.err == nil {
		c.used, file, c.err = size(c.tx)
	}
	return file
}
