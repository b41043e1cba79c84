package e2e

import (
	"slices"
	"strings"
	"syscall"
	"testing"

	"rigfloor/internal/test/peertest"
)

func TestReload(t *testing.T) {
	t.Parallel()
	const over, refused = "rigfloor/yard/stuck/alarm/over_torque", "rigfloor/yard/daemon/alarm/config_refused"
	dir, cells, broker := t.TempDir(), startYard(t), peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	bus := peertest.FreeAddr(t)
	opened, _ := startRelay(t, bus, cells.Addr)
	site := func(tongs ...string) string { return yardSite("yard", mqttAt(broker.URL), "tcp://"+bus, tongs...) }
	sub := broker.Subscribe(t, "rigfloor/#")
	daemon := startDaemon(t, dir, site("stuck"))
	reload := func(text, logged string, times int) {
		peertest.WriteFile(t, dir, "site.yaml", text)
		daemon.Signal(syscall.SIGHUP)
		awaitLogged(daemon, logged, times)
	}
	waitAlarm(t, sub, over, true)
	cells.Play() // once the cause is gone, a forgotten alarm cannot come back
	awaitLogged(daemon, "returned_unacknowledged", 1)

	reload(site("stuck", "busy"), "reloaded", 1)
	sub.Wait("rigfloor/yard/busy/makeup", 1)
	if m := retainedOf(t, broker, "yard")["stuck/alarm/over_torque"]; peertest.Decode[alarm](t, m).State != "returned_unacknowledged" {
		t.Errorf("after a reload: %s", m.Payload)
	}

	reload(strings.Replace(site("busy"), "4 ft", "4", 1), "reload refused", 1)
	waitAlarm(t, sub, refused, true)
	sub.Wait("rigfloor/yard/stuck/live", len(sub.Messages("rigfloor/yard/stuck/live"))+10)
	if !strings.Contains(daemon.Stderr(), "site.yaml:") {
		t.Error("the refusal names no line of the file")
	}

	reload(site("busy"), "reloaded", 2)
	awaitCleared(t, broker)
	peertest.Eventually(t, "config_refused to return", func() bool {
		states := sub.Messages(refused)
		return !peertest.Decode[alarm](t, states[len(states)-1]).Active
	})

	// The spacing of polls depends on the machine's load. That the bus was never
	// reopened, and that no poll failed, does not.
	polls := sub.Messages("rigfloor/yard/cell/live")
	if i := slices.IndexFunc(polls, func(m peertest.Message) bool { return len(peertest.Decode[live](t, m).Bad) > 0 }); i >= 0 {
		t.Errorf("poll %d failed: %s", i, polls[i].Payload)
	}
	if n := opened.Load(); n != 1 {
		t.Errorf("the unchanged bus was opened %d times", n)
	}
}
