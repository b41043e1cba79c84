package config

import (
	"errors"
	"strings"
	"time"
)

// Sparkplug says how a site appears as a Sparkplug B edge node.
type Sparkplug struct {
	Group, Node string
	PrimaryHost string        // empty if the node waits for none
	Interval    time.Duration // between reports of live values; zero reports every change
	Aliases     bool          // data messages carry numbers in place of names
}

// A host's id is chosen elsewhere, so it may be whatever fits a topic level.
var hostID = Kind[string]{Form: "the host application's id", Parse: func(s string) (string, error) {
	if s == "" || len(s) > 256 || strings.ContainsAny(s, "+#/") {
		return "", errors.New("give the id alone, as it stands after spBv1.0/STATE/: up to 256 bytes, without +, # or /")
	}
	return OneLine(s)
}}

func readSparkplug(v *Value, liveInterval time.Duration) *Sparkplug {
	s := &Sparkplug{Interval: liveInterval, Aliases: true}
	o := v.Object()
	Need(o, "group", NameKind("state"), &s.Group)
	Need(o, "node", NameKind(), &s.Node)
	Get(o, "primary_host", hostID, &s.PrimaryHost)
	Get(o, "interval", Duration, &s.Interval)
	Get(o, "aliases", Flag, &s.Aliases)
	o.Close()
	if !v.Given() {
		return nil
	}
	return s
}
