package sparkplug

import (
	"crypto/tls"
	"errors"
	"strings"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/record"
)

// Settings say how a site appears as a Sparkplug B edge node.
type Settings struct {
	Group, Node string
	PrimaryHost string        // empty if the node waits for none
	Interval    time.Duration // between reports of live values; zero reports every change
	Aliases     bool          // data messages carry numbers in place of names

	Broker *mqttconn.Settings
	Layout Layout
}

// A host's id is chosen elsewhere, so it may be whatever fits a topic level.
var hostID = config.Kind[string]{Form: "the host application's id", Parse: func(s string) (string, error) {
	if s == "" || len(s) > 256 || strings.ContainsAny(s, "+#/") {
		return "", errors.New("give the id alone, as it stands after spBv1.0/STATE/: up to 256 bytes, without +, # or /")
	}
	return config.OneLine(s)
}}

// ReadSettings leaves Broker and Layout to its caller. It returns nil if the section is absent.
func ReadSettings(v *config.Value, liveInterval time.Duration) *Settings {
	s := &Settings{Interval: liveInterval, Aliases: true}
	o := v.Object()
	config.Need(o, "group", config.NameKind("state"), &s.Group)
	config.Need(o, "node", config.NameKind(), &s.Node)
	config.Get(o, "primary_host", hostID, &s.PrimaryHost)
	config.Get(o, "interval", config.Duration, &s.Interval)
	config.Get(o, "aliases", config.Flag, &s.Aliases)
	o.Close()
	if !v.Given() {
		return nil
	}
	return s
}

// Spec implements output.Destination.
func (s Settings) Spec() output.Spec {
	carries := "Sparkplug B on " + namespace + s.Group + "/+/" + s.Node + "/#"
	if s.PrimaryHost != "" {
		carries += ", while host " + s.PrimaryHost + " is online"
	}
	return output.Spec{Name: "sparkplug", To: s.Broker.Describe(), Carries: carries, WhenLost: output.RecordsKept, Follows: new(record.Summary)}
}

// Compared includes the layout, so a change of devices or fields starts the node anew.
func (s Settings) Compared() (output.Destination, *tls.Config) {
	trust := s.Broker.TLS
	s.Broker = s.Broker.WithoutTLS()
	return s, trust
}
