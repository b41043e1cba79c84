package store

import (
	"context"
	"database/sql"
	"slices"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/store/pack"
)

// The last few commits stay in memory, for cursors that keep up.
const (
	maxFreshRuns    = 4
	maxFreshRecords = 32 << 10
)

// run is consecutive records of one class.
type run struct {
	after int64 // the ordinal before the first
	items []pack.Item
}

func (r run) end() int64 { return r.after + int64(len(r.items)) }

// past returns the part of r after an ordinal.
func (r run) past(ordinal int64) run {
	if ordinal >= r.end() {
		return run{after: ordinal}
	}
	skip := max(0, ordinal-r.after)
	return run{r.after + skip, r.items[skip:]}
}

// remember adds a commit to those in memory, and forgets those up to the
// ordinal delivered. The caller holds mu.
func (s *Store) remember(class record.Class, r run, delivered int64) {
	runs := s.fresh[class]
	if len(r.items) > 0 {
		runs = append(runs, r)
	}
	for len(runs) > maxFreshRuns || len(runs) > 1 && (runs[0].end() <= delivered || r.end()-runs[0].after > maxFreshRecords) {
		runs = slices.Delete(runs, 0, 1)
	}
	s.fresh[class] = runs
}

// recall returns the records after an ordinal if they are in memory. The
// caller holds mu.
func (s *Store) recall(class record.Class, after int64) (run, bool) {
	for _, r := range s.fresh[class] {
		if r.after <= after && after < r.end() {
			return r.past(after), true
		}
	}
	return run{}, false
}

// read returns the next records after an ordinal, up to head. Where some are
// gone it returns a run that starts later, and may be empty. Where a salvage
// may yet bring them back, it returns ErrSalvaging.
func (s *Store) read(ctx context.Context, class record.Class, after, head int64) (run, error) {
	s.mu.Lock()
	after = min(max(after, s.tail[class]), head)
	r, ok := s.recall(class, after)
	era := s.era
	s.mu.Unlock()
	if after == head {
		return run{after: head}, nil
	}
	if ok {
		return r, nil
	}
	return detached(ctx, func() (run, error) {
		next := run{after: head}
		err := s.reading(ctx, func(db *sql.DB) error {
			var damage error
			err := allSound(ctx, db, rowOf, "SELECT * FROM "+tables[class]+" WHERE id > ? AND id <= ? ORDER BY id LIMIT 1",
				[]any{after, head}, func(r row) {
					next.items, damage = r.items()
					next.after = r.id - int64(len(next.items))
				})
			if err == nil && (damage != nil || next.end() <= after || s.missing(class, after, next.after)) {
				err = errLostRow
			}
			return err
		})
		s.mu.Lock()
		defer s.mu.Unlock()
		if isDamage(err) || err != nil && s.aside != "" || next.after > max(after, s.tail[class]) && (s.stats.Salvaging || s.era != era) {
			err = ErrSalvaging
		}
		return next.past(after), err
	})
}

// stamp is the time of the record after an ordinal.
type stamp struct {
	after int64
	time  time.Time
}

// Backlog returns the number of durable records not yet acknowledged, and the
// time of the oldest to within a second. It looks up one row a class at most,
// and only when a cursor that is behind has moved. If the disk is slow to answer,
// the time is the last that was known, or zero.
func (c *Cursor) Backlog() (count int64, oldest time.Time) {
	for class := c.from; class < classes; class++ {
		n, t := c.backlog(class)
		count += n
		if !t.IsZero() && (oldest.IsZero() || t.Before(oldest)) {
			oldest = t
		}
	}
	return count, oldest
}

func (c *Cursor) backlog(class record.Class) (int64, time.Time) {
	s := c.store
	s.mu.Lock()
	after := max(c.place.acked[class], s.tail[class])
	count := s.head[class] - after
	if r, ok := s.recall(class, after); ok {
		c.oldest[class] = stamp{after, r.items[0].Record.Time}
	}
	known := c.oldest[class]
	ask := count > 0 && !s.lookup && (known.after != after || known.time.IsZero())
	s.lookup = s.lookup || ask
	s.mu.Unlock()
	if count <= 0 {
		return 0, time.Time{}
	}
	if !ask {
		return count, known.time
	}
	ctx, cancel := context.WithTimeout(context.Background(), s.patience)
	defer cancel()
	if t, err := detached(ctx, func() (time.Time, error) { return c.lookUp(class, after) }); err == nil {
		return count, t
	}
	return count, known.time // Next reports the error
}

// lookUp finds the time of the record after an ordinal, and remembers it.
func (c *Cursor) lookUp(class record.Class, after int64) (time.Time, error) {
	s := c.store
	var nanos int64
	var found time.Time
	err := s.query(context.Background(), "SELECT time FROM "+tables[class]+" WHERE id > ? ORDER BY id LIMIT 1",
		[]any{after}, []any{&nanos}, func() { found = pack.Time(nanos) })
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lookup = false; !found.IsZero() {
		c.oldest[class] = stamp{after, found}
	}
	return c.oldest[class].time, err
}
