//go:build linux

package main

import (
	"fmt"
	"regexp"
	"time"

	"rigfloor/configs"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/well"
	"rigfloor/internal/sim"
	"rigfloor/internal/test/peertest"
)

// demoFields has the one field of each of the demo's devices.
var demoFields = []string{"pull_lbf", "load_lbf", "position_in", "pressure_psi", "flow_lpm"}

// demoRun is the daemon on the demo site, with InfluxDB added if the site has one.
type demoRun struct {
	*site
	line   *line
	daemon *peertest.Process
}

// startDemo puts mqtt, a line of the site file, in place of the demo's.
func startDemo(s *site, mqtt string) demoRun {
	slaves, err := sim.New(*monitor.SettingsOf[well.Settings](s.t.demoSite().Assets)[0].Design, 1, time.Now)
	s.t.must(err)
	d := demoRun{site: s, line: startLine(s.t, sim.PacedLine{Baud: fastBaud, Registers: slaves.Registers})}
	text, err := configs.Files.ReadFile("demo.yaml")
	s.t.must(err)
	for key, replacement := range map[string]string{"mqtt": mqtt, "    port": fmt.Sprintf("    port: %s\n", d.line.port)} {
		old := regexp.MustCompile(`(?m)^` + key + `:.*\n`)
		if !old.Match(text) {
			s.t.Fatalf("demo.yaml has no line for %s", key)
		}
		text = old.ReplaceAllLiteral(text, []byte(replacement))
	}
	d.daemon = s.start(string(text), s.withInfluxDB(), s.withHTTP())
	d.line.awaitPolls(d.daemon)
	return d
}

// check fails unless the period's polls reached InfluxDB.
func (d demoRun) check(p period) {
	d.t.expect("polls in InfluxDB", len(d.line.during(p)), len(demoFields), func() int { return d.storedPolls(p) })
}

func (d demoRun) storedPolls(p period) (n int) {
	for _, field := range demoFields {
		n += d.stored("device", field, p)
	}
	return n
}
