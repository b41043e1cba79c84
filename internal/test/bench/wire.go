//go:build linux

package main

import (
	"fmt"
	"time"

	"rigfloor/internal/sim"
)

// wireCase is one device polled as fast as its line allows.
type wireCase struct {
	baud, registers int
	target          float64 // percent of the wire's limit
}

var wireCases = []wireCase{
	{9600, 2, 95}, {9600, 125, 95},
	{19200, 2, 95}, {19200, 125, 95},
	{115200, 2, 90}, {115200, 125, 95},
}

// pace is how fast a master polled, in percent of the wire's limit.
type pace struct{ median, mean float64 }

func measureWire(t *trial) {
	loop, noLoop := buildLoop(t.TempDir())
	for _, c := range wireCases {
		var ours, theirs pace
		t.must(t.part(func(t *trial) { ours = c.runDaemon(t) }))
		beside := fmt.Sprintf("Mean %.1f%%; ", ours.mean)
		if noLoop != nil {
			beside += noLoop.Error()
		} else {
			t.must(t.part(func(t *trial) {
				l := c.startLine(t)
				startLoop(t, loop, l, c.registers, 0)
				theirs, _ = c.watch(t, l)
			}))
			beside += fmt.Sprintf("libmodbus %.1f%% (mean %.1f%%); rigfloor ÷ libmodbus %.3f", theirs.median, theirs.mean, ours.median/theirs.median)
		}
		t.report(atLeast(fmt.Sprintf("Share of the wire: %d baud, %d registers", c.baud, c.registers), "%.1f%%", ours.median, c.target, beside))
	}
}

func (c wireCase) startLine(t *trial) *line {
	registers := make([]uint16, c.registers)
	return startLine(t, sim.PacedLine{Baud: c.baud, Exact: true, Registers: func(byte) []uint16 {
		for i := range registers {
			registers[i]++
		}
		return registers
	}})
}

// runDaemon has a channel for every register, so that all are decoded, stored and sent.
func (c wireCase) runDaemon(t *trial) pace {
	s, l := newSite(t), c.startLine(t)
	channels := ""
	for i := range c.registers {
		channels += fmt.Sprintf("{name: r%[1]d, address: %[1]d, type: uint16}, ", i)
	}
	device := fmt.Sprintf("{name: block, slave: 1, interval: 0s, channels: [%s]}", channels)
	s.start("site: bench\nbuses:\n", bus("pad", l, device), s.withMQTT(defaultLive), s.withInfluxDB())
	l.awaitPolls(s.daemon)
	stop := t.profile(fmt.Sprintf("wire-%d-%d", c.baud, c.registers), s.daemon)
	result, p := c.watch(t, l)
	stop()
	t.expect("polls in InfluxDB", len(l.during(p)), 1, func() int { return s.stored("device", fmt.Sprint("r", c.registers-1), p) })
	return result
}

// watch times the polls at the slave, and fails a master that gains by cutting the gap short.
func (c wireCase) watch(t *trial, l *line) (pace, period) {
	least := l.Transaction(c.registers)
	p := t.hold(max(t.window/2, 4*least))
	replies := l.during(p)
	if len(replies) < 2 {
		t.Fatalf("%d polls in %v", len(replies), p.to.Sub(p.from).Round(time.Millisecond))
	}
	var periods []float64
	for i, r := range replies[1:] {
		if r.Registers != c.registers {
			t.Fatalf("a request asked for %d registers of %d", r.Registers, c.registers)
		}
		if gap := r.Asked.Sub(replies[i].Ended); gap < l.Gap() {
			t.Fatalf("a request came %v after the last reply, and the gap is %v", gap, l.Gap())
		}
		periods = append(periods, r.Ended.Sub(replies[i].Ended).Seconds())
	}
	mean := replies[len(replies)-1].Ended.Sub(replies[0].Ended).Seconds() / float64(len(periods))
	return pace{100 * least.Seconds() / median(periods), 100 * least.Seconds() / mean}, p
}
