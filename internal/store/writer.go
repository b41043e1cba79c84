package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"go.uber.org/zap"

	"rigfloor/engine/phrase"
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
	// hungAfter is far beyond a sync on slow flash.
	hungAfter = 5 * time.Second
)

// ErrHung is the WriteError while the disk does not answer.
var ErrHung error = phrase.Say("disk_hung", "the disk has not answered for 5 s")

// writer is what only the writer's goroutine touches, once Open has returned.
type writer struct {
	lock     *os.File // nil when read-only
	lockInfo os.FileInfo
	held     *held // nil while there is no db
	mirror   mirror
	saved    *image // as the last commit left it
	legacy   bool   // the file still has format 1
	mirrorOK bool   // its last write succeeded

	survey  surveyPlan
	removed bool              // the file has lost its name
	sources map[string]source // of the salvage, by file name
	unnamed bool              // some of those can be read only while they stay open
	found   chan *batch
	batch   *batch // received, and not yet committed

	job      *job // the check or the salvage
	checkDue bool
	checked  time.Time
}

// job is work that runs beside the writer.
type job struct {
	cancel context.CancelFunc
	done   chan struct{}
}

// run is the writer.
func (s *Store) run() {
	defer close(s.done)
	defer s.release()
	timer := time.NewTimer(commitEvery)
	defer timer.Stop()
	for tidied := time.Now(); ; {
		found := s.found
		if s.batch != nil || len(s.wake) > 0 {
			found = nil
		}
		select {
		case <-s.stop:
			s.finish()
			return
		case s.batch = <-found:
			s.working(s.commitBatch)
			continue
		case <-s.wake:
		case <-timer.C:
		}
		timer.Reset(commitEvery)
		tidy := time.Since(tidied) >= tidyEvery
		if tidy {
			tidied = time.Now()
		}
		s.working(func() {
			s.flush(tidy)
			s.startJob()
		})
	}
}

// finish makes the last commit. A salvage goes on at the next start, unless its
// files have no name and would be gone by then.
func (s *Store) finish() {
	s.working(func() {
		if s.flush(true); isDamage(s.Stats().WriteError) {
			s.flush(true) // into a new file
		}
	})
	for s.unnamed && s.batch == nil && s.Stats().WriteError == nil {
		if s.working(s.startJob); s.job == nil {
			return
		}
		s.batch = <-s.found
		s.working(s.commitBatch)
	}
}

// release closes all that the writer holds.
func (s *Store) release() {
	s.working(func() {
		s.stopJob()
		s.dbMu.Lock()
		defer s.dbMu.Unlock()
		s.closeErr = s.db.close()
		if s.held != nil {
			s.held.close()
		}
		s.closeSources()
		s.mirror.close()
		s.lock.Close()
	})
}

// working does work that may hang on the disk, so that Stats can tell.
func (s *Store) working(work func()) {
	s.beat()
	work()
	s.busySince.Store(0)
}

// beat says that the writer is at work, and has got somewhere.
func (s *Store) beat() { s.busySince.Store(int64(time.Since(s.opened)) + 1) }

func (s *Store) hung() bool {
	since := s.busySince.Load()
	return since != 0 && time.Since(s.opened)-time.Duration(since) >= hungAfter
}

