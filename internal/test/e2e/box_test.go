package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

func TestSecondDaemonIsRefused(t *testing.T) {
	t.Parallel()
	dir, wire := t.TempDir(), peertest.StartSerialPair(t)
	peertest.StartPymodbusRTU(t, wire.Slave,
		peertest.Register{Address: busyPull, Type: "float32", Value: 7}, peertest.Register{Address: stuckPull, Type: "float32"})
	broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	sub := broker.Subscribe(t, "rigfloor/#")
	port := wire.Master + "\n    baud: 115200\n    parity: none"
	startDaemon(t, dir, yardSite("yard", mqttAt(broker.URL), port, "busy"))
	awaitReading := func() {
		seen := len(sub.Messages("rigfloor/yard/cell/live"))
		peertest.Eventually(t, "a reading", func() bool {
			return slices.ContainsFunc(sub.Messages("rigfloor/yard/cell/live")[seen:], func(m peertest.Message) bool {
				return peertest.Decode[live](t, m).Values["busy_lbf"] == 7
			})
		})
	}
	awaitReading()

	for shared, folder := range map[string]string{filepath.Join(dir, "data"): dir, wire.Master: t.TempDir()} {
		second := peertest.Start(t, binary, "run", "--config", peertest.WriteFile(t, folder, "second.yaml", yardSite("second", "", port, "busy")))
		if code, said := second.Wait(), second.Stderr(); code != 1 || !strings.Contains(said, shared) || !strings.Contains(said, "another") {
			t.Errorf("sharing %s: exit %d: %s", shared, code, said)
		}
		awaitReading()
	}
}

func TestDamagedStoreStartsAndRaisesAnAlarm(t *testing.T) {
	t.Parallel()
	dir, cells, broker := t.TempDir(), startYard(t), peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	daemon := startDaemon(t, dir, yardSite("yard", mqttAt(broker.URL), "tcp://"+cells.Addr, "busy"))
	cells.Play()
	before := awaitMoreMakeups(t, dir, 1)
	daemon.Stop()

	file, err := os.OpenFile(filepath.Join(dir, "data", "store.db"), os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if _, err := file.Write(make([]byte, 100)); err != nil { // the header
		t.Fatal(err)
	}
	sub := broker.Subscribe(t, "rigfloor/#")
	daemon.Restart()
	if a := waitAlarm(t, sub, "rigfloor/yard/daemon/alarm/store_damaged", true); a.Action == "" {
		t.Errorf("store_damaged: %+v", a)
	}
	after := awaitMoreMakeups(t, dir, 1)
	if !slices.Contains(after, before[0]) {
		t.Errorf("the readable make-up %s is not among %v", before[0], after)
	}
	awaitIDs(t, sub, "rigfloor/yard/busy/makeup", after[len(after)-1:])
}

func TestAlarmStateOutlastsAKill(t *testing.T) {
	t.Parallel()
	const topic = "rigfloor/yard/stuck/alarm/over_torque"
	dir, cells, broker := t.TempDir(), startYard(t), peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	sub := broker.Subscribe(t, "rigfloor/#")
	daemon := startDaemon(t, dir, yardSite("yard", mqttAt(broker.URL), "tcp://"+cells.Addr, "stuck"))
	waitAlarm(t, sub, topic, true)
	cells.Play() // once the cause is gone, only the store can know of the alarm
	sub.WaitFor("rigfloor/yard/stuck/alarm-event", func(m peertest.Message) bool {
		a := peertest.Decode[alarm](t, m)
		return a.Alarm == "over_torque" && a.State == "returned_unacknowledged"
	})
	events := storedIDs(t, dir, record.Alarm, "stuck")

	daemon.Kill()
	broker.Restart() // it forgets what it retained
	sub = broker.Subscribe(t, "rigfloor/#")
	daemon.Restart()
	if m := sub.Wait(topic, 1)[0]; peertest.Decode[alarm](t, m).State != "returned_unacknowledged" {
		t.Errorf("after the kill: %s", m.Payload)
	}
	if now := storedIDs(t, dir, record.Alarm, "stuck"); len(now) < len(events) || !slices.Equal(now[:len(events)], events) {
		t.Errorf("the events %v became %v", events, now)
	}
}
