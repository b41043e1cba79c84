package e2e

import (
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

func TestReportsNeedOnlyTheStore(t *testing.T) {
	t.Parallel()
	dir, addr := t.TempDir(), peertest.FreeAddr(t)
	deadInflux := "influxdb: {url: http://" + peertest.FreeAddr(t) + ", org: ops, bucket: rig}\n"
	cells := startYard(t)
	daemon := startDaemon(t, dir, yardSite("yard", deadInflux+"http: {listen: "+addr+"}", "tcp://"+cells.Addr, "busy"))
	cells.Play()
	id := awaitMoreMakeups(t, dir, 2)[0]
	ack := peertest.Start(t, binary, "alarms", "ack", "busy", "under_torque", "--by", "=driller", "--url", "http://"+addr)
	if ack.Wait() != 0 {
		t.Fatal(ack.Stderr())
	}

	for _, c := range []struct {
		query        string
		status       int
		body, policy string
	}{
		{"makeups?format=csv&from=1h", 200, `"'=driller","alarm under torque: acknowledged"`, ""},
		{"makeups?name=busy", 200, `class="curve"`, "style-src 'sha256-"},
		{"makeups?name=idle", 404, "choose from busy", ""},
		{"makeups?from=soon", 400, "write a date", ""},
		{"well", 404, "no well", ""},
	} {
		resp, err := http.Get("http://" + addr + "/api/v1/reports/" + c.query)
		if err != nil {
			t.Fatal(err)
		}
		body, err := io.ReadAll(resp.Body)
		resp.Body.Close()
		if err != nil || resp.StatusCode != c.status || !strings.Contains(string(body), c.body) || !strings.Contains(resp.Header.Get("Content-Security-Policy"), c.policy) {
			t.Errorf("%s: %s, %v, %v: %.2000s", c.query, resp.Status, err, resp.Header, body)
		}
	}

	report := func(want int, args ...string) string {
		t.Helper()
		p := peertest.Start(t, binary, append([]string{"report", "makeups"}, args...)...)
		if code := p.Wait(); code != want {
			t.Errorf("%v: exit %d: %s", args, code, p.Stderr())
		}
		return p.Stdout()
	}
	if out := report(0, "--config", dir+"/site.yaml", "--format", "csv"); !strings.Contains(out, id) {
		t.Errorf("beside the daemon: %s", out)
	}
	daemon.Kill()
	report(0, "--data", dir+"/data", "-o", dir+"/tour.csv")
	report(2, "--data", dir+"/data", "-o", dir+"/tour.csv", "--from", "soon")
	report(2, "--data", dir+"/data", "-o", dir+"/tour.pdf")
	report(2, "--data", dir+"/absent")
	if file, err := os.ReadFile(dir + "/tour.csv"); err != nil || !strings.Contains(string(file), id) {
		t.Errorf("after a kill: %v: %s", err, file)
	}
}
