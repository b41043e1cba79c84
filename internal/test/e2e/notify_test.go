package e2e

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/goburrow/modbus"

	"rigfloor/internal/test/peertest"
)

type hookNotice struct{ Notice, ID, Site, Name, Alarm string }

// hookServer takes webhooks, and keeps those of tests and of the stuck tong.
type hookServer struct {
	mu  sync.Mutex
	got []hookNotice
}

func startHook(t *testing.T, addr string) *hookServer {
	h := &hookServer{}
	l, err := net.Listen("tcp", addr)
	if err != nil {
		t.Fatal(err)
	}
	server := &http.Server{Handler: http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var n hookNotice
		if json.NewDecoder(r.Body).Decode(&n) == nil && (n.Alarm == "over_torque" || n.Alarm == "test") {
			h.mu.Lock()
			defer h.mu.Unlock()
			h.got = append(h.got, n)
		}
	})}
	go func() { _ = server.Serve(l) }() // it ends with Close
	t.Cleanup(func() { server.Close() })
	return h
}

func (h *hookServer) await(t *testing.T, notice string) (found hookNotice) {
	t.Helper()
	peertest.Eventually(t, "a webhook: "+notice, func() bool {
		h.mu.Lock()
		defer h.mu.Unlock()
		i := slices.IndexFunc(h.got, func(n hookNotice) bool { return n.Notice == notice })
		if i >= 0 {
			found = h.got[i]
		}
		return i >= 0
	})
	return found
}

func acknowledgeOverTorque(t *testing.T, api string) {
	t.Helper()
	r, err := http.Post("http://"+api+"/api/v1/alarms/stuck/over_torque/ack", "application/json", strings.NewReader(`{"by": "driller"}`))
	if err != nil {
		t.Fatal(err)
	}
	if r.Body.Close(); r.StatusCode/100 != 2 {
		t.Fatal(r.Status)
	}
}

func TestMailAndWebhooksArriveAcrossARestart(t *testing.T) {
	t.Parallel()
	dir, cells, certs := t.TempDir(), startYard(t), peertest.NewCerts(t)
	api, up, late, boss, mail := peertest.FreeAddr(t), peertest.FreeAddr(t), peertest.FreeAddr(t), peertest.FreeAddr(t), peertest.FreeAddr(t)
	working := startHook(t, up)
	daemon := startDaemon(t, dir, yardSite("yard", fmt.Sprintf(`http: {listen: %s}
notify:
  - {name: late, webhook: http://%s/s3cret}
  - {name: control-room, webhook: http://%s/alarms}
  - {name: boss, webhook: http://%s/, escalate_after: 2s}
  - {name: mail, email: ops@example.com, from: rig@example.com, smtp: smtp://%s, tls: {ca_file: %q}, username: %s, password: %s}
`, api, late, up, boss, mail, certs.CAFile, peertest.SMTPUser, peertest.SMTPPassword), "tcp://"+cells.Addr, "stuck"))
	first := working.await(t, "raised") // while all the others are dead
	if first.ID == "" || first.Site != "yard" || first.Name != "stuck" {
		t.Errorf("%+v", first)
	}
	awaitLogged(daemon, "cannot deliver", 2)
	trial := peertest.Start(t, binary, "notify", "test", "--config", dir+"/site.yaml")
	if code := trial.Wait(); code != 1 || !strings.Contains(trial.Stdout(), "HTTP 200") || strings.Count(trial.Stdout(), "FAILED") != 3 {
		t.Errorf("exit %d: %s", code, trial.Stdout())
	}
	working.await(t, "test")
	daemon.Kill()

	revived, escalations, mailbox := startHook(t, late), startHook(t, boss), peertest.StartSMTP(t, mail, certs, false)
	daemon.Restart()
	awaitMail := func(subject string) {
		peertest.Eventually(t, "a mail: "+subject, func() bool {
			return slices.ContainsFunc(mailbox.Mails(), func(m peertest.Mail) bool { return m.Subject == subject })
		})
	}
	if a, b := revived.await(t, "raised"), escalations.await(t, "escalated"); a.ID != first.ID || b.Name != "stuck" {
		t.Errorf("%+v, %+v; want the id %s", a, b, first.ID)
	}
	awaitMail("[HIGH] yard: stuck over_torque")

	cells.Play()
	daemon.Await("HTTP", func() bool { return peertest.Listening(api) })
	acknowledgeOverTorque(t, api)
	working.await(t, "cleared") // it was told before the kill
	escalations.await(t, "cleared")
	awaitMail("[CLEARED] yard: stuck over_torque")
	if said := daemon.Stderr() + trial.Stdout(); strings.Contains(said, "s3cret") || strings.Contains(said, peertest.SMTPPassword) {
		t.Errorf("a secret is in %s", said)
	}
}

func TestHornAndLightFollowTheAlarm(t *testing.T) {
	t.Parallel()
	const horn, light = 1, 2 // as bits of the two coils
	api := peertest.FreeAddr(t)
	slaves := peertest.StartPymodbusRTUOverTCP(t,
		peertest.Register{Address: busyPull, Type: "float32"}, peertest.Register{Address: stuckPull, Type: "float32", Value: 9000},
		peertest.Register{Slave: 9, Table: "coil", Address: 0}, peertest.Register{Slave: 9, Table: "coil", Address: 1})
	daemon := startDaemon(t, t.TempDir(), yardSite("yard", "http: {listen: "+api+`}
horns:
  - {name: horn, bus: floor, slave: 9, coil: 0, assets: stuck, priority: high}
  - {name: light, bus: floor, slave: 9, coil: 1, assets: stuck, priority: high, while: active}
`, "rtu+tcp://"+slaves.Addr, "stuck"))
	packager := modbus.NewRTUClientHandler("")
	packager.SlaveId = 9
	relay := modbus.NewClient2(packager, gateway(slaves.Addr))
	await := func(what string, want byte) {
		t.Helper()
		peertest.Eventually(t, what, func() bool {
			coils, err := relay.ReadCoils(0, 2)
			return err == nil && coils[0] == want
		})
	}
	await("both to come on", horn|light)
	slaves.Restart()
	await("both to heal after the relay's reboot", horn|light)
	peertest.Eventually(t, "the acknowledgement to silence the horn alone", func() bool {
		coils, err := relay.ReadCoils(0, 2)
		if err == nil && coils[0]&horn != 0 {
			acknowledgeOverTorque(t, api)
		}
		return err == nil && coils[0] == light
	})
	if code := daemon.Stop(); code != 0 {
		t.Errorf("exit %d", code)
	}
	await("the stop to put the light out", 0)
}

// gateway carries one RTU request a connection.
type gateway string

func (g gateway) Send(request []byte) ([]byte, error) {
	conn, err := net.Dial("tcp", string(g))
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	if err := conn.SetDeadline(time.Now().Add(2 * time.Second)); err != nil {
		return nil, err
	}
	if _, err := conn.Write(request); err != nil {
		return nil, err
	}
	reply := make([]byte, 256)
	n, err := conn.Read(reply)
	return reply[:n], err
}
