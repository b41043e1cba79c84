package upkeep

import (
	"encoding/json"
	"math"
	"slices"
	"time"

	"rigfloor/alarms"
	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

const (
	keyPrefix = "upkeep/"
	// saveEvery bounds the counts that a power cut loses, and spares the flash.
	saveEvery = 10 * time.Second
	// clockSaveEvery bounds how old the time is that an idle asset's book resumes from.
	clockSaveEvery = time.Hour
)

// Due is the alarm of an asset that has services.
var Due = board.Spec{
	Alarm: "service_due", Title: "Service due", When: "A service falls due. It clears when all are marked done.",
	Priority: alarms.Low, Origin: "the service intervals",
	Message: phrase.Say("service_due", "Service is due: {tasks}."),
	Action:  phrase.Say("service_due_action", "Do the work, then mark it with: rigfloor upkeep done {name} ITEM"),
}

// Counter counts an asset's work in its Book, and raises Due.
type Counter struct {
	Plan Plan
	Book Book
	// Running says whether the asset is at work now.
	Running func() bool

	key             string
	keeper          record.Keeper // nil keeps nothing
	due             *board.Point
	dueNow          []Notice
	counted, judged time.Time
	followed        time.Time
	savedClock      time.Time
	dirty           bool
}

// Open resumes an asset's book.
func (c *Counter) Open(now time.Time, name string, keeper record.Keeper) {
	c.key, c.keeper, c.counted, c.followed = keyPrefix+name, keeper, now, now
	if keeper != nil {
		if data, ok := keeper.Get(c.key); ok && json.Unmarshal(data, &c.Book) != nil {
			c.Book = Book{}
		}
	}
	if c.Book.Clock.IsZero() {
		c.Book.upgrade(c.Plan)
	}
	c.Follow(now)
}

// Follow brings the book up to now. Call it before the book is read or marked.
func (c *Counter) Follow(now time.Time) {
	moved := c.Book.Follow(now, max(0, now.Sub(c.followed)))
	c.dirty = c.dirty || moved || c.Book.Clock.Sub(c.savedClock).Abs() >= clockSaveEvery
	c.followed = now
}

// Define puts the alarm on the board.
func (c *Counter) Define(p *board.Panel) {
	c.due = p.Add(Due.Worded(func(o board.Occurrence) phrase.Text {
		var tasks []phrase.Text
		for _, n := range c.dueNow {
			task := phrase.Restore(phrase.Term(n.Item).Code(), n.Task, nil)
			tasks = append(tasks, phrase.Say("service", "{task} ({item})").With("task", task).With("item", phrase.Raw(n.Item)))
		}
		return o.With("tasks", phrase.Join(phrase.Raw("; "), tasks...))
	}))
}

// Tick counts the time since the last one.
func (c *Counter) Tick(now time.Time) {
	if c.Running() {
		c.Book.Running += min(max(0, now.Sub(c.counted)), time.Minute)
		c.dirty = true
	}
	c.counted = now
	if now.Sub(c.judged).Abs() >= saveEvery {
		c.Judge(now)
		c.Save()
	}
}

// CountStroke counts one stroke.
func (c *Counter) CountStroke() {
	c.Book.Strokes++
	c.dirty = true
}

// Judge raises the alarm anew for each service that falls due.
func (c *Counter) Judge(now time.Time) {
	c.Follow(now)
	c.dueNow = slices.DeleteFunc(c.Book.Status("", c.Plan).Services, func(n Notice) bool { return !n.Due })
	resumed := c.judged.IsZero()
	c.judged = now
	if c.Book.Clock.Before(earliest) && slices.ContainsFunc(c.Plan.Items, func(i Item) bool { return i.Running == 0 }) {
		return // without a date, nothing is known of the calendar
	}
	var items []string
	anew := false
	for _, n := range c.dueNow {
		items, anew = append(items, n.Item), anew || !slices.Contains(c.Book.Announced, n.Item)
	}
	// A book that lists none may be from version 1.0, whose alarm has resumed by itself.
	if anew && (!resumed || len(c.Book.Announced) > 0) {
		c.due.Raise(now, math.NaN())
	} else {
		c.due.Set(now, len(items) > 0)
	}
	if !slices.Equal(items, c.Book.Announced) {
		c.Book.Announced, c.dirty = items, true
		if len(items) > 0 {
			c.due.Reword()
		}
	}
}

// Save keeps the book: at once if there are records to keep with it.
func (c *Counter) Save(with ...*record.Record) {
	data, err := json.Marshal(c.Book)
	if err != nil || c.keeper == nil {
		return
	}
	if len(with) > 0 {
		c.keeper.Put(c.key, data, with...)
	} else if c.dirty {
		c.keeper.PutLazy(c.key, data)
	}
	c.dirty, c.savedClock = false, c.Book.Clock
}
