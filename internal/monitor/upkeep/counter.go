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
	dirty           bool
}

// Open resumes an asset's book.
func (c *Counter) Open(now time.Time, name string, keeper record.Keeper) {
	c.key, c.keeper, c.counted = keyPrefix+name, keeper, now
	if keeper != nil {
		if data, ok := keeper.Get(c.key); ok && json.Unmarshal(data, &c.Book) != nil {
			c.Book = Book{}
		}
	}
	c.dirty = c.Book.Open(now)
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
		c.Book.Running += min(now.Sub(c.counted), time.Minute)
		c.dirty = true
	}
	c.counted = now
	if now.Sub(c.judged) >= saveEvery {
		c.dirty = c.Book.Open(now) || c.dirty
		c.Save()
		c.Judge(now)
	}
}

// CountStroke counts one stroke.
func (c *Counter) CountStroke() {
	c.Book.Strokes++
	c.dirty = true
}

// Judge raises the alarm anew for each service that falls due.
func (c *Counter) Judge(now time.Time) {
	before, resumed := len(c.dueNow), c.judged.IsZero()
	c.dueNow = slices.DeleteFunc(c.Book.Notices(c.Plan, now), func(n Notice) bool { return !n.Due })
	c.judged = now
	if len(c.dueNow) > before && !resumed {
		c.due.Raise(now, math.NaN())
	} else if !c.Book.FirstSeen.IsZero() {
		c.due.Set(now, len(c.dueNow) > 0)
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
	c.dirty = false
}

// Status is an asset's counts and services.
type Status struct {
	Name     string   `json:"name"`
	Running  float64  `json:"running_h"`
	Strokes  int64    `json:"strokes"`
	Services []Notice `json:"services"`
}
