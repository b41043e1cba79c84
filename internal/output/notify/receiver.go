// Package notify joins alarms/notify to the daemon. Each receiver follows its
// own cursor in the store.
package notify

import (
	"bytes"
	"context"
	"encoding/json"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

// keyPrefix starts the store's key for a receiver's memory.
const keyPrefix = "notify/"

const (
	batch       = 500
	glance      = 250 * time.Millisecond // between looks at what falls due with time
	sendTimeout = 15 * time.Second
	stopGrace   = 2 * time.Second
)

// Receiver delivers to one receiver.
type Receiver struct {
	site, key, server string
	queue             output.Queue
	keeper            record.Keeper
	sender            notify.Sender
	router            *notify.Router
	tracker           *output.Tracker

	history int64  // queued records that are older than the receiver
	saved   []byte // the router's memory, as the keeper has it
	retry   retry
	tried   atomic.Bool
	exists  sync.Map // of board.Key
}

// NewReceiver carries on where the receiver of that name left off.
func NewReceiver(site string, cfg Settings, q output.Queue, keeper record.Keeper, log *zap.Logger) (*Receiver, error) {
	sender, err := cfg.Sender()
	if err != nil {
		return nil, err
	}
	r := &Receiver{
		site: site, key: keyPrefix + cfg.Name, server: cfg.Server(), queue: q, keeper: keeper, sender: sender,
		tracker: output.NewTracker(log),
	}
	var memory notify.Memory
	var known bool
	if r.saved, known = keeper.Get(r.key); !known {
		if r.history, _ = q.Backlog(); r.history == 0 {
			r.saved = []byte("{}")
			keeper.Put(r.key, r.saved) // before the first event, which a crash would otherwise turn into history
		}
	} else if err := json.Unmarshal(r.saved, &memory); err != nil {
		log.Warn("the saved escalations are unreadable, and start afresh", zap.Error(err))
	}
	r.router = notify.NewRouter(cfg.Route, memory)
	return r, nil
}

// Status counts a receiver as connected until an attempt shows otherwise,
// since there is no connection between messages.
func (r *Receiver) Status() output.Status {
	s := r.tracker.Status()
	s.Connected = s.Connected || !r.tried.Load()
	return s
}

// Takes implements output.Sender.
func (r *Receiver) Takes() output.Takes { return output.Takes{Alarms: r} }

// Alarm notes that an alarm exists. Only those that do are escalated.
func (r *Receiver) Alarm(a *record.Record) {
	r.exists.Store(board.Key{Name: a.Name, Alarm: a.Alarm}, true)
}

// ForgetAlarm notes that an alarm has left the site file.
func (r *Receiver) ForgetAlarm(k board.Key) { r.exists.Delete(k) }

// Run delivers until stop ends. What is left stays in the store.
func (r *Receiver) Run(stop context.Context) {
	ctx, cancel := output.Grace(stop, stopGrace)
	defer cancel()
	reader := output.Reader{Queue: r.queue, Limit: func() int { return batch }, Glance: glance, Unreadable: r.tracker.Unreadable}
	_ = reader.Run(stop, func(_ context.Context, records []*record.Record) error {
		output.Sleep(stop, r.turn(ctx, records))
		return nil // a turn deals with its own failures
	})
}

// turn takes one step, and returns how long to wait before the next.
func (r *Receiver) turn(ctx context.Context, records []*record.Record) time.Duration {
	backlog, _ := r.queue.Backlog()
	if len(records) == 0 && backlog > 0 {
		return 0 // the store was slow
	}
	if r.history > 0 {
		r.learn(records)
		return 0
	}
	r.router.Retain(func(e notify.Event) bool {
		_, ok := r.exists.Load(board.Key{Name: e.Name, Alarm: e.Alarm})
		return ok
	})
	events, places := alarmEvents(records)
	step := r.router.Next(time.Now(), events, backlog > int64(len(records)))
	if len(step.Notices) > 0 {
		if wait := r.send(ctx, step.Notices); wait > 0 {
			return wait
		}
	}
	r.router.Done(time.Now(), step)
	r.save()
	r.queue.Ack(places[step.Taken])
	if len(step.Notices) == 0 && step.Taken < len(events) {
		return glance // a flood is being gathered
	}
	return 0
}

// alarmEvents picks out the alarm events. places[i] counts the records before event i, and its last entry all of them.
func alarmEvents(records []*record.Record) (events []notify.Event, places []int) {
	for i, r := range records {
		if r.Kind == record.Alarm {
			events, places = append(events, output.EventOf(r)), append(places, i)
		}
	}
	return events, append(places, len(records))
}

// learn spares a new receiver the whole history of the site.
func (r *Receiver) learn(records []*record.Record) {
	records = records[:min(int64(len(records)), r.history)]
	events, _ := alarmEvents(records)
	for _, e := range events {
		r.router.Learn(e)
	}
	if r.history -= int64(len(records)); r.history == 0 || len(records) == 0 {
		r.history = 0
		r.save()
	}
	r.queue.Ack(len(records))
}

// send returns the time to wait before another attempt, or zero if the message is done with.
func (r *Receiver) send(ctx context.Context, notices []notify.Notice) time.Duration {
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	r.tried.Store(true)
	_, err := r.sender.Send(ctx, notify.Message{Site: r.site, Notices: notices})
	if err == nil {
		r.retry = retry{}
		r.tracker.Up(r.server)
		r.tracker.Sent(len(notices))
		return 0
	}
	r.tracker.Down(err)
	wait := r.retry.after(time.Now(), err)
	if wait == 0 {
		for _, n := range notices {
			r.tracker.Reject(r.queue, recordOf(n), err.Error())
		}
	}
	return wait
}

func (r *Receiver) save() {
	data, err := json.Marshal(r.router.Memory())
	if err != nil {
		r.tracker.Warn("cannot save the escalations", err)
	} else if !bytes.Equal(data, r.saved) {
		r.saved = data
		r.keeper.Put(r.key, data)
	}
}

// recordOf is the record to set aside for a notice that was refused.
func recordOf(n notify.Notice) *record.Record {
	r := record.Draft{Record: &record.Record{Kind: record.Alarm, ID: n.ID, Time: n.Time, Name: n.Name, Alarm: n.Alarm}}
	r.AddText("notice", string(n.Kind))
	board.StateField.Add(r, n.State.String())
	board.PriorityField.Add(r, n.Priority.String())
	board.MessageField.Add(r, n.Message)
	return r.Record
}
