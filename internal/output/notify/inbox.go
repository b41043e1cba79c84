package notify

import (
	"cmp"
	"maps"
	"sync"
	"time"

	"github.com/google/uuid"

	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

// maxWaiting bounds the events that wait in memory. Older ones are read from the store.
const maxWaiting = 2048

// state is an alarm's record, with the id of the event that brought it about.
type state struct {
	*record.Record
	eventID string
}

func (s state) key() board.Key { return board.Key{Name: s.Name, Alarm: s.Alarm} }

func (s state) event() notify.Event {
	e := output.EventOf(s.Record)
	if e.ID = s.eventID; e.ID == "" { // an older release kept none, and it must be the same each time
		e.ID = uuid.NewSHA1(uuid.Nil, []byte(s.Name+"/"+s.Alarm+"/"+s.Time.UTC().Format(time.RFC3339Nano))).String()
	}
	return e
}

// arrival is a transition that came straight from the board.
type arrival struct {
	state
	before state // without a record if the alarm is new
	at     time.Time
}

// inbox takes the board's transitions on the core, which it never holds up.
type inbox struct {
	lastEvent func(board.Key) string
	wake      chan struct{}

	mu      sync.Mutex
	present map[board.Key]state
	post    post
}

// post is what has come since it was last collected.
type post struct {
	arrivals   []arrival
	overflowed bool // some that came before these were dropped
	redefined  bool // an alarm has come, gone or changed its priority
}

func newInbox(lastEvent func(board.Key) string) *inbox {
	return &inbox{lastEvent: lastEvent, wake: make(chan struct{}, 1), present: map[board.Key]state{}}
}

// Alarm takes a transition, which has an id, or else an alarm's present state.
func (in *inbox) Alarm(r *record.Record) {
	now := state{Record: r}
	now.eventID = cmp.Or(r.ID, in.lastEvent(now.key()))
	in.mu.Lock()
	defer in.mu.Unlock()
	before, had := in.present[now.key()]
	in.present[now.key()] = now
	p := &in.post
	if r.ID == "" {
		p.redefined = p.redefined || !had || board.PriorityField.Of(r) != board.PriorityField.Of(before.Record)
		return
	}
	if len(p.arrivals) == maxWaiting {
		p.arrivals, p.overflowed = p.arrivals[1:], true
	}
	p.arrivals = append(p.arrivals, arrival{now, before, time.Now()})
	output.Signal(in.wake)
}

// ForgetAlarm notes that an alarm has left the site file.
func (in *inbox) ForgetAlarm(k board.Key) {
	in.mu.Lock()
	defer in.mu.Unlock()
	delete(in.present, k)
	in.post.redefined = true
}

func (in *inbox) collect() (p post) {
	in.mu.Lock()
	defer in.mu.Unlock()
	p, in.post = in.post, post{}
	return p
}

// before returns the board as it was before the last arrivals that were collected.
func (in *inbox) before(last []arrival) map[board.Key]state {
	in.mu.Lock()
	defer in.mu.Unlock()
	then := maps.Clone(in.present)
	for _, arrivals := range [][]arrival{in.post.arrivals, last} {
		for i := len(arrivals) - 1; i >= 0; i-- {
			if a := arrivals[i]; a.before.Record == nil {
				delete(then, a.key())
			} else if _, exists := in.present[a.key()]; exists {
				then[a.key()] = a.before
			}
		}
	}
	return then
}
