package store

import (
	"database/sql"
	"slices"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
	"rigfloor/internal/store/pack"
)

// A row of series is read whole, so it is kept short. But it spells out each
// name and its keys once, so a site with many names needs a longer one.
const (
	shortRow   = 1024
	longRow    = 16 << 10
	rowPerName = 32
)

// commit is one transaction. It works on copies, which the store takes over
// only if it succeeds.
type commit struct {
	queue
	ledger    // as the commit leaves it
	places    map[string]savedPlace
	batch     *batch
	handed    int64
	tidy      bool
	synced    bool // someone waits for it in Sync
	cfg       config.Store
	path      string
	budget    int64 // bytes for pages in use
	age       time.Duration
	delivered marks

	tx  *sql.Tx
	err error // the first failure, after which every step does nothing

	used    int64
	evicted marks
	lost    bool // something undelivered was evicted
}

func seconds(d time.Duration) int64 { return int64(d / time.Second) }

// prepare does all of the transaction but end it, and returns what that does to the image.
func (c *commit) prepare(db *sql.DB, saved *image, migrate bool) change {
	c.tx, c.err = db.Begin()
	if migrate {
		c.exec(migration)
		c.save(change{Places: saved.places}) // for their sums
	}
	for class := range classes {
		c.insert(class)
	}
	c.insertRejected()
	if c.batch != nil {
		c.restore(c.batch)
	}
	ch := change{Head: c.Head, Seq: c.Seq, State: c.state, Places: c.places}
	c.save(ch)
	if c.tidy {
		c.prune()
	}
	c.evict()
	// A commit that only adds records and moves cursors spares the flash the ledger's page.
	c.Digest = saved.digestWith(c.state, c.places)
	if migrate || c.tidy || c.batch != nil || c.Tail != saved.Tail || c.Untold != saved.Untold || c.Digest != saved.Digest || len(c.rejected) > 0 {
		c.Serial++
		for class := range classes {
			c.Dropped[class] += c.evicted[class]
		}
		ch.Ledger = &c.ledger
		c.save(change{Ledger: ch.Ledger})
	}
	return ch
}

func (c *commit) end() error {
	if c.err == nil {
		c.err = c.tx.Commit()
	}
	if c.err != nil && c.tx != nil {
		_ = c.tx.Rollback() // SQLite may have rolled back already
	}
	return c.err
}

// exec returns the number of rows that it changed.
func (c *commit) exec(query string, args ...any) (changed int64) {
	if c.err != nil {
		return 0
	}
	var result sql.Result
	if result, c.err = c.tx.Exec(query, args...); c.err == nil {
		changed, c.err = result.RowsAffected()
	}
	return changed
}

func (c *commit) insert(class record.Class) {
	for items := range slices.Chunk(c.items[class], rowLength(class, c.items[class])) {
		if c.err != nil {
			return
		}
		first := *items[0].Record
		if class == record.Series {
			first.Kind, first.Name = 0, ""
		}
		c.Head[class] += int64(len(items))
		r := row{c.Head[class], int64(len(items)), items[len(items)-1].Seq, pack.Nanos(first.Time), c.Age, int64(first.Kind), first.Name, pack.Encode(items), nil}
		c.Seq = max(c.Seq, r.seq)
		c.exec("REPLACE INTO "+tables[class]+" VALUES (?,?,?,?,?,?,?,?,?)", r.columns()...)
	}
}

// rowLength gives summaries and events a row each, so that History can find them.
func rowLength(class record.Class, items []pack.Item) int {
	if class != record.Series {
		return 1
	}
	if len(items) <= shortRow {
		return shortRow
	}
	names := map[string]bool{}
	for _, it := range items {
		names[it.Record.Name] = true
	}
	return min(max(rowPerName*len(names), shortRow), longRow)
}

func (c *commit) save(ch change) {
	for key, value := range ch.State {
		if value == nil {
			c.exec("DELETE FROM state WHERE key = ?", key)
		} else {
			c.exec("INSERT INTO state VALUES (NULL,?1,?2) ON CONFLICT (key) DO UPDATE SET value = ?2", key, value)
		}
	}
	for name, p := range ch.Places {
		c.exec(`INSERT INTO cursors VALUES (NULL,?1,?2,?3,?4,?5,?6,?7) ON CONFLICT (name)
			DO UPDATE SET class = ?2, series = ?3, summaries = ?4, events = ?5, age = ?6, sum = ?7`,
			name, int64(p.From), p.Acked[0], p.Acked[1], p.Acked[2], p.Seen, p.sum(name))
	}
	if ch.Ledger != nil {
		c.exec("REPLACE INTO ledger VALUES (1,?)", seal(*ch.Ledger))
	}
}

func (c *commit) insertRejected() {
	for i, r := range c.rejected {
		id := c.SetAside - int64(len(c.rejected)-1-i)
		c.exec("REPLACE INTO rejected VALUES (?,?,?,?,?)", rejectedRow{id, r.Destination, r.Reason, pack.Encode([]pack.Item{{Record: r.Record}})}.columns()...)
	}
	if len(c.rejected) > 0 {
		c.trimRejected()
	}
}

func (c *commit) trimRejected() {
	c.exec("DELETE FROM rejected WHERE id <= (SELECT max(id) FROM rejected) - ?", maxRejected)
}
