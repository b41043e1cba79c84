//go:build linux

package main

import (
	"fmt"
	"strings"
	"time"

	"rigfloor/internal/test/peertest"
)

// master is a program that polls the gauges on a line of its own.
type master struct {
	*peertest.Process
	name     string
	line     *line
	requests int // to a poll
	// cpu is in seconds for 1,000 polls, and wakeUps for one; both by round.
	cpu, wakeUps []float64
}

func (m *master) polls(p period) float64 { return float64(len(m.line.during(p))) / float64(m.requests) }

func (m *master) String() string {
	return fmt.Sprintf("%s %.2f s (%.0f wake-ups a poll)", m.name, median(m.cpu), median(m.wakeUps))
}

// measureCPU runs the three masters at once, so that noise falls on all alike.
func measureCPU(t *trial) {
	g := startGaugeRun(newSite(t))
	ours := &master{Process: g.daemon, name: "rigfloor", line: g.line, requests: 1}
	masters, absent := []*master{ours}, []string{}
	var collectd *master
	var published *peertest.Subscriber
	if err := findCollectd(); err != nil {
		absent = append(absent, err.Error())
	} else {
		published = g.broker.Subscribe(t, fmt.Sprintf("collectd/+/+/gauge-p%d", gauges-1))
		l := startGauges(t)
		collectd = &master{Process: startCollectd(t, l, g.broker), name: "collectd", line: l, requests: gauges}
		masters = append(masters, collectd)
	}
	if program, err := buildLoop(t.TempDir()); err != nil {
		absent = append(absent, err.Error())
	} else {
		l := startGauges(t)
		masters = append(masters, &master{Process: startLoop(t, program, l, 2*gauges, gaugeInterval), name: "libmodbus", line: l, requests: 1})
	}

	t.sleep(t.window / 4) // past the start's own work
	stop, from := t.profile("cpu", g.daemon), time.Now()
	for range t.rounds {
		cpuRound(t, masters)
	}
	whole := period{from, time.Now()}
	stop()
	g.check(whole)

	var figures []string
	for _, m := range masters {
		figures = append(figures, m.String())
	}
	const name = "CPU for ten values every 50 ms, as a share of collectd's"
	beside := "For 1,000 polls: " + strings.Join(append(figures, absent...), "; ")
	if collectd == nil {
		t.report(row{measure: name, result: "not compared", beside: beside})
		return
	}
	t.expect("collectd's values over MQTT", int(collectd.polls(whole)), 1, func() int { return collectdValues(published, whole) })
	var shares []float64
	for i := range ours.cpu {
		shares = append(shares, 100*ours.cpu[i]/collectd.cpu[i])
	}
	t.report(atMost(name, "%.0f%%", median(shares), 50, beside))
}

func cpuRound(t *trial, masters []*master) {
	cpu, wakeUps := make([]float64, len(masters)), make([]float64, len(masters))
	for i, m := range masters {
		cpu[i], wakeUps[i] = t.cpuSeconds(m.Process), t.wakeUps(m.Process)
	}
	p := t.hold(t.window)
	for i, m := range masters {
		polls := m.polls(p)
		if polls == 0 {
			t.Fatalf("%s stopped polling", m.name)
		}
		m.cpu = append(m.cpu, 1000*(t.cpuSeconds(m.Process)-cpu[i])/polls)
		m.wakeUps = append(m.wakeUps, (t.wakeUps(m.Process)-wakeUps[i])/polls)
	}
}
