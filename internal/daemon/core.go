package daemon

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"rigfloor/acquisition"
	"rigfloor/internal/health"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/web/live"
)

// taker is a destination, with what it takes of the present.
type taker struct {
	name string
	output.Takes
}

// core turns readings into records and alarms. Other goroutines reach it
// through do alone.
type core struct {
	log      *zap.Logger
	watch    func(*record.Record)
	store    *store.Store
	readings <-chan acquisition.Reading
	calls    chan func()
	ended    chan struct{}
	progress atomic.Pointer[time.Time]
	stop     func()
	began    time.Time

	board    *board.Board
	monitor  *monitor.Monitor
	health   health.Alarms
	takers   []taker
	eventIDs map[board.Key]string // of each alarm's last transition
	finished bool
	present  live.Table // for the console
}

func startCore(s *store.Store, readings <-chan acquisition.Reading, o Options) *core {
	c := &core{log: o.Log, watch: o.Watch, store: s, readings: readings, calls: make(chan func()), ended: make(chan struct{})}
	c.began, c.eventIDs = time.Now(), map[board.Key]string{}
	c.board = board.New(journal{c})
	c.monitor = monitor.New(c.board, c.record)
	c.monitor.Keeper = s
	c.progress.Store(new(time.Now()))
	c.stop = spawn(c.run)
	return c
}

func (c *core) run(ctx context.Context) {
	defer close(c.ended)
	ticks := time.Tick(monitor.TickInterval)
	for {
		select {
		case r := <-c.readings:
			c.monitor.Read(r)
		case <-ticks:
			c.tick(time.Now())
		case call := <-c.calls:
			c.drain()
			call()
		case <-ctx.Done():
			return
		}
	}
}

// do runs call on the core's goroutine, and waits for it. After a stop it does nothing.
func (c *core) do(call func()) {
	done := make(chan struct{})
	select {
	case c.calls <- func() { call(); close(done) }:
		<-done
	case <-c.ended:
	}
}

func (c *core) tick(now time.Time) {
	c.drain()
	if !c.finished {
		c.tickBoard(now)
		c.monitor.Tick(now)
	}
	c.progress.Store(&now)
}

func (c *core) tickBoard(now time.Time) { c.board.Tick(now, now.Sub(c.began)) }

// drain takes the readings that are waiting, which would otherwise look like a gap.
func (c *core) drain() {
	for range len(c.readings) {
		c.monitor.Read(<-c.readings)
	}
}

// finish records what is under way. The silence that follows is no fault.
func (c *core) finish() {
	c.monitor.Stop()
	c.finished = true
}

// record takes whatever the monitors produce.
func (c *core) record(r *record.Record) {
	series := r.Kind.Class() == record.Series
	for _, t := range c.takers {
		if series && t.Live != nil {
			t.Live(r)
		} else if !series && t.Result != nil {
			t.Result(r)
		}
	}
	if !series || c.store.WantsSeries() {
		c.store.Append(r)
	}
	c.show(r)
}

func (c *core) show(r *record.Record) {
	c.present.Take(time.Now(), r)
	if c.watch != nil {
		c.watch(r)
	}
}

func (c *core) unlisten(name string) {
	c.takers = slices.DeleteFunc(c.takers, func(t taker) bool { return t.name == name })
}

// listen adds a taker in place of any of that name, and tells it the state of every alarm.
func (c *core) listen(name string, t output.Takes) {
	c.unlisten(name)
	c.takers = append(c.takers, taker{name, t})
	if t.Alarms != nil {
		for _, r := range c.board.Present() {
			t.Alarms.Alarm(r)
		}
	}
}
