//go:build linux

package main

import (
	"fmt"
	"regexp"
	"time"

	"rigfloor/configs"
	"rigfloor/engine/rodpump"
	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/well"
	"rigfloor/internal/sim"
)

// demoFields has the one field of each of the demo's devices.
var demoFields = []string{"pull_lbf", "load_lbf", "position_in", "pressure_psi", "flow_lpm"}

// demoWell is the design of the demo's well.
func (t *trial) demoWell() rodpump.Well {
	site, err := daemon.LoadFS(configs.Files, "demo.yaml")
	t.must(err)
	return *monitor.SettingsOf[well.Settings](site.Assets)[0].Design
}

// startDemo runs the demo site, with InfluxDB if s has one, and mqtt in place of the demo's line for it.
func (s *site) startDemo(mqtt string) {
	slaves, err := sim.New(s.t.demoWell(), 1, time.Now)
	s.t.must(err)
	s.line = startLine(s.t, sim.PacedLine{Baud: fastBaud, Registers: slaves.Registers})
	text, err := configs.Files.ReadFile("demo.yaml")
	s.t.must(err)
	for key, replacement := range map[string]string{"mqtt": mqtt, "    port": fmt.Sprintf("    port: %s\n", s.line.port)} {
		old := regexp.MustCompile(`(?m)^` + key + `:.*\n`)
		if !old.Match(text) {
			s.t.Fatalf("demo.yaml has no line for %s", key)
		}
		text = old.ReplaceAllLiteral(text, []byte(replacement))
	}
	s.start(string(text), s.withInfluxDB(), s.withHTTP())
	s.line.awaitPolls(s.daemon)
}

func (s *site) storedDemoPolls(p period) (n int) {
	for _, field := range demoFields {
		n += s.stored("device", field, p)
	}
	return n
}
