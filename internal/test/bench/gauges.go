//go:build linux

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"time"

	"rigfloor/internal/sim"
	"rigfloor/internal/test/peertest"
)

// The small site is one device with ten float32 gauges.
const (
	gauges        = 10
	gaugeInterval = 50 * time.Millisecond
	gaugeTopic    = "rigfloor/bench/gauges/"
)

// gaugeValue is steady, with noise in every bit that a store might pack away.
func gaugeValue(gauge int) float32 { return float32(100*(gauge+1)) + rand.Float32() }

func gaugeField(gauge int) string { return fmt.Sprintf("p%d_psi", gauge) }

func gaugeRegisters(value func(gauge int) float32) (registers []uint16) {
	for gauge := range gauges {
		bits := math.Float32bits(value(gauge))
		registers = append(registers, uint16(bits>>16), uint16(bits))
	}
	return registers
}

func startGauges(t *trial) *line {
	return startLine(t, sim.PacedLine{Baud: fastBaud, Registers: func(byte) []uint16 { return gaugeRegisters(gaugeValue) }})
}

// gaugeSite returns the site without its destinations. Each channel also gets the keys in more.
func gaugeSite(l *line, more string) string {
	var channels []string
	for gauge := range gauges {
		channels = append(channels, fmt.Sprintf("{name: p%d, address: %d, type: float32, unit: psi%s}", gauge, 2*gauge, more))
	}
	return "site: bench\nbuses:\n" + bus("pad", l,
		fmt.Sprintf("{name: gauges, slave: 1, interval: %v, channels: [%s]}", gaugeInterval, strings.Join(channels, ", ")))
}

// bus returns an item of buses. Its timeout allows for slaves that share the processor.
func bus(name string, l *line, devices ...string) string {
	return fmt.Sprintf("  - name: %s\n    port: %s\n    baud: %d\n    timeout: 2s\n    devices:\n      - %s\n",
		name, l.port, l.Baud, strings.Join(devices, "\n      - "))
}

// gaugeRun is the daemon on the small site, sending every sample to both destinations.
type gaugeRun struct {
	*site
	live *peertest.Subscriber
}

func startGaugeRun(s *site) gaugeRun {
	s.line = startGauges(s.t)
	g := gaugeRun{s, s.broker.Subscribe(s.t, gaugeTopic+"live")}
	s.start(gaugeSite(g.line, ""), s.withMQTT(0), s.withInfluxDB())
	g.daemon.Await("a live message", func() bool { return len(g.live.All()) > 0 })
	return g
}

// check fails unless the period's polls reached both destinations with the values served.
func (g gaugeRun) check(p period) {
	const last = gauges - 1
	served := len(g.line.during(p))
	g.t.expect("polls in InfluxDB", served, 1, func() int { return g.stored("device", gaugeField(last), p) })
	g.t.expect("polls over MQTT", served, 1, func() (n int) {
		for _, m := range g.live.All() {
			live := peertest.Decode[struct {
				Time   time.Time
				Values map[string]float64
			}](g.t, m)
			if p.has(live.Time) && len(live.Values) == gauges && isGaugeValue(last, live.Values[gaugeField(last)]) {
				n++
			}
		}
		return n
	})
}

func isGaugeValue(gauge int, v float64) bool { return math.Abs(v-float64(100*(gauge+1))-0.5) <= 0.5 }
