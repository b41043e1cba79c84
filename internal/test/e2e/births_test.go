package e2e

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
	"rigfloor/internal/test/schematest"
)

// A field that the first birth lacks would cost every host a rebirth, and have no unit.
func TestTheFirstBirthListsEveryField(t *testing.T) {
	t.Parallel()
	web, broker := peertest.FreeAddr(t), peertest.FreeAddr(t)
	site := strings.Replace(fmt.Sprintf(contractSite, "oilfield", web, "", broker, startSim(t)),
		"commands: true", "sparkplug: {group: north, node: pad, primary_host: scada}", 1)
	startDaemon(t, t.TempDir(), withConfigs(t, site))
	sub := peertest.Subscribe(t, "tcp://"+broker, "spBv1.0/#", peertest.SubscriberOptions{})
	host := peertest.StartSparkplugHost(t, sub)
	sub.Publish("spBv1.0/STATE/scada", []byte(`{"online": true, "timestamp": 1}`), true)

	for device, metric := range map[string]string{"makeup": "Makeup/id", "breakout": "Makeup/id", "w5910": "Stroke/id", "tapper": "Cut/id"} {
		host.WaitMetric(device, metric, known)
	}
	checkRoutes(t, "http://"+web, false) // for its actions
	host.WaitMetric("idle", "Action/action", textIs("connection_switched"))
	host.WaitMetric("idle", "Action/action", textIs("zeroed"))
	host.WaitMetric("w5910", "Action/action", textIs("service_done"))
	if n := len(host.Messages("NBIRTH", "")); n != 1 {
		t.Errorf("%d births: the first did not list every metric", n)
	}

	// A birth also lists the fields that need a well or a fault that no run has.
	schemas := schematest.Read[struct{ Definitions map[string]recordSchema }](t, "records.yaml").Definitions
	for device, live := range map[string]string{"makeup": "TongValues", "w5910": "WellValues", "tapper": "HotTapValues"} {
		for _, metric := range host.Wait("DBIRTH", device, 1).Metrics {
			kind, field, inFolder := strings.Cut(metric.Name, "/")
			if !inFolder {
				kind, field = live, metric.Name
			}
			if kind != "Alarms" && !schemas[kind].names(field) {
				t.Errorf("docs/schemas/records.yaml lacks %s in %s", field, kind)
			}
		}
	}
}

type recordSchema struct{ Properties, PatternProperties map[string]struct{} }

func (s recordSchema) names(field string) bool {
	_, named := s.Properties[field]
	for pattern := range s.PatternProperties {
		named = named || regexp.MustCompile(pattern).MatchString(field)
	}
	return named
}
