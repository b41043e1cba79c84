package daemon

import (
	"context"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"rigfloor/acquisition"
	"rigfloor/internal/health"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/web/live"
)

// listener takes live values and present alarm state, past the store.
// None of its methods may block.
type listener interface {
	Live(*record.Record)
	Alarm(*record.Record)
	ForgetAlarm(name, alarm string)
}

// eventListener is a listener that also takes the monitors' events, such as
// make-ups, as they happen. It must not block either.
type eventListener interface{ Event(*record.Record) }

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

	board     *board.Board
	monitor   *monitor.Monitor
	health    health.Alarms
	listeners []listener
	finished  bool
	present   live.Table // for the console
}

func startCore(s *store.Store, readings <-chan acquisition.Reading, o Options) *core {
	c := &core{log: o.Log, watch: o.Watch, store: s, readings: readings, calls: make(chan func()), ended: make(chan struct{})}
	c.began = time.Now()
	c.board = board.New(journal{c})
	c.monitor = monitor.New(c.board, c.record)
	c.monitor.Keeper = s
	c.progress.Store(new(time.Now()))
	c.stop = spawn(c.run)
	return c
}

func (c *core) run(ctx context.Context) {
	defer close(c.ended)
	ticker := time.NewTicker(monitor.TickInterval)
	defer ticker.Stop()
	for {
		select {
		case r := <-c.readings:
			c.monitor.Read(r)
		case <-ticker.C:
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
	for _, l := range c.listeners {
		if class := r.Kind.Class(); class == record.Series {
			l.Live(r)
		} else if e, ok := l.(eventListener); ok && class == record.Event {
			e.Event(r)
		}
	}
	c.store.Append(r)
	c.show(r)
}

func (c *core) show(r *record.Record) {
	c.present.Take(time.Now(), r)
	if c.watch != nil {
		c.watch(r)
	}
}

// listen adds a listener, and tells it the state of every alarm.
func (c *core) listen(l listener) {
	c.listeners = append(c.listeners, l)
	for _, r := range c.board.Present() {
		l.Alarm(r)
	}
}
