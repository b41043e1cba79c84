//go:build linux

package main

import (
	"fmt"
	"slices"
	"time"

	"rigfloor/internal/sim"
	"rigfloor/internal/test/peertest"
)

const (
	// Poll n takes one gauge to alarmBase+n, so an alarm's value names the reply that raised it.
	alarmBase = 10_000
	alarmKeys = ", high: {limit: 5000 psi, on_delay: 0s, off_delay: 0s}"
)

func measureAlarm(t *trial) {
	const name = "Reply to alarm at a subscriber, p99"
	t.must(t.part(func(t *trial) {
		s := newSite(t)
		timeAlarms(s, name, "alarm", s.withInfluxDB(), func() bool { return true })
	}))
	demo := recordDemo(t)
	t.must(t.part(func(t *trial) {
		s := newSite(t)
		s.fill(demo, t.backlog/4, toInfluxDB)
		timeAlarms(s, name+", while InfluxDB's backlog drains", "alarm-influxdb", s.withInfluxDB(), func() bool { return s.waiting(toInfluxDB) > caughtUp })
	}))
	t.must(t.part(func(t *trial) {
		s := newSite(t)
		s.fill(demo, 2*t.backlog, toMQTT)
		timeAlarms(s, name+", while MQTT's backlog drains", "alarm-mqtt", "", func() bool { return s.waiting(toMQTT) > caughtUp })
	}))
}

// timeAlarms raises an alarm with every poll, for the length of all the rounds or while lasts is true.
func timeAlarms(s *site, name, profile, influxDB string, lasts func() bool) {
	t, poll := s.t, -1
	l := startLine(t, sim.PacedLine{Baud: fastBaud, Registers: func(byte) []uint16 {
		poll++
		return gaugeRegisters(func(gauge int) float32 {
			if gauge == poll%gauges {
				return float32(alarmBase + poll)
			}
			return gaugeValue(gauge)
		})
	}})
	sub := s.broker.Subscribe(t, gaugeTopic+"alarm/+")
	s.start(gaugeSite(l, alarmKeys), s.withMQTT(defaultLive), influxDB, s.withHTTP())
	s.daemon.Await("the first alarm", func() bool { return len(alarmArrivals(t, sub)) > 0 })

	stop := t.profile(profile, s.daemon)
	first := len(l.all())
	end := first
	for began := time.Now(); time.Since(began) < t.span(); {
		t.sleep(250 * time.Millisecond)
		polls := len(l.all())
		if !lasts() {
			break
		}
		end = polls
	}
	stop()
	if end == first {
		t.report(row{measure: name, result: "not measured", beside: "The backlog was gone before an alarm could be timed; raise -backlog"})
		return
	}

	var delays []float64
	replies := l.all()
	t.expect("alarms over MQTT", end-first, 0, func() int {
		arrivals := alarmArrivals(t, sub)
		delays = delays[:0]
		for n := first; n < end; n++ {
			if arrived, ok := arrivals[n]; ok {
				delays = append(delays, milliseconds(arrived.Sub(replies[n].Ended)))
			}
		}
		return len(delays)
	})
	t.report(atMost(name, "%.1f ms", quantile(delays, 0.99), 10,
		fmt.Sprintf("Median %.1f ms, longest %.1f ms, of %d alarms", median(delays), slices.Max(delays), len(delays))))
}

// alarmArrivals gives the time that each poll's alarm first arrived.
func alarmArrivals(t *trial, sub *peertest.Subscriber) map[int]time.Time {
	arrivals := map[int]time.Time{}
	for _, m := range slices.Backward(sub.All()) {
		alarm := peertest.Decode[struct {
			Active bool
			Value  float64
		}](t, m)
		if alarm.Active && alarm.Value >= alarmBase {
			arrivals[int(alarm.Value+0.5)-alarmBase] = m.Received
		}
	}
	return arrivals
}
