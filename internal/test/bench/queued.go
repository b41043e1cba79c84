//go:build linux

package main

import (
	"fmt"
	"slices"
	"time"

	"rigfloor/internal/record"
)

// measureQueued starts the small site on a full queue with InfluxDB down, then lets it drain.
func measureQueued(t *trial) {
	s := newSite(t)
	s.db.Kill()
	polls := gaugeRecording(min(t.queued, 1000))
	b := s.fill(polls, time.Duration(t.queued)*gaugeInterval, toInfluxDB)
	g := startGaugeRun(s)
	held := watchMemory(t, g.daemon, t.span())
	t.report(atMost(fmt.Sprintf("Anonymous memory with %d records queued", b.records), "%.1f MiB", held.anonymous[len(held.anonymous)-1], smallSiteMiB, held.String()))

	s.db.Restart()
	stop := t.profile("queued", g.daemon)
	var draining residence // sampled, since the kernel keeps no peak of anonymous memory
	s.awaitDrain(func() float64 {
		draining.sample(t, g.daemon)
		return float64(b.records - s.stored("device", gaugeField(0), b.period))
	}, 0)
	stop()
	g.check(held.period)
	t.report(atMost("Highest anonymous memory while they drain", "%.1f MiB", slices.Max(draining.anonymous), smallSiteMiB,
		fmt.Sprintf("Of %d samples; all records reached InfluxDB", len(draining.anonymous))))
}

// gaugeRecording makes the records of so many polls.
func gaugeRecording(polls int) (r recording) {
	r.from = time.Now()
	r.to = r.from
	for range polls {
		poll := &record.Record{Kind: record.Device, Name: "gauges", Time: r.to}
		for gauge := range gauges {
			poll.AddNumber(gaugeField(gauge), float64(gaugeValue(gauge)))
		}
		r.records, r.to = append(r.records, poll), r.to.Add(gaugeInterval)
	}
	return r
}
