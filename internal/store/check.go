package store

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/record"
)

// checkEvery is the time between checks of the whole file.
const checkEvery = 24 * time.Hour

// check reads the whole file beside the writer, which is told of any damage.
// serial is that of a ledger known to be saved.
func (s *Store) check(ctx context.Context, serial int64) {
	began := time.Now()
	err := s.reading(ctx, func(db *sql.DB) error {
		db.SetMaxIdleConns(0) // their caches would hide what the disk holds now
		db.SetMaxIdleConns(2)
		found, err := readImage(ctx, db)
		if err == nil && found.Serial < serial {
			err = fmt.Errorf("%w: it lacks commits that were synced", errDamaged)
		}
		if err == nil {
			err = allSound(ctx, db, rejectedRowOf, "SELECT * FROM rejected", nil, func(rejectedRow) {})
		}
		return err
	})
	for class := classes; class > 0 && err == nil; class-- {
		err = s.checkRows(ctx, class-1)
	}
	if err == nil {
		err = s.reading(ctx, func(db *sql.DB) error {
			var verdict string
			err := each(ctx, db, "PRAGMA integrity_check(1)", nil, []any{&verdict}, nil)
			if err == nil && verdict != "ok" {
				err = fmt.Errorf("%w: %s", errDamaged, verdict)
			}
			return asDamage(err)
		})
	}
	s.mu.Lock()
	s.checks++
	s.announce()
	s.mu.Unlock()
	switch {
	case err == nil:
		s.log.Debug("the store is sound", zap.Duration("took", time.Since(began)))
	case !isDamage(err) && ctx.Err() == nil:
		s.log.Warn("the store could not be checked", zap.Error(err))
	}
}

// checkRows wants each row of a class sound, and none missing. It rests as long
// as it works, to leave a small box's processor to measuring.
func (s *Store) checkRows(ctx context.Context, class record.Class) error {
	s.mu.Lock()
	head := s.head[class]
	s.mu.Unlock()
	for after := int64(0); after < head; {
		began := time.Now()
		err := s.reading(ctx, func(db *sql.DB) error {
			rows, lost := 0, false
			err := allSound(ctx, db, rowOf, "SELECT * FROM "+tables[class]+" WHERE id > ? AND id <= ? ORDER BY id LIMIT ?",
				[]any{after, head, scanPage}, func(r row) {
					lost = lost || r.id <= after || r.class() != class || s.missing(class, after, r.after())
					after = r.id
					rows++
				})
			if err == nil && rows < scanPage {
				lost, after = lost || s.missing(class, after, head), head
			}
			if err == nil && lost {
				err = errLostRow
			}
			return err
		})
		if err != nil {
			return err
		}
		select {
		case <-time.After(time.Since(began)):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

var errLostRow = fmt.Errorf("%w: a row is missing", errDamaged)

// missing reports whether a gap from one ordinal up to another should have rows.
func (s *Store) missing(class record.Class, after, upTo int64) bool {
	if upTo <= after {
		return false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return upTo > max(s.whole[class], s.cutTo[class])
}
