// Package mqtt publishes live values, alarm state and records as JSON.
//
// Each connection gets a fresh paho client with a clean session. paho's own
// reconnection reports success for messages that it never delivers, so the
// store alone decides what is sent again.
package mqtt

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/record"
)

// Publisher is the MQTT destination of one site.
type Publisher struct {
	cfg        mqttconn.Settings
	topics     topics
	ackTimeout time.Duration
	tracker    *output.Tracker
	live       *liveValues
	retained   *retainedState
	backlog    *backlog
	commands   []subscription
	obey       func(context.Context) // nil unless alarm commands are taken
	// failedSubscribes counts the connections running that ended on one.
	failedSubscribes int
}

// Open implements output.Destination.
func (s Settings) Open(env output.Env) (output.Sender, error) {
	cfg := s.Broker.Reach(env)
	// NATS refuses a client id with a dot.
	cfg.ClientID = cmp.Or(cfg.ClientID, "rigfloor-"+strings.ReplaceAll(s.Site, ".", ":"))
	p := &Publisher{
		cfg:        cfg,
		topics:     topics{s.Site},
		ackTimeout: 10 * time.Second,
		tracker:    output.NewTracker(env.Log.Named("mqtt")),
		live:       newLiveValues(cfg.LiveInterval),
		retained:   &retainedState{wake: make(chan struct{}, 1), present: map[string][]byte{}},
	}
	p.backlog = &backlog{queue: env.Queue, topics: p.topics, tracker: p.tracker}
	if cfg.Commands {
		p.onAlarmCommand(env.Operate)
	}
	return p, nil
}

// Takes implements output.Sender.
func (p *Publisher) Takes() output.Takes { return output.Takes{Live: p.Live, Alarms: p} }

// Status returns the publisher's health.
func (p *Publisher) Status() output.Status {
	s := p.tracker.Status()
	s.LiveDropped = p.live.dropped.Load()
	return s
}

// Live offers a sample for <name>/live. It never blocks.
func (p *Publisher) Live(r *record.Record) { p.live.put(r) }

// Alarm sets an alarm's present state, which is retained and goes ahead of any
// backlog. It never blocks. Call it for every alarm before Run, since Run
// clears the retained alarms that it has not been told of.
func (p *Publisher) Alarm(r *record.Record) {
	if topic, ok := p.alarmTopic(r.Name, r.Alarm); ok {
		p.retained.set(topic, r.AppendJSON(nil))
	}
}

// ForgetAlarm clears the retained state of an alarm that no longer exists.
func (p *Publisher) ForgetAlarm(k board.Key) {
	if topic, ok := p.alarmTopic(k.Name, k.Alarm); ok {
		p.retained.set(topic, nil)
	}
}

func (p *Publisher) alarmTopic(name, alarm string) (string, bool) {
	topic, err := p.topics.join(name, "alarm", alarm)
	if err != nil {
		p.tracker.Warn("alarm state not published", err)
	}
	return topic, err == nil
}

// Run publishes until ctx ends, trying each broker in turn. It then flushes
// briefly, publishes "offline" and returns, within three seconds.
func (p *Publisher) Run(ctx context.Context) {
	if p.obey != nil {
		var obeying sync.WaitGroup
		defer obeying.Wait()
		obeying.Go(func() { p.obey(ctx) })
	}
	output.Failover(ctx, p.tracker, p.cfg.URLs, p.attempt)
}

// attempt is an output.Attempt.
func (p *Publisher) attempt(stop context.Context, rawURL string) (delivered bool, err error) {
	broker, err := mqttconn.ParseURL(rawURL)
	if err != nil {
		return false, err
	}
	server := output.Server(broker.String())
	status, err := p.topics.join("status")
	if err != nil {
		return false, err
	}
	ctx, cancel := output.Grace(stop, mqttconn.StopTime)
	defer cancel()
	c := mqttconn.New(ctx, p.ackTimeout)
	defer c.Close()
	err = c.Open(stop, broker, p.cfg, statusMessage(status, false))
	if err == nil {
		err = c.Deliver(statusMessage(status, true))
	}
	if err != nil {
		return false, fmt.Errorf("%s: %w", server, err)
	}
	p.tracker.Up(server)
	sent := p.tracker.Status().Sent
	if err = p.serve(stop, c, status); err != nil {
		err = fmt.Errorf("%s: %w", server, err)
	}
	return p.tracker.Status().Sent > sent, err
}

// serve runs a connection until it fails, or until stop ends and it has left.
func (p *Publisher) serve(stop context.Context, c *mqttconn.Conn, status string) error {
	until, cancel := context.WithCancel(stop)
	defer cancel()
	context.AfterFunc(c.Context(), cancel)

	var senders sync.WaitGroup
	start := func(send func() error) {
		senders.Go(func() {
			if err := send(); err != nil {
				c.Fail(err)
			}
		})
	}
	announced := make(chan struct{})
	start(func() error { return p.retained.send(until, c, announced) })
	select {
	case <-announced: // present state goes ahead of history
	case <-c.Context().Done():
	}
	waiting, _ := p.live.take(time.Now()) // and so do live values
	if err := p.publishLive(c, waiting); err != nil {
		c.Fail(err)
	}
	start(func() error { return p.sendLive(until, c) })
	start(func() error {
		// Subscribing comes first, so that no record is blamed for its failure.
		if err := p.subscribe(c, status); err != nil {
			return err
		}
		return p.backlog.send(until, c)
	})
	senders.Wait()

	// A clean disconnect sends no will.
	if err := c.Deliver(statusMessage(status, false)); err != nil {
		return err
	}
	c.Leave()
	return nil
}
