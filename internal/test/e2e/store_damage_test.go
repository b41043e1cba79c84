package e2e

import (
	"bytes"
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/health"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

// askDaemon gets a route, or posts to it if there is a body. It reports whether the answer was 200.
func askDaemon[T any](t *testing.T, url, body string) (reply T, ok bool) {
	t.Helper()
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	req, err := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	req.Header.Set("Content-Type", "application/json")
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	return reply, resp.StatusCode == http.StatusOK && json.NewDecoder(resp.Body).Decode(&reply) == nil
}

// flipAfter flips a bit in the byte that follows the last place of some text in a file.
func flipAfter(t *testing.T, path, text string) {
	t.Helper()
	b, err := os.ReadFile(path)
	at := bytes.LastIndex(b, []byte(text))
	if err != nil || at < 0 {
		t.Fatalf("no %s in %s (%v)", text, path, err)
	}
	b[at+len(text)] ^= 1
	if err := os.WriteFile(path, b, 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestFlippedZeroIsNoticedAndNotUsed(t *testing.T) {
	t.Parallel()
	for file, end := range map[string]func(*peertest.Process){
		"store.db":     func(p *peertest.Process) { p.Stop() },
		"store.db-wal": (*peertest.Process).Kill,
	} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			dir, addr, broker := t.TempDir(), peertest.FreeAddr(t), peertest.StartMosquitto(t, peertest.MosquittoOptions{})
			cells := peertest.StartPymodbusTCP(t,
				peertest.Register{Address: busyPull, Type: "float32", Value: 200}, peertest.Register{Address: stuckPull, Type: "float32"})
			daemon := startDaemon(t, dir, yardSite("yard", mqttAt(broker.URL)+"http: {listen: "+addr+"}", "tcp://"+cells.Addr, "busy"))
			url := "http://" + addr + "/api/v1/tongs/busy"
			peertest.Eventually(t, "a zero", func() bool {
				_, ok := askDaemon[tong.State](t, url+"/zero", `{"by": "driller"}`)
				return ok
			})
			end(daemon)
			flipAfter(t, filepath.Join(dir, "data", file), `"offset":`)
			sub := broker.Subscribe(t, "rigfloor/#")
			daemon.Restart()
			waitAlarm(t, sub, "rigfloor/yard/daemon/alarm/store_damaged", true)
			state, ok := askDaemon[tong.State](t, url, "")
			if !ok || state.ZeroBy != "driller" {
				t.Fatalf("%+v", state)
			}
			near(t, "the zero", *state.ZeroFtLbf, 800, 1e-6)
		})
	}
}

func TestDeletedDataFolderLosesNoRecord(t *testing.T) {
	t.Parallel()
	dir, cells, broker := t.TempDir(), startYard(t), peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	sub := broker.Subscribe(t, "rigfloor/#")
	daemon := startDaemon(t, dir, yardSite("yard", mqttAt(broker.URL), "tcp://"+cells.Addr, "busy"))
	cells.Play()
	awaitMoreMakeups(t, dir, 1)
	if err := peertest.DeleteInUse(filepath.Join(dir, "data")); err != nil {
		t.Fatal(err)
	}
	waitAlarm(t, sub, "rigfloor/yard/daemon/alarm/store_damaged", true)
	const topic = "rigfloor/yard/busy/makeup"
	sub.Wait(topic, len(sub.Messages(topic))+1)
	sent := firstArrivals(t, sub, topic)
	daemon.Stop()
	if stored := storedIDs(t, dir, record.Makeup, "busy"); len(stored) < len(sent) || !slices.Equal(stored[:len(sent)], sent) {
		t.Errorf("sent %v, and stored %v", sent, stored)
	}
}

func TestHealthNamesADeadDeviceAndStays200(t *testing.T) {
	t.Parallel()
	addr, cells := peertest.FreeAddr(t), startYard(t)
	site := strings.Replace(yardSite("yard", "http: {listen: "+addr+"}", "tcp://"+cells.Addr, "busy"), "tongs:",
		"      - {name: gauge, slave: 1, interval: 100ms, channels: [{name: p, address: 5000, type: uint16, unit: psi}]}\ntongs:", 1)
	startDaemon(t, t.TempDir(), site)
	var r health.Report
	peertest.Eventually(t, "a problem", func() (ok bool) {
		r, ok = askDaemon[health.Report](t, "http://"+addr+"/healthz", "")
		return ok && len(r.Problems) > 0
	})
	devices := r.Buses[0].Devices
	if want := []string{"device gauge on bus floor gives no good data: exception"}; r.Status != health.Degraded ||
		!slices.Equal(r.Problems, want) || devices[0].Dead || !devices[1].Dead {
		t.Errorf("%+v", r)
	}
}
