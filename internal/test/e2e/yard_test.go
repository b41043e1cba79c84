package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/test/peertest"
)

// The registers of startYard, each a pull in lbf.
const (
	busyPull  = 0 // a loose joint every 1.5 s, without end
	stuckPull = 2 // far too tight, until Play slackens it
)

// startYard starts the load cells that the tests of faults share.
func startYard(t *testing.T) *peertest.Pymodbus {
	const ms = time.Millisecond
	return peertest.StartPymodbusTCP(t,
		peertest.Register{Address: busyPull, Type: "float32", Loop: true, Points: []peertest.Point{
			{}, {At: 50 * ms, Value: 5000}, {At: 600 * ms, Value: 5000}, {At: 650 * ms}, {At: 1500 * ms},
		}},
		peertest.Register{Address: stuckPull, Type: "float32", Points: []peertest.Point{{Value: 9000}, {At: ms}}})
}

// yardSite is a site file with the given settings on top. Its tongs are any of
// "busy" and "stuck". They do not latch, so that an alarm can come and go unattended.
func yardSite(name, settings, port string, tongs ...string) string {
	site := fmt.Sprintf(`site: %s
data_dir: data
%s
buses:
  - name: floor
    port: %s
    timeout: 5s
    devices:
      - name: cell
        slave: 1
        interval: 40ms
        channels:
          - {name: busy, address: %d, type: float32, unit: lbf}
          - {name: stuck, address: %d, type: float32, unit: lbf}
tongs:
`, name, settings, port, busyPull, stuckPull)
	for _, tong := range tongs {
		site += fmt.Sprintf("  - {name: %[1]s, load: cell.%[1]s, arm: 4 ft, settle: 500ms, min_pull: 100ms, max_gap: 450ms,\n"+
			"     connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}, alarms: {over_torque: {latch: false}}}\n", tong)
	}
	return site
}

func mqttAt(url string) string { return fmt.Sprintf("mqtt: {url: %q, live_interval: 0s}\n", url) }

// storedIDs returns the ids of the durable records of a kind and name, oldest first.
func storedIDs(t *testing.T, dir string, kind record.Kind, name string) []string {
	t.Helper()
	s, err := store.OpenReadOnly(dir + "/data")
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	records, err := s.History(t.Context(), store.Query{Kind: kind, Name: name})
	if err != nil {
		t.Fatal(err)
	}
	var ids []string
	for _, r := range records {
		ids = append(ids, r.ID)
	}
	return ids
}

// awaitMoreMakeups waits until the busy tong has stored n more, and returns all.
func awaitMoreMakeups(t *testing.T, dir string, n int) []string {
	t.Helper()
	ids := storedIDs(t, dir, record.Makeup, "busy")
	for want := len(ids) + n; len(ids) < want; {
		had := len(ids)
		peertest.Eventually(t, "a make-up in the store", func() bool {
			ids = storedIDs(t, dir, record.Makeup, "busy")
			return len(ids) > had
		})
	}
	return ids
}

// firstArrivals returns the ids on a topic in order, without the resends.
func firstArrivals(t *testing.T, sub *peertest.Subscriber, topic string) []string {
	var ids []string
	for _, m := range sub.Messages(topic) {
		if id := peertest.Decode[struct{ ID string }](t, m).ID; !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids
}

// awaitIDs waits until each of ids has arrived on topic.
func awaitIDs(t *testing.T, sub *peertest.Subscriber, topic string, ids []string) {
	t.Helper()
	for i, id := range ids {
		peertest.Eventually(t, fmt.Sprintf("record %d of %d on %s", i+1, len(ids), topic), func() bool {
			return slices.Contains(firstArrivals(t, sub, topic), id)
		})
	}
}

func awaitLogged(p *peertest.Process, text string, times int) {
	p.Await(text+" in the log", func() bool { return strings.Count(p.Stderr(), text) >= times })
}

// retainedOf returns what the broker retains of a site, by topic under it.
func retainedOf(t *testing.T, broker *peertest.Mosquitto, site string) map[string]peertest.Message {
	t.Helper()
	prefix := "rigfloor/" + site + "/"
	sub := broker.Subscribe(t, prefix+"#")
	sub.Wait(prefix+"cell/live", 3) // these queue behind what is retained
	retained := map[string]peertest.Message{}
	for _, m := range sub.All() {
		if m.Retained {
			retained[strings.TrimPrefix(m.Topic, prefix)] = m
		}
	}
	return retained
}
