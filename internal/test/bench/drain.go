//go:build linux

package main

import (
	"fmt"
	"time"

	"rigfloor/internal/record"
)

// caughtUp is a backlog that is only the last seconds of live polling.
const caughtUp = 500

// measureDrain times both destinations from the daemon's start, while it polls.
func measureDrain(t *trial) {
	demo, s := recordDemo(t), newSite(t)
	b := s.fill(demo, t.backlog, toInfluxDB, toMQTT)
	t.Logf("%d records queued", b.records)
	strokes := s.broker.Subscribe(t, "rigfloor/demo/+/stroke")
	began := time.Now()
	d := startDemo(s, s.withMQTT(defaultLive))
	stop := t.profile("drain", d.daemon)
	s.awaitDrain(func() float64 { return s.waiting(toInfluxDB) + s.waiting(toMQTT) }, caughtUp)
	took := time.Since(began)
	ours, theirs, highest := t.cpuSeconds(d.daemon), t.cpuSeconds(s.db.Process), t.mebibytes(d.daemon, "VmHWM")
	stop()

	t.expect("polls in InfluxDB", b.kinds[record.Device], 0, func() int { return d.storedPolls(b.period) })
	t.expect("strokes in InfluxDB", b.kinds[record.Stroke], 0, func() int { return s.stored("stroke", "spm", b.period) })
	t.expect("cards in InfluxDB", b.kinds[record.Card], 0, func() int { return s.stored("card", "point_count", b.period) })
	t.expect("strokes over MQTT", b.kinds[record.Stroke], 0, func() int { return len(strokes.All()) })

	beside := fmt.Sprintf("%d records in %.0f s; CPU: rigfloor %.0f s, InfluxDB %.0f s; highest resident memory %.0f MiB",
		b.records, took.Seconds(), ours, theirs, highest)
	if t.backlog != day {
		beside = fmt.Sprintf("Scaled from %v. %s", t.backlog, beside)
	}
	t.report(atMost("Draining a day's backlog of the demo site", "%.1f min", took.Minutes()*day.Seconds()/t.backlog.Seconds(), 10, beside))
}
