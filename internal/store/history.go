package store

import (
	"context"
	"errors"
	"math"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/record"
	"rigfloor/internal/store/pack"
)

// Query selects history. Only Kind is required.
type Query struct {
	Kind     record.Kind // of class Summary or Event
	Name     string
	From, To time.Time // From is included and To is not
	Limit    int
	Newest   bool // newest first, so that Limit keeps the newest
}

// History returns durable records in the order of their times.
func (s *Store) History(ctx context.Context, q Query) ([]*record.Record, error) {
	if q.Kind.Class() == record.Series {
		return nil, errors.New("history needs a kind that is kept, such as makeup, alarm, stroke or card")
	}
	to, limit, order := int64(math.MaxInt64), -1, "time, id"
	if !q.To.IsZero() {
		to = pack.Nanos(q.To)
	}
	if q.Limit > 0 {
		limit = q.Limit
	}
	if q.Newest {
		order = "time DESC, id DESC"
	}
	var rs []*record.Record
	var data []byte
	err := s.query(ctx, "SELECT data FROM "+tables[q.Kind.Class()]+
		" WHERE kind = ?1 AND time >= ?2 AND time < ?3 AND (?4 = '' OR name = ?4) ORDER BY "+order+" LIMIT ?5",
		[]any{int64(q.Kind), pack.Nanos(q.From), to, q.Name, limit}, []any{&data}, func() {
			if r := s.decodeOne(data); r != nil {
				rs = append(rs, r)
			}
		})
	return rs, err
}

func (s *Store) decodeOne(data []byte) *record.Record {
	items, err := pack.Decode(data)
	if err != nil || len(items) != 1 {
		s.log.Warn("left a damaged record out of the history", zap.Error(err))
		return nil
	}
	return items[0].Record
}

// maxRejected is how many rejected records are kept.
const maxRejected = 1000

// Rejection is a record that a destination would not take.
type Rejection struct {
	Destination, Reason string
	Record              *record.Record
}

// SetAside keeps and counts a record that the destination rejects for good.
// The caller still has to Ack it.
func (c *Cursor) SetAside(r *record.Record, reason string) {
	const maxReason = 1000 // a server's answer may be of any length
	s := c.store
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queue.reject(Rejection{c.name, reason[:min(len(reason), maxReason)], r})
	s.stats.SetAside++
	s.handed++
}

// Rejected returns the last records set aside, oldest first.
func (s *Store) Rejected(ctx context.Context) ([]Rejection, error) {
	var all []Rejection
	var r Rejection
	var data []byte
	err := s.query(ctx, "SELECT destination, reason, data FROM rejected ORDER BY id", nil,
		[]any{&r.Destination, &r.Reason, &data}, func() {
			if r.Record = s.decodeOne(data); r.Record != nil {
				all = append(all, r)
			}
		})
	return all, err
}

// scanPage is how many records Scan holds at once.
const scanPage = 256

// Scan visits the durable records of a kind from one time up to another, oldest
// first; an empty name means any. It reads a page at a time, so that a slow
// visitor holds neither memory nor the database. It returns the number of
// damaged records that it passed over.
func (s *Store) Scan(ctx context.Context, kind record.Kind, name string, from, to time.Time, visit func(*record.Record) error) (damaged int, err error) {
	if kind.Class() == record.Series {
		return 0, errors.New("series are not kept")
	}
	nanos, id := pack.Nanos(from), int64(math.MinInt64)
	for rows := scanPage; rows == scanPage; {
		var page []*record.Record
		var data []byte
		rows = 0
		err := s.query(ctx, "SELECT time, id, data FROM "+tables[kind.Class()]+
			" WHERE kind = ?1 AND time >= ?2 AND time < ?3 AND (time > ?2 OR id > ?4) AND (?5 = '' OR name = ?5) ORDER BY time, id LIMIT ?6",
			[]any{int64(kind), nanos, pack.Nanos(to), id, name, scanPage}, []any{&nanos, &id, &data}, func() {
				rows++
				if r := s.decodeOne(data); r != nil {
					page = append(page, r)
				}
			})
		if err != nil {
			return damaged, err
		}
		damaged += rows - len(page)
		for _, r := range page {
			if err := visit(r); err != nil {
				return damaged, err
			}
		}
	}
	return damaged, nil
}

// Names returns the names that have records of a kind, sorted.
func (s *Store) Names(ctx context.Context, kind record.Kind) (names []string, err error) {
	var name string
	err = s.query(ctx, "SELECT DISTINCT name FROM "+tables[kind.Class()]+" WHERE kind = ? ORDER BY name",
		[]any{int64(kind)}, []any{&name}, func() { names = append(names, name) })
	return names, err
}

// Oldest returns the time of the first record still kept of a class, or zero if
// there is none, and whether any before it were removed.
func (s *Store) Oldest(ctx context.Context, class record.Class) (t time.Time, removed bool, err error) {
	s.mu.Lock()
	before := s.tail[class]
	s.mu.Unlock()
	var nanos int64
	err = s.query(ctx, "SELECT id - count, time FROM "+tables[class]+" ORDER BY id LIMIT 1",
		nil, []any{&before, &nanos}, func() { t = pack.Time(nanos) })
	return t, before > 0, err
}
