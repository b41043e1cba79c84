package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

const (
	fileName = "store.db"
	// A commit rewrites a few pages besides its data. The smallest pages
	// make that cheapest, which is what spares the flash.
	pageSize = 512
)

var tables = [classes]string{"series", "summaries", "events"}

var errDamaged = errors.New("the file is damaged")

func isDamage(err error) bool {
	var e *sqlite.Error
	if errors.As(err, &e) {
		code := e.Code() & 0xff
		return code == sqlite3.SQLITE_CORRUPT || code == sqlite3.SQLITE_NOTADB || e.Code() == sqlite3.SQLITE_IOERR_SHORT_READ
	}
	return errors.Is(err, errDamaged)
}

// asDamage is for the error of a query that cannot fail on a sound file, such
// as "no such table". Faults of the disk or the system stay what they are.
func asDamage(err error) error {
	if e, ok := errors.AsType[*sqlite.Error](err); ok && (e.Code()&0xff == sqlite3.SQLITE_ERROR || e.Code() == sqlite3.SQLITE_TOOBIG) {
		return fmt.Errorf("%w: %w", errDamaged, err)
	}
	return err
}

// database is the open file. Readers never hold up the one writer.
type database struct{ read, write *sql.DB }

func dsn(path, mode string, pragmas ...string) (string, error) {
	path, err := filepath.Abs(path)
	query := url.Values{"mode": {mode}, "_pragma": append(pragmas, "busy_timeout(5000)")}
	return (&url.URL{Scheme: "file", Path: path, RawQuery: query.Encode()}).String(), err
}

func connect(path, mode string, conns int, pragmas ...string) (*sql.DB, error) {
	name, err := dsn(path, mode, pragmas...)
	if err != nil {
		return nil, err
	}
	db, err := sql.Open("sqlite", name)
	if err == nil {
		db.SetMaxOpenConns(conns)
	}
	return db, err
}

// openReader opens the file without the means to change it.
func openReader(path string) (*database, error) {
	read, err := connect(path, "ro", 4, "cache_size(-128)")
	if err != nil {
		return nil, err
	}
	return &database{read: read}, nil
}

// attach opens db for writing too, and makes it the store's.
func (s *Store) attach(db *database) error {
	name, err := dsn(s.path, "rw")
	if err != nil {
		return err
	}
	db.write = sql.OpenDB(walConnector{name, s.walSize()})
	db.write.SetMaxOpenConns(1)
	var tables int // reading makes the side files
	if err := db.write.QueryRow("SELECT count(*) FROM sqlite_schema").Scan(&tables); err != nil {
		return asDamage(err)
	}
	if s.held, err = hold(s.path); err != nil {
		return err
	}
	s.dbMu.Lock()
	defer s.dbMu.Unlock()
	s.db = db
	return nil
}

// detach lets go of a damaged or removed file. One that has lost its name stays
// open for the salvage, under the name given.
func (s *Store) detach(name string) {
	s.dbMu.Lock()
	defer s.dbMu.Unlock()
	if s.db == nil {
		return
	}
	// The writer closes first, since the last to close would empty the log into the file.
	_, _ = s.db.write.Close(), s.db.read.Close() // they may well fail on this file
	if s.removed {
		s.sources[name], s.unnamed = s.held.source, true
	} else {
		s.held.close()
	}
	s.db, s.held = nil, nil
}

// create builds a store of an image beside the path, calls ready if there is
// one, and moves the store into place, so that a crash never leaves half of one.
func (s *Store) create(im *image, ready func() error) error {
	draft := s.path + ".new"
	if err := remove(draft, draft+"-journal", draft+"-wal", draft+"-shm"); err != nil {
		return err
	}
	db, err := connect(draft, "rwc", 1, fmt.Sprintf("page_size(%d)", pageSize))
	if err != nil {
		return err
	}
	c := &commit{}
	c.tx, c.err = db.Begin()
	c.exec(fmt.Sprintf("%s PRAGMA user_version=%d", schema, formatVersion))
	c.save(im.whole())
	if err = c.end(); err == nil {
		_, err = db.Exec("PRAGMA journal_mode=WAL")
	}
	if err = errors.Join(err, db.Close()); err == nil && ready != nil {
		err = ready()
	}
	if err == nil {
		err = remove(s.path+"-wal", s.path+"-shm")
	}
	if err == nil {
		err = os.Rename(draft, s.path)
	}
	if err != nil {
		return err
	}
	return syncFolder(filepath.Dir(s.path))
}

func remove(paths ...string) error {
	for _, p := range paths {
		if err := os.Remove(p); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (db *database) close() error {
	if db == nil {
		return nil
	}
	err := db.read.Close()
	if db.write != nil {
		err = errors.Join(err, db.write.Close())
	}
	return err
}

// querier is a database or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// each scans every row of a query into dest, and calls visit if there is one.
func each(ctx context.Context, db querier, query string, args, dest []any, visit func()) error {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(dest...); err != nil {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			return fmt.Errorf("%w: %w", errDamaged, err)
		}
		if visit != nil {
			visit()
		}
	}
	return rows.Err()
}

// reading lends use the store's readers. Damage that it meets is mended by the writer.
func (s *Store) reading(ctx context.Context, use func(*sql.DB) error) error {
	s.dbMu.RLock()
	defer s.dbMu.RUnlock()
	if s.db == nil {
		return ErrSalvaging
	}
	err := use(s.db.read)
	if isDamage(err) && ctx.Err() == nil { // a read that was cut short proves nothing
		s.suspect(err, FileDamaged)
	}
	return err
}

// query is each on the store's readers.
func (s *Store) query(ctx context.Context, query string, args, dest []any, visit func()) error {
	return s.reading(ctx, func(db *sql.DB) error { return each(ctx, db, query, args, dest, visit) })
}

// detached returns what read does, or gives up on it when ctx ends. A read of a
// disk that hangs cannot be cut short.
func detached[T any](ctx context.Context, read func() (T, error)) (none T, _ error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// maxFrames keeps the log within the first 32 KiB of its index. That is a
// mapped file, which the kernel writes out again and again.
const maxFrames = 3900

// walConnector opens the connection that writes, set up to spare flash.
type walConnector struct {
	dsn     string
	walSize int64
}

func (walConnector) Driver() driver.Driver { return &sqlite.Driver{} }

func (w walConnector) Connect(ctx context.Context) (driver.Conn, error) {
	// As durable as fsync, without a write of the file's times for each commit.
	_, _ = sqlite.Fdatasync(true) // where there is none, fsync stays
	conn, err := w.Driver().Open(w.dsn)
	if err != nil {
		return nil, err
	}
	_, err = conn.(driver.ExecerContext).ExecContext(ctx, fmt.Sprintf(`PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;
		PRAGMA cache_size=-256; PRAGMA secure_delete=0; PRAGMA wal_autocheckpoint=%d; PRAGMA journal_size_limit=%d`,
		min(w.walSize*3/4/pageSize, maxFrames), w.walSize), nil)
	if err == nil {
		// The side files stay on closing, so that the store opens again on a
		// full disk, and for a user who may only read.
		_, err = conn.(sqlite.FileControl).FileControlPersistWAL("main", 1)
	}
	if err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return conn, nil
}
