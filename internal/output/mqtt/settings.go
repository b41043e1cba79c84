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
	s.Broker = s.Broker.WithoutTLS()
	return s, trust
}
