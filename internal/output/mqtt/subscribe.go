package mqtt

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	paho "github.com/eclipse/paho.mqtt.golang"

	"rigfloor/internal/output/mqttconn"
)

const (
	// Some brokers hang up instead. Records matter more than subscriptions, so
	// after maxFailedSubscribes one connection does without.
	maxFailedSubscribes = 3
)

type subscription struct {
	filter string // under the site
	qos    byte
	handle func(paho.Message)
}

// OnCommand has handle called for each message that matches filter. Both the
// filter and the topic passed on are relative to rigfloor/<site>/. A retained
// message is ignored, as it would be obeyed again on every connect. Call
// OnCommand before Run; handle holds up the connection until it returns.
func (p *Publisher) OnCommand(filter string, handle func(topic string, payload []byte)) {
	p.commands = append(p.commands, subscription{filter, 1, func(m paho.Message) {
		if !m.Retained() {
			handle(strings.TrimPrefix(m.Topic(), p.topics.prefix()), m.Payload())
		}
	}})
}

// subscribe renews every subscription, since a clean session has none.
func (p *Publisher) subscribe(c *mqttconn.Conn, status string) error {
	if p.failedSubscribes >= maxFailedSubscribes {
		p.failedSubscribes = 0
		p.tracker.Warn("publishing without subscriptions",
			fmt.Errorf("the broker does not take them; allow this client to read %s#", p.topics.prefix()))
		return nil
	}
	p.failedSubscribes++
	own := []subscription{
		{"+/alarm/+", 0, func(m paho.Message) {
			if m.Retained() && len(m.Payload()) > 0 {
				p.retained.found(m.Topic())
			}
		}},
		// In a cluster, the last connection's will can arrive after this one's "online".
		{"status", 0, func(m paho.Message) {
			var s struct{ Online *bool }
			if json.Unmarshal(m.Payload(), &s) == nil && s.Online != nil && !*s.Online {
				p.retained.once(statusMessage(status, true))
			}
		}},
	}
	for _, s := range append(own, p.commands...) {
		filter := p.topics.prefix() + s.filter
		if err := c.Subscribe(filter, s.qos, s.handle); errors.Is(err, mqttconn.ErrRefused) {
			p.tracker.Warn("subscription refused", fmt.Errorf("allow this client to read %s", filter))
		} else if err != nil {
			return fmt.Errorf("subscribing to %s: %w", filter, err)
		}
	}
	p.failedSubscribes = 0
	return nil
}
