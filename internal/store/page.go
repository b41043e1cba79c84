package store

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/google/uuid"

	"rigfloor/internal/record"
	"rigfloor/internal/store/pack"
)

// ErrNoRecord means that no record that is still kept was found with an id.
var ErrNoRecord = errors.New("no such record")

// Before returns what q selects of the records from before the one with an id,
// the last recorded first. That record must be of q's kind and name.
func (s *Store) Before(ctx context.Context, q Query, id string) ([]*record.Record, error) {
	return detached(ctx, func() ([]*record.Record, error) { return s.before(ctx, q, id) })
}

func (s *Store) before(ctx context.Context, q Query, id string) (rs []*record.Record, err error) {
	ordinal, err := s.ordinalOf(ctx, q, id)
	if err != nil {
		return nil, err
	}
	most := maxSearched
	if q.Alarm == "" && q.Limit > 0 {
		most = q.Limit
	}
	searched, err := s.walkBack(ctx, q, ordinal, most, func(_ int64, r *record.Record) bool {
		if q.selects(r) {
			rs = append(rs, r)
		}
		return q.Limit == 0 || len(rs) < q.Limit
	})
	if err == nil && searched == maxSearched && len(rs) != q.Limit {
		err = ErrPartial
	}
	return rs, err
}

// ordinalOf looks near the time in the id first. That fails only after a step of the clock.
func (s *Store) ordinalOf(ctx context.Context, q Query, id string) (ordinal int64, err error) {
	places := []Query{q}
	if parsed, err := uuid.Parse(id); err == nil {
		made := time.Unix(parsed.Time().UnixTime())
		places = []Query{{Kind: q.Kind, Name: q.Name, From: made.Add(-time.Minute), To: made.Add(time.Second)}, q}
	}
	for _, where := range places {
		_, err := s.walkBack(ctx, where, math.MaxInt64, maxSearched, func(at int64, r *record.Record) bool {
			if r.ID == id {
				ordinal = at
			}
			return ordinal == 0
		})
		if err != nil || ordinal != 0 {
			return ordinal, err
		}
	}
	return 0, ErrNoRecord
}

// walkBack visits up to most records of q's kind, name and period from before
// an ordinal, until visit returns false. It returns how many there were to visit.
func (s *Store) walkBack(ctx context.Context, q Query, before int64, most int, visit func(int64, *record.Record) bool) (int, error) {
	table := tables[q.Kind.Class()]
	var id int64
	var ids []int64
	err := s.query(ctx, "SELECT id FROM "+table+" INDEXED BY "+table+"_by_time"+
		" WHERE kind = ?1 AND time >= ?2 AND time < ?3 AND (?4 = '' OR name = ?4) AND id < ?5 ORDER BY id DESC LIMIT ?6",
		[]any{int64(q.Kind), pack.Nanos(q.From), until(q.To), q.Name, before, most}, []any{&id}, func() { ids = append(ids, id) })
	if err != nil {
		return 0, err
	}
	for rest, size := ids, scanPage; len(rest) > 0; {
		page := rest[:min(size, len(rest))]
		found, _, err := s.fetch(ctx, q.Kind.Class(), page)
		if err != nil {
			return 0, err
		}
		if len(found) < len(page) && size > 1 {
			size = 1 // a record is gone, so places no longer tell ordinals
			continue
		}
		for i, r := range found {
			if !visit(page[i], r) {
				return len(ids), nil
			}
		}
		rest = rest[len(page):]
	}
	return len(ids), nil
}

// Reach returns the earliest time from which q's kind, name and period hold at
// most so many records. It is q.From if they all fit. It unpacks none.
func (s *Store) Reach(ctx context.Context, q Query, most int) (time.Time, error) {
	from := q.From
	var nanos int64
	err := s.query(ctx, "SELECT time FROM "+tables[q.Kind.Class()]+
		" WHERE kind = ?1 AND time >= ?2 AND time < ?3 AND (?4 = '' OR name = ?4) ORDER BY time DESC LIMIT 1 OFFSET ?5",
		[]any{int64(q.Kind), pack.Nanos(q.From), until(q.To), q.Name, most}, []any{&nanos}, func() { from = pack.Time(nanos + 1) })
	return from, err
}
