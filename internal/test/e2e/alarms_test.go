package e2e

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"

	"rigfloor/internal/monitor/board"
	"rigfloor/internal/test/peertest"
)

func TestAlarmActionsSurviveKills(t *testing.T) {
	t.Parallel()
	addr, cells := peertest.FreeAddr(t), startYard(t)
	site := yardSite("yard", fmt.Sprintf("http: {listen: %q}\nmax_shelve: 3h", addr), "tcp://"+cells.Addr, "stuck")
	daemon := startDaemon(t, t.TempDir(), strings.Replace(site, ", alarms: {over_torque: {latch: false}}", "", 1))
	run := func(code int, says, line string) string {
		t.Helper()
		p := peertest.Start(t, binary, append([]string{"alarms", "--url", "http://" + addr}, strings.Fields(line)...)...)
		if got := p.Wait(); got != code || !strings.Contains(p.Stdout()+p.Stderr(), says) {
			t.Fatalf("%s: exit %d, want %d and %q: %s%s", line, got, code, says, p.Stdout(), p.Stderr())
		}
		return p.Stdout()
	}
	kill := func() {
		daemon.Restart()
		daemon.Await("a restart", func() bool { return peertest.Listening(addr) })
	}
	awaitLogged(daemon, "over_torque", 1)
	run(0, "To do: Stop pulling", "")
	run(2, "it has no_data, over_torque", "ack stuck overtorque --by day")
	run(2, "to 3h", "shelve stuck over_torque --for 4h --reason test --by day")
	run(2, "reason", "shelve stuck over_torque --for 1h --by day")

	_, seen, _ := strings.Cut(run(0, "(occurrence 1, id ", "list"), ", id ")
	seen, _, _ = strings.Cut(seen, ")")
	kill()
	run(2, "has come again", "ack stuck over_torque --by day --occurrence-id earlier")
	run(0, "now acknowledged", "ack stuck over_torque --by day --occurrence-id "+seen)
	kill()
	run(0, "(acknowledged by day)", "list")
	run(0, "now shelved", "shelve stuck over_torque --for 3h --reason recalibrating --by day")
	kill()
	run(0, "recalibrating", "list")
	run(0, "now out_of_service", "out-of-service stuck over_torque --reason repair --by night")
	kill()
	run(0, "now unacknowledged", "in-service stuck over_torque --by night")
	run(0, "now shelved", "shelve stuck over_torque --for 1s --reason brief --by night")
	peertest.Eventually(t, "the shelving to expire", func() bool { return strings.Contains(run(0, "", "events"), "shelving_expired") })

	var events []board.Alarm
	if err := json.Unmarshal([]byte(run(0, "", "events --json --from 1h")), &events); err != nil {
		t.Fatal(err)
	}
	got := ""
	for _, e := range events {
		if e.Alarm == "over_torque" {
			got += fmt.Sprintf("%s/%s/%s ", e.Event, e.By, e.Reason)
		}
	}
	if got != "raised// acknowledged/day/ shelved/day/recalibrating out_of_service/night/repair in_service/night/ shelved/night/brief shelving_expired// " {
		t.Errorf("journal: %s", got)
	}
	if csv := run(0, `"night","repair"`, "events --name stuck --alarm over_torque --format csv --tz UTC"); strings.Count(csv, "\n") != 8 {
		t.Errorf("as CSV: %s", csv)
	}
	run(0, "No events", "events --alarm over_torque --before "+events[0].ID)
	run(0, `{"name":"stuck","alarm":"over_torque","count":3}`, "stats --json")
}

func TestAlarmCommandsOverMQTT(t *testing.T) {
	t.Parallel()
	cells, broker := startYard(t), peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	client := paho.NewClient(paho.NewClientOptions().AddBroker(broker.URL))
	must := func(token paho.Token) {
		if token.Wait(); token.Error() != nil {
			t.Fatal(token.Error())
		}
	}
	must(client.Connect())
	defer client.Disconnect(0)
	send := func(site string, retained bool, payload string) {
		must(client.Publish("rigfloor/"+site+"/stuck/alarm-command", 1, retained, payload))
	}
	send("on", true, `{"alarm":"over_torque","command":"out-of-service","by":"ghost","reason":"old"}`)
	sub := broker.Subscribe(t, "rigfloor/#")
	for site, setting := range map[string]string{"on": ", commands: true", "off": ""} {
		startDaemon(t, t.TempDir(), yardSite(site, fmt.Sprintf("mqtt: {url: %q%s}", broker.URL, setting), "tcp://"+cells.Addr, "stuck"))
		waitAlarm(t, sub, "rigfloor/"+site+"/stuck/alarm-event", true) // events follow the subscriptions
	}

	const ack = `{"alarm":"over_torque","command":"ack","by":"scada","request":"7"}`
	const stale = `{"alarm":"over_torque","command":"ack","by":"scada","occurrence_id":"earlier"}`
	send("off", false, ack)
	for _, payload := range []string{"ack", `{"alarm":"over_torque","command":"shelve","by":"scada","duration":"1h"}`, stale, ack} {
		send("on", false, payload)
	}
	type answer struct {
		OK                   bool
		Error, Code, Request string
		Result               board.AlarmResult
	}
	answers := sub.Wait("rigfloor/on/stuck/alarm-result", 4)
	for i, says := range []string{"JSON object", "reason", "has come again"} {
		if a := peertest.Decode[answer](t, answers[i]); a.OK || a.Code == "" || !strings.Contains(a.Error, says) {
			t.Errorf("answer %d: %s", i, answers[i].Payload)
		}
	}
	if a := peertest.Decode[answer](t, answers[3]); !a.OK || a.Request != "7" || a.Result.State != "acknowledged" || a.Result.By != "scada" {
		t.Errorf("ack: %s", answers[3].Payload)
	}
	sub.Wait("rigfloor/off/cell/live", len(sub.Messages("rigfloor/off/cell/live"))+3)
	if a := waitAlarm(t, sub, "rigfloor/off/stuck/alarm/over_torque", true); a.State != "unacknowledged" ||
		len(sub.Messages("rigfloor/off/stuck/alarm-result")) > 0 || len(sub.Messages("rigfloor/off/stuck/alarm-event")) > 1 {
		t.Error("a site without commands obeyed one")
	}
}
