package notify

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/zap"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
)

// bench is a receiver's surroundings, for a synctest bubble: a board, a store that can fail, and the far end.
type bench struct {
	*outputtest.Queue
	route    notify.Route
	began    time.Time
	receiver *Receiver
	stop     func()
	board    map[string]*record.Record // the last event of each alarm
	events   int

	mu         sync.Mutex
	kept       map[string][]byte
	written    int // bytes put
	read       int // records
	cannotSave bool
	unsaved    []*record.Record
	hung       chan struct{}
	answer     func(notify.Message) error
	tries      []string
	heard      []heard
}

// heard is a notice that arrived.
type heard struct {
	notify.Notice
	at time.Time
}

func newBench(route notify.Route, answer func(notify.Message) error) *bench {
	return &bench{
		Queue: outputtest.NewQueue(), route: route, began: time.Now(), answer: answer,
		board: map[string]*record.Record{}, kept: map[string][]byte{}, stop: func() {},
	}
}

// inBubble runs a test on a bench whose receiver has started.
func inBubble(t *testing.T, route notify.Route, answer func(notify.Message) error, test func(*testing.T, *bench)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		b := newBench(route, answer)
		defer b.close()
		b.start()
		test(t, b)
	})
}

func (b *bench) with(f func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	f()
}

func (b *bench) Put(key string, value []byte, _ ...*record.Record) { b.PutLazy(key, value) }
func (b *bench) Delete(key string)                                 { b.with(func() { delete(b.kept, key) }) }

func (b *bench) PutLazy(key string, value []byte) {
	b.with(func() { b.kept[key], b.written = value, b.written+len(value) })
}

func (b *bench) Get(key string) (value []byte, ok bool) {
	b.with(func() { value, ok = b.kept[key] })
	return value, ok
}

func (b *bench) Keys(prefix string) (keys []string) {
	b.with(func() { keys = slices.Sorted(maps.Keys(b.kept)) })
	return slices.DeleteFunc(keys, func(key string) bool { return !strings.HasPrefix(key, prefix) })
}

// Next heeds no context while the store hangs.
func (b *bench) Next(ctx context.Context, limit int) ([]*record.Record, error) {
	records, err := b.Queue.Next(ctx, limit)
	var hung chan struct{}
	if b.with(func() { hung, b.read = b.hung, b.read+len(records) }); hung != nil {
		<-hung
	}
	return records, err
}

func (b *bench) hang() {
	b.with(func() {
		if b.hung == nil {
			b.hung = make(chan struct{})
		}
	})
}

func (b *bench) failWrites() { b.cannotSave = true }

func (b *bench) mend() {
	b.Add(b.unsaved...)
	b.cannotSave, b.unsaved = false, nil
	b.with(func() {
		if b.hung != nil {
			close(b.hung)
			b.hung = nil
		}
	})
}

func (b *bench) answerWith(answer func(notify.Message) error) { b.with(func() { b.answer = answer }) }

func (b *bench) Send(_ context.Context, m notify.Message) (string, error) {
	var answer func(notify.Message) error
	b.with(func() {
		answer, b.tries = b.answer, append(b.tries, fmt.Sprint(time.Since(b.began).Round(time.Second), " ", m.Notices[0].Kind, " ", m.Notices[0].Name))
	})
	err := answer(m)
	for _, n := range m.Notices {
		if err == nil {
			b.with(func() { b.heard = append(b.heard, heard{n, time.Now()}) })
		}
	}
	return "", err
}

// start starts the daemon again, and reload replaces the receiver alone.
func (b *bench) start()  { b.open(nil) }
func (b *bench) reload() { b.open(b.receiver) }

func (b *bench) open(replaces output.Sender) {
	env := output.Env{Site: "yard", Log: zap.NewNop(), Queue: b, Replaces: replaces, LastEvent: func(k board.Key) string { return b.board[k.Name].ID }}
	r, err := newReceiver(Settings{Name: "desk", Webhook: "http://127.0.0.1/", Route: b.route}, env, b)
	if err != nil {
		panic(err)
	}
	r.sender = b
	for _, last := range b.board {
		present := *last
		present.ID = ""
		r.Alarm(&present)
	}
	b.stop()
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { r.Run(ctx) })
	b.receiver, b.stop = r, func() {
		cancel()
		running.Wait()
		b.receiver = nil
	}
	synctest.Wait()
}

func (b *bench) close() {
	b.mend()
	b.stop()
	time.Sleep(time.Minute)
}

// event makes a transition, and returns its id.
func (b *bench) event(name string, state alarms.State) string {
	b.events++
	r := &record.Record{Kind: record.Alarm, ID: fmt.Sprintf("e%05d", b.events), Name: name, Alarm: "high", Time: time.Now()}
	r.AddText("state", state.String())
	r.AddFlag("active", state != alarms.Normal && state != alarms.ReturnedUnacknowledged)
	r.AddText("priority", "high")
	r.AddText("message", name+" is high.")
	if b.board[name] = r; b.receiver != nil {
		b.receiver.Alarm(r)
	}
	if b.cannotSave {
		b.unsaved = append(b.unsaved, r)
	} else {
		b.Add(r)
	}
	return r.ID
}

func (b *bench) raise(name string) string { return b.event(name, alarms.Unacknowledged) }
func (b *bench) clear(name string) string { return b.event(name, alarms.Normal) }

func (b *bench) makeups(n int) { b.Add(slices.Repeat([]*record.Record{{Kind: record.Makeup}}, n)...) }

func (b *bench) arrived() (all []heard) {
	b.with(func() { all = slices.Clone(b.heard) })
	return all
}

func (b *bench) ids() (ids []string) {
	for _, h := range b.arrived() {
		ids = append(ids, h.ID)
	}
	return ids
}

// promptly wants an event that has just happened to arrive within 2 s.
func (b *bench) promptly(t *testing.T, id string) {
	t.Helper()
	if time.Sleep(2 * time.Second); !slices.Contains(b.ids(), id) {
		t.Errorf("%s has not arrived after 2 s", id)
	}
}

func (b *bench) want(t *testing.T, want ...string) {
	t.Helper()
	b.with(func() {
		if !slices.Equal(b.tries, want) {
			t.Errorf("got %q\nwant %q", b.tries, want)
		}
	})
}
