package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
	"rigfloor/internal/store/pack"
)

// Query selects history. Only Kind is required.
type Query struct {
	Kind     record.Kind // of class Summary or Event
	Name     string
	Alarm    string    // for the kind Alarm
	From, To time.Time // From is included and To is not
	Limit    int
	// Newest gives the last recorded first, whatever the clock said, so that
	// Limit keeps those.
	Newest bool
}

// maxSearched bounds the records that are unpacked in search of one alarm's.
const maxSearched = 100_000

// ErrPartial comes with the records that History had found when it gave up.
var ErrPartial error = phrase.Say("history_partial", "only 100,000 events were searched for that alarm; choose an asset or a shorter period")

// History returns durable records in the order of their times, unless q asks
// for the newest. During a salvage it returns those that are back so far.
func (s *Store) History(ctx context.Context, q Query) ([]*record.Record, error) {
	return detached(ctx, func() ([]*record.Record, error) { return s.history(ctx, q) })
}

func (s *Store) history(ctx context.Context, q Query) (rs []*record.Record, err error) {
	if q.Kind.Class() == record.Series {
		return nil, errors.New("history needs a kind that is kept, such as makeup, alarm, stroke or card")
	}
	want := math.MaxInt
	if q.Limit > 0 {
		want = q.Limit
	}
	most := want
	if q.Alarm != "" {
		most = maxSearched
	}
	ids, err := s.find(ctx, q, most)
	if err != nil {
		return nil, err
	}
	for page := range slices.Chunk(ids, scanPage) {
		found, _, err := s.fetch(ctx, q.Kind.Class(), page)
		if err != nil {
			return nil, err
		}
		for _, r := range found {
			if q.selects(r) {
				if rs = append(rs, r); len(rs) == want {
					return rs, nil
				}
			}
		}
	}
	if q.Alarm != "" && len(ids) == most {
		return rs, ErrPartial
	}
	return rs, nil
}

// selects holds a record against the query, since the index that found it has no checksum.
func (q Query) selects(r *record.Record) bool {
	t := pack.Nanos(r.Time)
	return r.Kind == q.Kind && (q.Name == "" || r.Name == q.Name) && (q.Alarm == "" || r.Alarm == q.Alarm) &&
		pack.Nanos(q.From) <= t && t < until(q.To)
}

// until returns the stored form of a period's end, which may be open.
func until(to time.Time) int64 {
	if to.IsZero() {
		return math.MaxInt64
	}
	return pack.Nanos(to)
}

// find returns the ordinals of up to most records of q's kind, name and period.
func (s *Store) find(ctx context.Context, q Query, most int) ([]int64, error) {
	const where = " WHERE kind = ?1 AND time >= ?2 AND time < ?3 AND (?4 = '' OR name = ?4) "
	table := tables[q.Kind.Class()]
	ask := func(query string) (ids []int64, err error) {
		var id int64
		err = s.query(ctx, query+" LIMIT ?5", []any{int64(q.Kind), pack.Nanos(q.From), until(q.To), q.Name, most},
			[]any{&id}, func() { ids = append(ids, id) })
		return ids, err
	}
	if !q.Newest {
		return ask("SELECT id FROM " + table + where + "ORDER BY time, id")
	}
	// The index goes by time, so it must be read for the whole period. The
	// table's last rows most often spare that.
	if most <= maxRecent {
		ids, err := ask(fmt.Sprintf("SELECT id FROM %s NOT INDEXED%sAND id > (SELECT max(id) FROM %[1]s) - %[3]d ORDER BY id DESC",
			table, where, min(recentRows*most, 64<<10)))
		if err != nil || len(ids) == most {
			return ids, err
		}
	}
	return ask("SELECT id FROM " + table + " INDEXED BY " + table + "_by_time" + where + "ORDER BY id DESC")
}

const (
	// maxRecent is the longest list that is first sought in a table's last rows.
	maxRecent = 10_000
	// recentRows is how many of those are read for each record that is wanted.
	recentRows = 1024
)

// fetch returns the records of those ordinals that are still kept, in the same order.
func (s *Store) fetch(ctx context.Context, class record.Class, ids []int64) (rs []*record.Record, damaged int, err error) {
	args, found := make([]any, len(ids)), map[int64]*record.Record{}
	for i, id := range ids {
		args[i] = id
	}
	damaged, err = readSound(ctx, s, rowOf, "SELECT * FROM "+tables[class]+" WHERE id IN (?"+strings.Repeat(",?", len(ids)-1)+")",
		args, func(r row) { found[r.id] = onlyRecord(r.items()) })
	for _, id := range ids {
		if r := found[id]; r != nil {
			rs = append(rs, r)
		}
	}
	return rs, damaged, err
}

// readSound is eachSound on the store's readers. It leaves damaged rows out, and tells the writer.
func readSound[R any](ctx context.Context, s *Store, parse func([]any) (R, bool), query string, args []any, visit func(R)) (damaged int, err error) {
	err = s.reading(ctx, func(db *sql.DB) error {
		if damaged, err = eachSound(ctx, db, parse, query, args, visit); damaged > 0 {
			s.suspect(errBadRow, FileDamaged)
		}
		return err
	})
	return damaged, err
}

// onlyRecord returns the one record of an unpacked row, or nil.
func onlyRecord(items []pack.Item, err error) *record.Record {
	if err != nil || len(items) != 1 {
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
	_, err := readSound(ctx, s, rejectedRowOf, "SELECT * FROM rejected ORDER BY id", nil, func(r rejectedRow) {
		if refused := onlyRecord(pack.Decode(r.data)); refused != nil {
			all = append(all, Rejection{r.destination, r.reason, refused})
		}
	})
	return all, err
}

// scanPage is how many records Scan holds at once.
const scanPage = 256

// Scan visits the durable records of a kind from one time up to another, oldest
// first; an empty name means any, and a zero end means none. It reads a page at
// a time, so that a slow visitor holds neither memory nor the database. It
// returns the number of damaged records that it passed over, and ErrSalvaging
// while records may be missing.
func (s *Store) Scan(ctx context.Context, kind record.Kind, name string, from, to time.Time, visit func(*record.Record) error) (damaged int, err error) {
	if kind.Class() == record.Series {
		return 0, errors.New("series are not kept")
	}
	nanos, id := pack.Nanos(from), int64(math.MinInt64)
	for rows := scanPage; rows == scanPage; {
		var ids []int64
		err := s.query(ctx, "SELECT time, id FROM "+tables[kind.Class()]+
			" WHERE kind = ?1 AND time >= ?2 AND time < ?3 AND (time > ?2 OR id > ?4) AND (?5 = '' OR name = ?5) ORDER BY time, id LIMIT ?6",
			[]any{int64(kind), nanos, until(to), id, name, scanPage}, []any{&nanos, &id}, func() { ids = append(ids, id) })
		if err != nil {
			return damaged, err
		}
		rows = len(ids)
		bad, err := s.visitPage(ctx, kind.Class(), ids, visit)
		if damaged += bad; err != nil {
			return damaged, err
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
