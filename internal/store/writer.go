package store

import (
	"fmt"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/record"
)

const (
	// commitEvery leaves time for the write within the promised second.
	commitEvery = 950 * time.Millisecond
	// tidyEvery spaces out pruning and the saving of totals.
	tidyEvery = 30 * time.Second
	// saveEvery spaces out the saving of a cursor that passes only series.
	saveEvery = 10 * time.Second
	// fullFor keeps Stats.Full steady from one eviction to the next.
	fullFor = 10 * time.Minute
)

// run is the writer.
func (s *Store) run() {
	defer close(s.done)
	timer := time.NewTimer(commitEvery)
	defer timer.Stop()
	tidied := time.Now()
	for {
		select {
		case <-s.stop:
			s.flush(true)
			return
		case <-s.wake:
		case <-timer.C:
		}
		timer.Reset(commitEvery)
		tidy := time.Since(tidied) >= tidyEvery
		if tidy {
			tidied = time.Now()
		}
		s.flush(tidy)
	}
}

// flush makes one commit, if there is anything to commit.
func (s *Store) flush(tidy bool) {
	err := s.mend()
	c := s.take(tidy)
	if c == nil {
		return
	}
	if err == nil {
		err = c.write(s.db.write)
	}
	if err != nil {
		// A checkpoint lets the next try reuse the WAL's room on a full disk.
		_, _ = s.db.write.Exec("PRAGMA wal_checkpoint(PASSIVE)")
		err = fmt.Errorf("write %s: %w", s.path, err)
	}
	before := s.Stats()
	s.settle(c, err)
	s.report(before, s.Stats())
}

// take empties the queue into a commit.
func (s *Store) take(tidy bool) *commit {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := &commit{
		queue: s.queue, handed: s.handed, tidy: tidy, cfg: s.cfg, path: s.path, age: s.age(),
		head: s.head, tail: s.tail, delivered: s.delivered(), budget: s.budget(),
		dropped: s.stats.Dropped, setAside: s.stats.SetAside,
	}
	for name, p := range s.places {
		if p.followers > 0 {
			p.seen = c.age
		}
		if p.urgent || tidy || p.moved && (s.synced || c.age >= p.due) {
			c.places = append(c.places, savedPlace{name, *p})
			if p.moved {
				p.due = c.age + saveEvery
			}
			p.urgent, p.moved = false, false
		}
	}
	if s.handed == s.durable && !tidy && len(c.places) == 0 && s.stats.WriteError == nil {
		return nil
	}
	// The commit holds the oldest records, so shedding waits to see whether they come back.
	s.grace = max(0, maxQueue-c.weight)
	s.queue, s.synced = queue{}, false
	return c
}

// settle takes in the outcome of a commit.
func (s *Store) settle(c *commit, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.announce()
	s.grace = 0
	if s.stats.WriteError = err; err != nil {
		s.damaged = s.damaged || isDamage(err)
		s.requeue(c.queue)
		for _, p := range c.places {
			s.places[p.name].urgent = true
		}
		return
	}
	for class := range classes {
		s.remember(class, run{s.head[class], c.items[class]}, c.delivered[class])
		s.stats.Dropped[class] += c.evicted[class]
	}
	s.head, s.tail, s.durable = c.head, c.tail, c.handed
	s.stats.Size = c.used
	if c.lost {
		s.markFull()
	} else if s.stats.Full {
		s.stats.Full = time.Since(s.lastDrop) < fullFor && !s.caughtUp()
	}
}

func (s *Store) markFull() { s.stats.Full, s.lastDrop, s.dropHead = true, time.Now(), s.head }

// caughtUp reports whether all that was stored at the last drop is delivered.
func (s *Store) caughtUp() bool {
	for c, n := range s.delivered() {
		if max(n, s.tail[c]) < s.dropHead[c] {
			return false
		}
	}
	return true
}

// report logs a fault when it starts and when it ends.
func (s *Store) report(before, now Stats) {
	switch {
	case before.WriteError == nil && now.WriteError != nil:
		s.log.Error("the store cannot write; records wait in memory", zap.Error(now.WriteError))
	case before.WriteError != nil && now.WriteError == nil:
		s.log.Info("the store writes again", zap.Int64s("dropped", now.Dropped[:]))
	}
	switch {
	case !before.Full && now.Full:
		s.log.Warn("the store is full and drops undelivered records, oldest samples first", zap.Int64("size", now.Size))
	case before.Full && !now.Full:
		s.log.Info("the store has room again", zap.Int64("samples_dropped", now.Dropped[record.Series]))
	}
}
