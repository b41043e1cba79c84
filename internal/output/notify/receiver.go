// Package notify joins alarms/notify to the daemon.
//
// A receiver takes each transition straight from the alarm board, and so never
// waits for the store. Its cursor passes over what has been sent, and supplies
// only what was missed: before a restart, or beyond what memory holds.
package notify

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
)

const (
	glance      = 250 * time.Millisecond // between looks at what falls due with time
	sendTimeout = 15 * time.Second
	// A message that is under way at a stop has stopGrace, or less if a successor waits.
	stopGrace     = 2 * time.Second
	handoverGrace = time.Second
)

// Receiver delivers to one receiver.
type Receiver struct {
	site, server string
	route        notify.Route
	queue        output.Queue
	kept         kept
	sender       notify.Sender
	tracker      *output.Tracker

	tried, replaced atomic.Bool

	// Run owns the rest.
	*line
	follower      *follower
	main, express *lane
	unsure        bool      // the main lane may differ from the board
	adrift        bool      // the express lane may
	supplied      time.Time // when the main lane last had no need to wait for the store
	pause         pause
	news          time.Time     // when the last alarm came
	took          time.Duration // the last message
	settled       time.Time
	owed          bool // something has been sent that is not yet committed as sent
}

// newReceiver touches neither the queue nor the keeper. It runs only after env.Replaces has.
func newReceiver(cfg Settings, env output.Env, keeper Keeper) (*Receiver, error) {
	sender, err := cfg.Sender()
	if err != nil {
		return nil, err
	}
	r := &Receiver{
		site: env.Site, server: cfg.Server(), route: cfg.Route, queue: env.Queue, kept: kept{keeper, keyPrefix + cfg.Name}, sender: sender,
		tracker: output.NewTracker(env.Log.Named("notify").With(zap.String("receiver", cfg.Name))),
	}
	if old, ok := env.Replaces.(*Receiver); ok {
		old.replaced.Store(true)
		r.line = old.line
	} else {
		r.line = &line{inbox: newInbox(env.LastEvent), progress: map[string]progress{}, early: early{}}
	}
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
func (r *Receiver) Takes() output.Takes { return output.Takes{Alarms: r.inbox} }

// Run delivers until stop ends. What is left stays in the store.
func (r *Receiver) Run(stop context.Context) {
	ctx, cancel := output.Grace(stop, stopGrace)
	defer cancel()
	defer context.AfterFunc(stop, func() {
		if r.replaced.Load() {
			output.Sleep(ctx, handoverGrace)
			cancel()
		}
	})()
	r.resume()
	r.follower = r.follow(ctx)
	defer r.end(ctx)
	for stop.Err() == nil {
		select {
		case p := <-r.follower.pages:
			r.collect(p)
		default:
			r.collect(page{})
		}
		if stop.Err() != nil {
			return // what has just come is for a successor
		}
		wait := r.turn(ctx)
		if wait > 0 || len(r.page) == 0 && r.passed > 0 || time.Since(r.settled) >= glance {
			r.settle()
		}
		if wait > 0 {
			r.rest(stop, wait)
		}
	}
}

// resume carries on where the receiver of this name left off. A new one starts from the board's present state.
func (r *Receiver) resume() {
	memory, known, err := r.kept.load(r.before(r.arrivals))
	if err != nil {
		r.tracker.Warn("some saved escalations are unreadable, and start afresh", err)
	}
	if r.reread(); !known && r.followed == nil {
		r.queue.Skip()
		r.kept.commit() // before the first event, which a crash would otherwise turn into history
		r.unread, r.history = false, true
	}
	r.main, r.unsure, r.supplied = &lane{Router: notify.NewRouter(r.route, memory)}, true, time.Now()
}

// rest waits until there may be something to do.
func (r *Receiver) rest(stop context.Context, wait time.Duration) {
	wake := r.wake
	if r.main.holding && r.express == nil {
		wake = nil // a flood is looked over at intervals, not at each alarm
	}
	select {
	case p := <-r.follower.pages:
		r.collect(p)
	case <-wake:
	case <-time.After(wait):
	case <-stop.Done():
	}
}

// collect takes in what has come from the board, and then a page of the store.
func (r *Receiver) collect(p page) {
	if !r.behind() {
		r.supplied = time.Now()
	}
	post := r.inbox.collect()
	dropped := r.admit(post)
	if slices.ContainsFunc(r.waiting[len(r.waiting)-len(post.arrivals):], r.isNews) {
		r.news = time.Now()
	}
	if x := r.express; x != nil {
		r.adrift = r.adrift || post.redefined || post.overflowed || dropped > x.next
		x.next = max(0, x.next-dropped)
	}
	had := len(r.missed)
	r.read(p)
	r.unsure = r.unsure || post.redefined || r.gap || len(r.missed) > had
}

// turn takes one step, and returns how long to wait before the next.
func (r *Receiver) turn(ctx context.Context) time.Duration {
	now := time.Now()
	if wait := r.pause.end(r.news).Sub(now); wait > 0 {
		return wait
	}
	if r.steer(now); r.express != nil && r.stepExpress(ctx, now) || r.stepMain(ctx, now) {
		return 0
	}
	return glance
}

// stepExpress and stepMain report whether they had anything to do.
func (r *Receiver) stepExpress(ctx context.Context, now time.Time) bool {
	x := r.express
	queued := r.waiting[x.next:]
	step := x.Next(now, queued, false)
	if r.deliver(ctx, x, step, step.Notices, len(queued)) {
		if len(queued) > 0 && !r.arrivals[x.next].at.After(r.failed) {
			x.EndFlood()
		}
		r.early.add(step.Notices)
		x.next += step.Taken
	}
	return step.Taken > 0 || len(step.Notices) > 0
}

func (r *Receiver) stepMain(ctx context.Context, now time.Time) bool {
	queued, level, late := r.missed, r.level(), true
	if level && r.express != nil {
		queued = r.waiting[:r.express.next]
	} else if level {
		queued, late = r.waiting, false
	}
	backlog := late || len(queued) > 0 && !r.arrivals[0].at.After(r.failed)
	if late {
		r.main.EndFlood()
	}
	step := r.main.Next(now, queued, late)
	notices := r.early.unsent(step.Notices)
	if r.deliver(ctx, r.main, step, notices, len(queued)) {
		for _, n := range notices {
			delete(r.early, keyOf(n.Event))
		}
		if r.finish(step.Taken); level && r.express != nil {
			r.express.next -= step.Taken
		}
		if backlog && len(notices) > 0 {
			r.main.EndFlood()
		}
	}
	if len(notices) > 0 {
		r.supplied = time.Now()
	}
	return step.Taken > 0 || len(step.Notices) > 0
}

// deliver sends a step's notices, if there are any, and reports whether the step is done with.
func (r *Receiver) deliver(ctx context.Context, l *lane, step notify.Step, notices []notify.Notice, queued int) bool {
	l.holding = len(step.Notices) == 0 && step.Taken < queued
	if len(notices) > 0 {
		if !r.send(ctx, &l.retry, notices) {
			return false
		}
		r.owed = true
	}
	l.Done(time.Now(), step)
	return true
}

// send makes one attempt, and reports whether the message has arrived or been given up.
func (r *Receiver) send(ctx context.Context, attempts *retry, notices []notify.Notice) bool {
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	r.tried.Store(true)
	began := time.Now()
	_, err := r.sender.Send(ctx, notify.Message{Site: r.site, Notices: notices})
	if err == nil {
		*attempts, r.took = retry{}, time.Since(began)
		r.tracker.Up(r.server)
		r.tracker.Sent(len(notices))
		return true
	}
	r.tracker.Down(err)
	if !isFinal(err) {
		r.failed = began
	}
	var again bool
	if r.pause, again = attempts.after(began, time.Now(), err); !again {
		for _, n := range notices {
			r.tracker.Reject(r.queue, recordOf(n), err.Error())
		}
	}
	return !again
}

// settle keeps what has changed, and only then lets the cursor move.
func (r *Receiver) settle() {
	r.settled = time.Now()
	if err := r.kept.save(r.main.Changes()); err != nil {
		r.tracker.Warn("cannot save the escalations", err)
	}
	prompt := r.owed && len(r.done) == 0
	if r.owed = r.owed && !prompt; r.passed > 0 {
		r.follower.acks <- ack{r.passed, prompt}
		r.passed = 0
	} else if prompt {
		r.kept.commit()
	}
}

// end gives the store a moment to show what has been sent, so that the next start does not repeat it.
func (r *Receiver) end(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastWord)
	defer cancel()
	for r.settle(); len(r.done) > 0 && !r.replaced.Load() && ctx.Err() == nil; r.settle() {
		select {
		case p := <-r.follower.pages:
			r.collect(p)
		case <-ctx.Done():
		}
	}
	r.follower.stop(ctx.Done())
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
