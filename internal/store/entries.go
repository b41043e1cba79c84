package store

import (
	"context"
	"slices"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/store/pack"
)

// Entry stands for a durable record that has not been read.
type Entry struct {
	Name string
	Time time.Time
	id   int64
}

// Entries lists, in the order of recording, the records of q's kind and name
// from the first to the last of its period. Where the clock was set, some of
// those between have times outside the period.
func (s *Store) Entries(ctx context.Context, q Query) (all []Entry, err error) {
	const named = " WHERE kind = ?1 AND (?2 = '' OR name = ?2) AND "
	table := tables[q.Kind.Class()]
	period := " FROM " + table + named + "time >= ?3 AND time < ?4)"
	var e Entry
	var nanos int64
	err = s.query(ctx, "SELECT id, time, name FROM "+table+" NOT INDEXED"+named+"id BETWEEN (SELECT min(+id)"+period+" AND (SELECT max(+id)"+period+" ORDER BY id",
		[]any{int64(q.Kind), q.Name, pack.Nanos(q.From), until(q.To)}, []any{&e.id, &nanos, &e.Name}, func() {
			e.Time = pack.Time(nanos)
			all = append(all, e)
		})
	if err == nil && s.Stats().Salvaging {
		err = ErrSalvaging
	}
	return all, err
}

// Visit is Scan for entries of a kind, in the order given.
func (s *Store) Visit(ctx context.Context, kind record.Kind, entries []Entry, visit func(*record.Record) error) (damaged int, err error) {
	for page := range slices.Chunk(entries, scanPage) {
		var ids []int64
		for _, e := range page {
			ids = append(ids, e.id)
		}
		bad, err := s.visitPage(ctx, kind.Class(), ids, visit)
		if damaged += bad; err != nil {
			return damaged, err
		}
	}
	return damaged, nil
}

// visitPage visits the records of some ordinals. It visits none while a salvage may have left gaps, even in an empty page.
func (s *Store) visitPage(ctx context.Context, class record.Class, ids []int64, visit func(*record.Record) error) (damaged int, err error) {
	var found []*record.Record
	if len(ids) > 0 {
		found, damaged, err = s.fetch(ctx, class, ids)
	}
	if err == nil && s.Stats().Salvaging {
		err = ErrSalvaging
	}
	for i := 0; err == nil && i < len(found); i++ {
		err = visit(found[i])
	}
	return damaged, err
}
