package store

import (
	"context"
	"maps"
	"math"
	"path/filepath"
	"slices"

	"go.uber.org/zap"

	"rigfloor/engine/phrase"
	"rigfloor/internal/record"
)

const (
	// A batch is small, so that an event never waits long behind it.
	batchRows  = 256
	batchBytes = 256 << 10
	// recentOrdinals of each class come back first, since a destination that
	// had nearly caught up waits only for them.
	recentOrdinals = 2048
)

// ErrSalvaging means that the records are not all back in the store yet.
var ErrSalvaging error = phrase.Say("store_salvaging_refusal", "the store is being salvaged, so records may be missing; try again once the daemon has finished that")

// salvage is the work of bringing records back from files that were set aside.
// It is in the ledger, so that it goes on after a restart.
type salvage struct {
	Begun bool     `json:"begun"`
	Files []string `json:"files"` // in the data folder
	// Missing counts the records after the ordinals After that are not back yet.
	After   marks `json:"after"`
	Missing marks `json:"missing"`
}

func (p salvage) pending() bool { return p.Begun }

// batch is what the salvage hands to the writer.
type batch struct {
	rows     []row
	rejected []rejectedRow
	bytes    int
	last     bool
}

// search sends the writer all the sound rows of the sources that im should
// have, most precious first in case the disk fills.
func (s *Store) search(ctx context.Context, im ledger, sources []source) {
	b := &batch{}
	send := func() {
		select {
		case s.found <- b:
		case <-ctx.Done():
		}
		b = &batch{}
	}
	pass := func(ids func(int64) bool, take func(values []any)) {
		for _, src := range sources {
			for page, overflow := range src.pages(true) {
				if ctx.Err() != nil {
					return
				}
				for values := range leafRows(page, overflow, ids) {
					take(values)
				}
				if len(b.rows)+len(b.rejected) >= batchRows || b.bytes >= batchBytes {
					send()
				}
			}
		}
		send()
	}
	takeRow := func(values []any) {
		if r, ok := rowOf(values); ok && r.id > im.Tail[r.class()] && r.id <= im.Whole[r.class()] {
			r.unpacked = nil // which bytes does not count
			b.rows, b.bytes = append(b.rows, r), b.bytes+len(r.data)
		}
	}
	pass(func(id int64) bool {
		return slices.ContainsFunc(im.Whole[:], func(head int64) bool { return head-recentOrdinals < id && id <= head })
	}, takeRow)
	for _, class := range []record.Class{record.Event, record.Summary, record.Series} {
		pass(nil, func(values []any) {
			if c, ok := classOf(values); ok && c == class {
				takeRow(values)
			} else if !ok && class == record.Series {
				if r, ok := rejectedRowOf(values); ok && r.id <= im.SetAside {
					b.rejected, b.bytes = append(b.rejected, r), b.bytes+len(r.data)
				}
			}
		})
	}
	b.last = true
	if ctx.Err() == nil {
		send()
	}
}

// classOf returns the class that values claim, if they look like a row of records.
func classOf(values []any) (record.Class, bool) {
	const kindColumn = 5
	if len(values) <= kindColumn {
		return 0, false
	}
	kind, ok := values[kindColumn].(int64)
	return row{kind: kind}.class(), ok && kind <= math.MaxUint8
}

// restore puts a batch back, but for the rows that are there already or have
// been pruned since.
func (c *commit) restore(b *batch) {
	p := &c.Salvage
	for _, r := range b.rows {
		class := r.class()
		if r.id > c.Tail[class] && c.exec("INSERT OR IGNORE INTO "+tables[class]+" VALUES (?,?,?,?,?,?,?,?,?)", r.columns()...) > 0 {
			p.Missing[class] -= min(r.count, max(0, r.id-p.After[class]))
		}
	}
	for _, r := range b.rejected {
		c.exec("INSERT OR IGNORE INTO rejected VALUES (?,?,?,?,?)", r.columns()...)
	}
	if b.last {
		for class := range classes {
			c.evicted[class] += max(0, min(p.Missing[class], c.Whole[class]-c.Tail[class])) // the cap counts its own
		}
		c.trimRejected()
		*p = salvage{}
	}
}

// commitBatch commits the batch that waits. One that fails is tried again later.
func (s *Store) commitBatch() {
	s.mu.Lock()
	c := s.newCommit()
	s.mu.Unlock()
	c.batch = s.batch
	if err := s.write(c); err != nil {
		if isDamage(err) {
			s.suspect(err, FileDamaged)
		}
		return
	}
	s.batch = nil
	if c.batch.last {
		s.stopJob()
		s.closeSources()
		s.log.Info("the salvage is finished", zap.Int64s("records_lost", c.evicted[:]))
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.takeOver(c)
	if c.batch.last {
		s.stats.Salvaging = s.aside != ""
		s.era++
	}
	s.announce()
}

// openSources returns the files to salvage. They stay open until that is done,
// whatever becomes of their names.
func (s *Store) openSources() []source {
	for _, name := range s.saved.Salvage.Files {
		if _, open := s.sources[name]; !open {
			var err error
			if s.sources[name], err = openSource(filepath.Join(filepath.Dir(s.path), name)); err != nil {
				s.log.Warn("not all of a damaged store can be opened", zap.Error(err))
			}
		}
	}
	return slices.Collect(maps.Values(s.sources))
}

func (s *Store) closeSources() {
	for _, src := range s.sources {
		src.close()
	}
	clear(s.sources)
	s.unnamed = false
}
