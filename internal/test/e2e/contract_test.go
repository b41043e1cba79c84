package e2e

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

// contractSite has every kind of asset. The hot tap reads the tong's pulls, which
// come sooner than the simulator's cut. The idle tong is always slack, the dyno
// always in alarm, and the ghost never answers.
const contractSite = `site: pad
units: %s
http: {listen: %q%s}
mqtt: {listen: %q, commands: true}
buses:
  - name: floor
    port: tcp://%s
    timeout: 5s
    devices:
      - name: cell
        slave: 1
        interval: 40ms
        channels:
          - {name: pull, address: 0, type: float32, unit: lbf}
          - {name: slack, address: 0, type: float32, unit: lbf, scale: 0.000001}
          - {name: pressure, address: 0, type: float32, unit: psi, scale: 0.006}
          - {name: flow, address: 0, type: float32, unit: L/min, scale: 0.000001, offset: 40}
      - {name: dyno, slave: 2, interval: 50ms, channels: [{name: load, address: 0, type: int32, order: CDAB, scale: 0.1, unit: lbf, high: 1 lbf}]}
      - {name: beam, slave: 3, interval: 50ms, channels: [{name: position, address: 0, type: int16, scale: 0.01, unit: in}]}
      - {name: ghost, slave: 99, channels: [{name: count, address: 0, type: int16}]}
tongs:
  - {name: makeup, load: cell.pull, arm: 4 ft, settle: 1s, max_gap: 900ms, connection: &pipe {type: NC50, od: 6-5/8 in, id: 3-1/4 in}}
  - {name: breakout, role: breakout, load: cell.pull, arm: 4 ft, settle: 1s, max_gap: 900ms, pull_threshold: 5000 ft*lbf}
  - {name: idle, load: cell.slack, arm: 4 ft, max_gap: 2s, connection: *pipe}
wells: [{name: w5910, load: dyno.load, position: beam.position, design: CONFIGS/well-pitman.yaml}]
hottaps: [{name: tapper, pressure: cell.pressure, flow: cell.flow, settle: 1s, design: CONFIGS/hottap-tbl-0664.yaml}]
`

const contractUser, contractPassword = "driller", "a long password"

// The two sites share one wait for a stroke. The metric one also has a login.
func TestPayloadsFitTheDocuments(t *testing.T) {
	t.Parallel()
	hasher := exec.CommandContext(t.Context(), binary, "hash-password")
	hasher.Stdin = strings.NewReader(contractPassword)
	hash, err := hasher.Output()
	if err != nil {
		t.Fatal(err)
	}
	users := fmt.Sprintf(", users: [{name: %s, role: operator, password_hash: '%s'}]", contractUser, strings.TrimSpace(string(hash)))

	type site struct {
		units, users, http, broker string
		sub                        *peertest.Subscriber
	}
	slaves, sites := startSim(t), []*site{{units: "oilfield"}, {units: "metric", users: users}}
	for _, s := range sites {
		s.http, s.broker = peertest.FreeAddr(t), peertest.FreeAddr(t)
		startDaemon(t, t.TempDir(), withConfigs(t, fmt.Sprintf(contractSite, s.units, s.http, s.users, s.broker, slaves)))
		s.sub = peertest.Subscribe(t, "tcp://"+s.broker, "#", peertest.SubscriberOptions{})
	}
	for _, s := range sites {
		for _, topic := range []string{"makeup/makeup", "breakout/makeup", "w5910/card", "tapper/cut", "daemon/live"} {
			s.sub.Wait("rigfloor/pad/"+topic, 1)
		}
		t.Run(s.units+"/http", func(t *testing.T) { checkRoutes(t, "http://"+s.http, s.users != "") })
		t.Run(s.units+"/mqtt", func(t *testing.T) { checkTopics(t, "tcp://"+s.broker, s.sub) })
	}
}
