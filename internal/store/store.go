// Package store is the durable log of records, with one cursor a destination.
//
// Each class of record has its own table, since each is given up at its own
// time. A record has two numbers: its ordinal in its class, which rows and
// cursors go by, and its sequence in the whole log, which puts the classes
// back in order. One goroutine writes; callers only ever touch its queue.
package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

var (
	// ErrLocked means that another daemon has the data folder.
	ErrLocked = errors.New("another rigfloor is using this data folder")
	// ErrClosed means that the store or the cursor is closed, or read-only.
	ErrClosed = errors.New("the store is closed or read-only")
)

const classes = record.Event + 1

// marks holds one ordinal or count for each class.
type marks = [classes]int64

// Stats describe the store's health.
type Stats struct {
	Size, Cap int64 // bytes in use, and their limit
	// Dropped counts, by record.Class, the records lost before delivery and
	// the events that the cap forced out, over the life of the store.
	Dropped    [classes]int64
	SetAside   int64  // records that a destination rejected
	Full       bool   // undelivered records are being dropped
	WriteError error  // why commits are failing; nil once one succeeds
	Salvaged   string // a damaged file set aside since Open
}

// Store is the log. Its methods are safe for concurrent use.
type Store struct {
	path   string
	cfg    config.Store
	log    *zap.Logger
	lock   *os.File // nil when read-only
	opened time.Time

	wake    chan struct{} // commit now
	stop    chan struct{}
	done    chan struct{}
	closing sync.Once

	dbMu sync.RWMutex // held exclusively to replace or close db
	db   *database

	mu       sync.Mutex // guards the rest; never held across I/O
	closed   bool
	damaged  bool // a query met a damaged page
	queue    queue
	grace    int   // bytes that the queue may hold beyond maxQueue while a commit is being written
	seq      int64 // of the last record handed in
	handed   int64 // counts calls that handed something in
	durable  int64 // handed, as of the last commit
	synced   bool  // Sync wants the cursors saved too
	changed  chan struct{}
	head     marks // the last durable ordinal
	tail     marks // the last ordinal no longer kept
	fresh    [classes][]run
	state    map[string][]byte
	places   map[string]*place
	ranFor   time.Duration // before this Open
	stats    Stats
	lastDrop time.Time
	dropHead marks // head at lastDrop
}

// Open opens or creates the store in dir. A zero cfg means 2 GiB and 30 days.
func Open(dir string, cfg config.Store, log *zap.Logger) (*Store, error) {
	if cfg == (config.Store{}) {
		cfg.Keep = 30 * 24 * time.Hour
	}
	if cfg.MaxSize <= 0 {
		cfg.MaxSize = 2 << 30
	}
	lock, err := lockFolder(dir)
	if err != nil {
		return nil, err
	}
	s := newStore(dir, cfg, log)
	s.lock = lock
	if err = s.openChecked(); isDamage(err) {
		if s.stats.Salvaged, err = s.salvage(err); err == nil {
			err = s.openChecked()
		}
	}
	if err != nil {
		lock.Close()
		return nil, fmt.Errorf("store %s: %w", s.path, err)
	}
	go s.run()
	return s, nil
}

// OpenReadOnly opens the store for History, Rejected, Get and Keys, whether or
// not a daemon has it. Get and Keys show the state as of this call. The error
// matches fs.ErrNotExist when dir has no store.
func OpenReadOnly(dir string) (*Store, error) {
	s := newStore(dir, config.Store{}, nil)
	s.closed = true
	if _, err := os.Stat(s.path); err != nil {
		return nil, fmt.Errorf("no store in %s: %w", dir, err)
	}
	db, err := openReader(s.path)
	if err == nil {
		err = s.load(db)
	}
	if err != nil {
		return nil, fmt.Errorf("store %s: %w", s.path, err)
	}
	return s, nil
}

func newStore(dir string, cfg config.Store, log *zap.Logger) *Store {
	if log == nil {
		log = zap.NewNop()
	}
	return &Store{
		path: filepath.Join(dir, fileName), cfg: cfg, log: log, opened: time.Now(),
		wake: make(chan struct{}, 1), stop: make(chan struct{}), done: make(chan struct{}),
		changed: make(chan struct{}),
	}
}

// Close commits what is pending and frees the folder. It fails if the disk
// would not take that last commit.
func (s *Store) Close() (err error) {
	s.closing.Do(func() {
		if s.lock != nil {
			defer s.lock.Close()
			s.mu.Lock()
			s.closed = true
			s.mu.Unlock()
			close(s.stop)
			<-s.done
		}
		s.dbMu.Lock()
		defer s.dbMu.Unlock()
		err = errors.Join(s.Stats().WriteError, s.db.close())
	})
	return err
}

// Sync waits until all that was handed in is durable.
func (s *Store) Sync(ctx context.Context) error {
	s.mu.Lock()
	if s.closed {
		s.mu.Unlock()
		return ErrClosed
	}
	s.handed++
	s.synced = true
	want := s.handed
	s.mu.Unlock()
	s.commitNow()
	for {
		s.mu.Lock()
		durable, changed, failure := s.durable, s.changed, s.stats.WriteError
		s.mu.Unlock()
		if durable >= want {
			return nil
		}
		select {
		case <-changed:
		case <-s.done:
			return s.Stats().WriteError
		case <-ctx.Done():
			return errors.Join(ctx.Err(), failure)
		}
	}
}

// Stats returns the store's health without touching the disk.
func (s *Store) Stats() Stats {
	s.mu.Lock()
	defer s.mu.Unlock()
	st := s.stats
	st.Cap = s.cfg.MaxSize
	return st
}

// age is how long the store has been open, over all its runs. Retention goes
// by it, since no step of the wall clock can move it.
func (s *Store) age() time.Duration { return s.ranFor + time.Since(s.opened) }

func (s *Store) commitNow() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// announce wakes all who wait for a commit. The caller holds mu.
func (s *Store) announce() {
	close(s.changed)
	s.changed = make(chan struct{})
}
