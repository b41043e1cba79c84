// Package store is the durable log of records, with one cursor a destination.
//
// Each class of record has its own table, since each is given up at its own
// time. A record has two numbers: its ordinal in its class, which rows and
// cursors go by, and its sequence in the whole log, which puts the classes
// back in order. One goroutine writes; callers only ever touch its queue.
//
// All but the records is the image, which is small: a ledger, the saved values
// and the cursors. It has a checksum, and a mirror in another file. A damaged
// store is replaced at once by one with that image, and its records are brought
// back while new ones are written.
package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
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
	SetAside   int64 // records that a destination rejected
	Full       bool  // undelivered records are being dropped
	WriteError error // why commits are failing; nil once one succeeds
	// Salvaged is a damaged file that was set aside and is still there, and
	// Damage says what befell it. Of several, it is the worst.
	Salvaged  string
	Damage    DamageKind
	Damages   int  // counts the findings since Open
	Salvaging bool // records are being brought back from a damaged file
	// BrokerAside is where the embedded broker's damaged files are, whether or not they are the worst.
	BrokerAside string
}

// Store is the log. Its methods are safe for concurrent use.
type Store struct {
	path   string
	cfg    config.Store
	log    *zap.Logger
	opened time.Time
	// patience is how long Backlog waits for the disk.
	patience time.Duration
	readOnly bool

	writer
	busySince atomic.Int64 // when the writer last got somewhere, since opened; 0 while it waits

	wake     chan struct{} // commit now
	stop     chan struct{}
	done     chan struct{}
	closing  sync.Once
	closeErr error // the writer's, once done

	dbMu sync.RWMutex // held exclusively to replace or close db
	db   *database    // nil while a damaged file is being replaced

	mu       sync.Mutex // guards the rest; never held across I/O
	closed   bool
	queue    queue
	grace    int   // bytes that the queue may hold beyond maxQueue while a commit is being written
	seq      int64 // of the last record handed in
	handed   int64 // counts calls that handed something in
	durable  int64 // handed, as of the last commit
	synced   bool  // Sync wants the cursors saved too
	changed  chan struct{}
	head     marks // the last durable ordinal
	tail     marks // the last ordinal no longer kept
	cutTo    marks // tail, once the commit under way is done
	whole    marks // as in the ledger
	fresh    [classes][]run
	state    map[string][]byte
	places   map[string]*place
	ranFor   time.Duration // before this Open
	stats    Stats
	lastDrop time.Time
	dropHead marks // head at lastDrop
	lookup   bool  // Backlog is waiting for the disk

	findings []finding
	untold   Damage
	aside    string // the name for a damaged file that has yet to be replaced
	cause    error  // what was wrong with it, until that is logged
	checks   int    // of the whole file, that have ended
	era      int    // counts the starts and ends of salvages
}

// mendWait is how long Open waits for a salvage, so that a small one is over
// before anything reads the store.
const mendWait = 750 * time.Millisecond

// Open opens or creates the store in dir. A zero cfg means 2 GiB and 30 days.
// It reads only the image: the records are checked, and salvaged, afterwards.
func Open(dir string, cfg config.Store, log *zap.Logger) (*Store, error) {
	if cfg == (config.Store{}) {
		cfg.Keep = 30 * 24 * time.Hour
	}
	if cfg.MaxSize <= 0 {
		cfg.MaxSize = 2 << 30
	}
	s := newStore(dir, cfg, log)
	if err := s.takeLock(); err != nil {
		return nil, err
	}
	if err := s.load(); err != nil {
		s.lock.Close()
		return nil, fmt.Errorf("store %s: %w", s.path, err)
	}
	s.handed++ // the first commit migrates the file, and writes the mirror
	s.commitNow()
	go s.run()
	ctx, cancel := context.WithTimeout(context.Background(), mendWait)
	defer cancel()
	s.await(ctx, func() bool { return !s.stats.Salvaging || s.stats.WriteError != nil })
	return s, nil
}

// OpenReadOnly opens the store for History, Rejected, Get and Keys, whether or
// not a daemon has it. Get and Keys show the state as of this call. The error
// matches fs.ErrNotExist when dir has no store.
func OpenReadOnly(dir string) (*Store, error) {
	s := newStore(dir, config.Store{}, nil)
	s.closed, s.readOnly = true, true
	if _, err := os.Stat(s.path); err != nil {
		return nil, fmt.Errorf("no store in %s: %w", dir, err)
	}
	db, err := openReader(s.path)
	if err != nil {
		return nil, fmt.Errorf("store %s: %w", s.path, err)
	}
	found, err := readImage(context.Background(), db.read)
	if err != nil && (!isDamage(err) || found.format == 0) {
		return nil, fmt.Errorf("store %s: %w", s.path, errors.Join(err, db.close()))
	}
	if !found.sealed { // the records have checksums of their own
		found.state, found.places = nil, nil
	}
	s.adopt(found.image)
	s.db, s.stats.Size = db, found.size
	return s, nil
}

func newStore(dir string, cfg config.Store, log *zap.Logger) *Store {
	if log == nil {
		log = zap.NewNop()
	}
	s := &Store{
		path: filepath.Join(dir, fileName), cfg: cfg, log: log, opened: time.Now(),
		wake: make(chan struct{}, 1), stop: make(chan struct{}), done: make(chan struct{}),
		changed: make(chan struct{}), state: map[string][]byte{}, places: map[string]*place{}, patience: 250 * time.Millisecond,
	}
	s.mirror = mirror{path: filepath.Join(dir, mirrorName), slack: s.walSize() / 8}
	s.sources, s.found, s.mirrorOK, s.checkDue = map[string]source{}, make(chan *batch), true, true
	return s
}

// Close commits what is pending and frees the folder. It fails if the disk
// would not take that last commit, or hangs.
func (s *Store) Close() (err error) {
	s.closing.Do(func() {
		if s.readOnly {
			err = s.db.close()
			return
		}
		s.mu.Lock()
		s.closed = true
		s.mu.Unlock()
		close(s.stop)
		for !s.hung() {
			select {
			case <-s.done:
				err = errors.Join(s.Stats().WriteError, s.closeErr)
				return
			case <-time.After(hungAfter / 10):
			}
		}
		err = ErrHung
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
	if s.await(ctx, func() bool { return s.durable >= want }) {
		return nil
	}
	return errors.Join(ctx.Err(), s.Stats().WriteError)
}

// await asks reached, with mu held, after each commit until ctx or the writer ends.
func (s *Store) await(ctx context.Context, reached func() bool) bool {
	for ended := false; ; {
		s.mu.Lock()
		ok, changed := reached(), s.changed
		s.mu.Unlock()
		if ok || ended {
			return ok
		}
		select {
		case <-changed:
		case <-s.done:
			ended = true
		case <-ctx.Done():
			ended = true
		}
	}
}

// Stats returns the store's health without touching the disk.
func (s *Store) Stats() Stats {
	s.mu.Lock()
	defer s.mu.Unlock()
	st := s.stats
	if st.Cap = s.cfg.MaxSize; s.hung() {
		st.WriteError = ErrHung
	}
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
