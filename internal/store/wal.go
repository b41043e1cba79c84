package store

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"

	"modernc.org/sqlite"
)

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
