package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

func TestThePresentGoesAheadOfTheBacklog(t *testing.T) {
	t.Parallel()
	const state, events = "rigfloor/yard/stuck/alarm/over_torque", "rigfloor/yard/stuck/alarm-event"
	dir, cells := t.TempDir(), startYard(t)
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	broker.Kill()
	daemon := startDaemon(t, dir, yardSite("yard", mqttAt(broker.URL), "tcp://"+cells.Addr, "busy", "stuck"))

	// The alarm comes and goes during the outage, so the backlog says "active".
	awaitLogged(daemon, "over_torque", 1)
	cells.Play()
	awaitLogged(daemon, "returned_unacknowledged", 1)
	makeups := awaitMoreMakeups(t, dir, 2)

	daemon.Pause() // so that the subscriber is there first
	broker.Restart()
	sub := broker.Subscribe(t, "rigfloor/#")
	daemon.Resume()
	awaitIDs(t, sub, "rigfloor/yard/busy/makeup", makeups)
	awaitIDs(t, sub, events, storedIDs(t, dir, record.Alarm, "stuck"))
	waitAlarm(t, sub, events, true)
	waitAlarm(t, sub, state, false)

	all := sub.All()
	first := func(leaves ...string) int {
		return slices.IndexFunc(all, func(m peertest.Message) bool {
			return slices.ContainsFunc(leaves, func(leaf string) bool { return strings.HasSuffix(m.Topic, leaf) })
		})
	}
	for _, topic := range []string{state, "cell/live", "busy/live"} {
		if at, backlog := first(topic), first("/makeup", "/alarm-event"); at < 0 || at > backlog {
			t.Errorf("%s was message %d, and the backlog began at %d", topic, at, backlog)
		}
	}
	for _, m := range append(sub.Messages(state), retainedOf(t, broker, "yard")["stuck/alarm/over_torque"]) {
		if a := peertest.Decode[alarm](t, m); a.Active || a.State != "returned_unacknowledged" {
			t.Errorf("the past was published as the present: %s", m.Payload)
		}
	}
}

// awaitCleared waits until the broker retains no alarm of the stuck tong, and
// checks that the busy tong has kept its own.
func awaitCleared(t *testing.T, broker *peertest.Mosquitto) {
	t.Helper()
	var retained map[string]peertest.Message
	peertest.Eventually(t, "the removed tong's alarms to be cleared", func() bool {
		retained = retainedOf(t, broker, "yard")
		for topic := range retained {
			if strings.HasPrefix(topic, "stuck/") {
				return false
			}
		}
		return true
	})
	if _, ok := retained["busy/alarm/over_torque"]; !ok {
		t.Error("the alarms of a tong that stayed were cleared too")
	}
}

func TestAlarmsOfATongRemovedWhileStoppedAreCleared(t *testing.T) {
	t.Parallel()
	cells, broker := startYard(t), peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	dir := t.TempDir()
	// A replaced box has no memory of the tong, and must learn of it from the broker.
	for _, next := range []string{dir, t.TempDir()} {
		sub := broker.Subscribe(t, "rigfloor/#")
		daemon := startDaemon(t, dir, yardSite("yard", mqttAt(broker.URL), "tcp://"+cells.Addr, "busy", "stuck"))
		waitAlarm(t, sub, "rigfloor/yard/stuck/alarm/over_torque", true)
		daemon.Stop()
		daemon = startDaemon(t, next, yardSite("yard", mqttAt(broker.URL), "tcp://"+cells.Addr, "busy"))
		awaitCleared(t, broker)
		daemon.Stop()
	}
}

func TestOneDestinationDownDoesNotStopTheOther(t *testing.T) {
	t.Parallel()
	const topic = "rigfloor/yard/busy/makeup"
	dir, cells := t.TempDir(), startYard(t)
	broker, db := peertest.StartMosquitto(t, peertest.MosquittoOptions{}), peertest.StartInfluxDB(t, peertest.InfluxDBOptions{})
	sub := broker.Subscribe(t, topic)
	settings := mqttAt(broker.URL) + fmt.Sprintf("influxdb: {url: %q, bucket: rig}", db.URL)
	startDaemon(t, dir, yardSite("yard", settings, "tcp://"+cells.Addr, "busy"))
	cells.Play()

	db.Pause() // a hang is harder than a refusal
	awaitIDs(t, sub, topic, awaitMoreMakeups(t, dir, 2))
	db.Resume()

	broker.Pause()
	ids := awaitMoreMakeups(t, dir, 2)
	for _, id := range ids {
		db.WaitRows(t, fmt.Sprintf(`SELECT * FROM makeup WHERE id = '%s'`, id), 1)
	}
	broker.Resume()
	awaitIDs(t, sub, topic, ids)
}