// startJob starts the salvage or the check, if one is due and none runs.
func (s *Store) startJob() {
	if s.job != nil {
		select {
		case <-s.job.done:
			s.job.cancel()
			s.job = nil
		default:
			return
		}
	}
	s.mu.Lock()
	damaged := s.aside != ""
	s.mu.Unlock()
	salvaging := s.saved.Salvage.pending()
	if damaged || s.batch != nil || !salvaging && !s.checkDue && time.Since(s.checked) < checkEvery {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.job = &job{cancel, make(chan struct{})}
	l, done := s.saved.ledger, s.job.done
	work := func() { s.check(ctx, l.Serial) }
	if salvaging {
		sources := s.openSources()
		work = func() { s.search(ctx, l, sources) }
	} else {
		s.checkDue, s.checked = false, time.Now()
	}
	go func() {
		defer close(done)
		work()
	}()
}

func (s *Store) stopJob() {
	if s.job != nil {
		s.job.cancel()
		<-s.job.done
	}
	s.job, s.batch = nil, nil
}

// flush makes one commit, if there is anything to commit.
func (s *Store) flush(tidy bool) {
	err := errors.Join(s.look(), s.rebuild())
	s.beat()
	if c := s.take(tidy, err != nil); c != nil {
		if err == nil {
			err = s.write(c)
		}
		if isDamage(err) {
			s.suspect(err, FileDamaged)
		}
		if err != nil {
			err = fmt.Errorf("write %s: %w", s.path, err)
		}
		s.report(s.settle(c, err))
	}
	if err == nil && s.batch != nil {
		s.commitBatch()
	}
	if m := &s.mirror; err == nil && (m.file == nil && s.mirrorOK || m.file != nil && m.size > m.limit()) {
		s.mirrorFailed(m.rewrite(s.saved))
	}
}

// write makes a commit durable, and then tells the mirror.
func (s *Store) write(c *commit) error {
	defer s.held.refresh() //nolint:errcheck // on failure the file is only checked again
	ch := c.prepare(s.db.write, s.saved, s.legacy)
	s.mu.Lock()
	s.cutTo = c.Tail // before any reader can miss those rows
	s.mu.Unlock()
	if err := c.end(); err != nil {
		s.checkpoint() // lets the next try reuse the log's room on a full disk
		return err
	}
	s.saved.apply(ch)
	s.legacy = false
	switch {
	case s.mirror.file != nil:
		s.mirrorFailed(s.mirror.add(ch, c.synced))
	case s.mirrorOK || c.tidy:
		s.checkpoint() // a file of format 1 ignores the mirror, so the migration must not be lost with the log
		s.mirrorFailed(s.mirror.rewrite(s.saved))
	}
	return nil
}

func (s *Store) checkpoint() { _, _ = s.db.write.Exec("PRAGMA wal_checkpoint(PASSIVE)") }

// mirrorFailed takes the outcome of a write to the mirror, which the store can do without.
func (s *Store) mirrorFailed(err error) {
	if err != nil && s.mirrorOK {
		s.log.Warn("the store's mirror cannot be written, so some damage would go unseen", zap.Error(err))
	}
	s.mirrorOK = err == nil
}

// newCommit returns a commit with nothing in it. The caller holds mu.
func (s *Store) newCommit() *commit {
	c := &commit{ledger: s.saved.ledger, cfg: s.cfg, path: s.path, age: s.age(), delivered: s.delivered(), budget: s.budget()}
	c.Age, c.Dropped, c.Untold = seconds(c.age), s.stats.Dropped, s.untold
	return c
}

// take empties the queue into a commit. Unless forced, it returns nil if that would be empty.
func (s *Store) take(tidy, force bool) *commit {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := s.newCommit()
	c.queue, c.handed, c.tidy, c.synced, c.SetAside = s.queue, s.handed, tidy, s.synced, s.stats.SetAside
	c.places = map[string]savedPlace{}
	for name, p := range s.places {
		if p.followers > 0 {
			p.seen = c.age
		}
		if p.urgent || tidy || p.moved && (s.synced || c.age >= p.due) {
			c.places[name] = savedPlace{p.from, p.acked, seconds(p.seen)}
			if p.moved {
				p.due = c.age + saveEvery
			}
			p.urgent, p.moved = false, false
		}
	}
	if s.handed == s.durable && !tidy && !force && len(c.places) == 0 && s.stats.WriteError == nil {
		return nil
	}
	// The commit holds the oldest records, so shedding waits to see whether they come back.
	s.grace = max(0, maxQueue-c.weight)
	s.queue, s.synced = queue{}, false
	return c
}

// settle takes in the outcome of a commit.
func (s *Store) settle(c *commit, err error) (before, now Stats) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.announce()
	before, s.grace = s.stats, 0
	if !isDamage(err) || s.closed { // after damage the next commit goes to a new file
		s.stats.WriteError = err
	}
	if err != nil {
		s.requeue(c.queue)
		for name := range c.places {
			s.places[name].urgent = true
		}
		return before, s.stats
	}
	for class := range classes {
		s.remember(class, run{s.head[class], c.items[class]}, c.delivered[class])
	}
	s.durable = c.handed
	s.takeOver(c)
	return before, s.stats
}

// takeOver takes in what a commit did to the file. The caller holds mu.
func (s *Store) takeOver(c *commit) {
	for class := range classes {
		s.stats.Dropped[class] += c.evicted[class]
	}
	s.head, s.tail, s.stats.Size = c.Head, c.Tail, c.used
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
