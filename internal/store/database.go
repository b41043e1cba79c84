package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	_ "embed" // the schema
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
	// formatVersion rises with any change to the schema or to package pack.
	formatVersion = 1
	// A commit rewrites a few pages besides its data. The smallest pages
	// make that cheapest, which is what spares the flash.
	pageSize = 512
)

//go:embed schema.sql
var schema string

var tables = [classes]string{"series", "summaries", "events"}

var errDamaged = errors.New("the file is damaged")

func isDamage(err error) bool {
	var e *sqlite.Error
	if errors.As(err, &e) {
		code := e.Code() & 0xff
		return code == sqlite3.SQLITE_CORRUPT || code == sqlite3.SQLITE_NOTADB
	}
	return errors.Is(err, errDamaged)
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
	read, err := connect(path, "ro", 3, "cache_size(-128)")
	if err != nil {
		return nil, err
	}
	var version int
	err = read.QueryRow("PRAGMA user_version").Scan(&version)
	switch {
	case err == nil && version > formatVersion:
		err = fmt.Errorf("it has format %d and this rigfloor reads up to %d; run the newer rigfloor that wrote it, or choose another data folder", version, formatVersion)
	case err == nil && version < 1:
		err = fmt.Errorf("%w: it has no format version", errDamaged)
	}
	if err != nil {
		read.Close()
		return nil, err
	}
	return &database{read: read}, nil
}

// openDatabase opens the file for writing, and creates it if need be.
func openDatabase(path string, walSize int64) (*database, error) {
	if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
		if err := create(path, nil); err != nil {
			return nil, err
		}
	}
	db, err := openReader(path)
	if err != nil {
		return nil, err
	}
	name, err := dsn(path, "rw")
	if err == nil {
		db.write = sql.OpenDB(walConnector{name, walSize})
		db.write.SetMaxOpenConns(1)
		err = db.write.Ping()
	}
	if err != nil {
		return nil, errors.Join(err, db.close())
	}
	return db, nil
}

// create builds a store beside path, lets fill add to it, and moves it into
// place, so that a crash never leaves half of one.
func create(path string, fill func(*sql.DB) error) error {
	draft := path + ".new"
	if err := remove(draft, draft+"-journal", draft+"-wal", draft+"-shm"); err != nil {
		return err
	}
	db, err := connect(draft, "rwc", 1)
	if err != nil {
		return err
	}
	_, err = db.Exec(fmt.Sprintf("PRAGMA page_size=%d; BEGIN; %s PRAGMA user_version=%d; COMMIT", pageSize, schema, formatVersion))
	if err == nil && fill != nil {
		err = fill(db)
	}
	if err == nil {
		_, err = db.Exec("PRAGMA journal_mode=WAL")
	}
	if err = errors.Join(err, db.Close()); err != nil {
		return err
	}
	if err := remove(path+"-wal", path+"-shm"); err != nil {
		return err
	}
	if err := os.Rename(draft, path); err != nil {
		return err
	}
	return syncFolder(filepath.Dir(path))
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

// query is each on the store's readers. Damage that it meets is mended by the
// writer.
func (s *Store) query(ctx context.Context, query string, args, dest []any, visit func()) error {
	s.dbMu.RLock()
	defer s.dbMu.RUnlock()
	err := each(ctx, s.db.read, query, args, dest, visit)
	if isDamage(err) {
		s.mu.Lock()
		s.damaged = true
		s.mu.Unlock()
		s.commitNow()
	}
	return err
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
