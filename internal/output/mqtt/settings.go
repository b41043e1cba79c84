package mqtt

import (
	"crypto/tls"

	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/record"
)

// Settings say where a site's records and live values are published.
type Settings struct {
	Site   string
	Broker *mqttconn.Settings
}

// Spec implements output.Destination.
func (s Settings) Spec() output.Spec {
	return output.Spec{
		Name: "mqtt", To: s.Broker.Describe(), Carries: "JSON on " + topics{s.Site}.prefix() + "#",
		WhenLost: output.RecordsKept, Follows: new(record.Summary),
	}
}

// Compared implements output.Destination.
func (s Settings) Compared() (output.Destination, *tls.Config) {
	trust := s.Broker.TLS
	s.Broker = new(*s.Broker)
	s.Broker.TLS = nil
	return s, trust
}

// Open implements output.Destination.
func (s Settings) Open(env output.Env) (output.Sender, error) {
	p := New(s.Site, s.Broker.Reach(env), env.Queue, env.Log.Named("mqtt"))
	if s.Broker.Commands {
		p.onAlarmCommand(env.Operate)
	}
	return p, nil
}

// Takes implements output.Sender.
func (p *Publisher) Takes() output.Takes { return output.Takes{Live: p.Live, Alarms: p} }
