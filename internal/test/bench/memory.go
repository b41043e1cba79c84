//go:build linux

package main

import (
	"fmt"
	"slices"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

const (
	// smallSiteMiB is anonymous memory. The rest is pages of files, which the kernel can drop.
	smallSiteMiB = 12
	// flatMiB is the growth that counts as none: the collector's own swing.
	flatMiB = 1
)

// residence is a process's resident memory over a period, in MiB.
type residence struct {
	period
	total, anonymous []float64
}

func (r *residence) sample(t *trial, p *peertest.Process) {
	r.total = append(r.total, t.mebibytes(p, "VmRSS"))
	r.anonymous = append(r.anonymous, t.mebibytes(p, "RssAnon"))
}

func (r residence) String() string {
	return fmt.Sprintf("Highest %.1f MiB; resident with file pages, %.1f MiB", slices.Max(r.anonymous), median(r.total))
}

func watchMemory(t *trial, p *peertest.Process, length time.Duration) (r residence) {
	const samples = 20
	r.from = time.Now()
	for range samples {
		t.sleep(length / samples)
		r.sample(t, p)
	}
	r.to = time.Now()
	return r
}

// measureMemory gives the first third of the run to warming up.
func measureMemory(t *trial) {
	g := startGaugeRun(newSite(t))
	first, middle, last := watchMemory(t, g.daemon, t.long/3), watchMemory(t, g.daemon, t.long/3), watchMemory(t, g.daemon, t.long/3)
	g.check(period{first.from, last.to})
	t.report(atMost("Anonymous memory of that site", "%.1f MiB", median(last.anonymous), smallSiteMiB, last.String()))
	t.report(atMost(fmt.Sprintf("Its growth over the last third of %v", t.long), "%.1f MiB",
		median(last.anonymous)-median(middle.anonymous), flatMiB,
		fmt.Sprintf("%.1f, %.1f and %.1f MiB by thirds", median(first.anonymous), median(middle.anonymous), median(last.anonymous))))
}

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
