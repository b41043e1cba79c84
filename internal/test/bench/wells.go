//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/sim"
	"rigfloor/internal/test/peertest"
)

const (
	wellInterval = 50 * time.Millisecond
	wellsPerBus  = 5 // half of the line's time
	// defaultLive is the site file's default live_interval.
	defaultLive = 200 * time.Millisecond
)

// motion is a minute of the demo's well in good health, a millisecond a step:
// two registers of load and one of position. It holds whole strokes, so it loops.
type motion [][]uint16

func recordMotion(t *trial) motion {
	const loadSlave, positionSlave = 2, 3
	now := time.Now()
	slaves, err := sim.NewWithFault(t.demoWell(), "normal", 1, func() time.Time { return now })
	t.must(err)
	m := make(motion, time.Minute/time.Millisecond)
	for i := range m {
		m[i] = slices.Concat(slaves.Registers(loadSlave), slaves.Registers(positionSlave))
		now = now.Add(time.Millisecond)
	}
	return m
}

// at puts each well at its own point of the stroke, as in a field.
func (m motion) at(elapsed time.Duration, well int) []uint16 {
	const stagger = 1237 // ms
	return m[(int(elapsed.Milliseconds())+stagger*well)%len(m)]
}

// fieldCost is what a site of many wells took.
type fieldCost struct {
	wells, buses, polls int
	cores, mebibytes    float64
	late, uneven        float64 // percent of polls
}

func (c fieldCost) perWell() float64 { return c.cores / float64(c.wells) }

func measureWells(t *trial) {
	m := recordMotion(t)
	var few, many fieldCost
	t.must(t.part(func(t *trial) { few = runField(t, m, t.wells/10) }))
	t.must(t.part(func(t *trial) { many = runField(t, m, t.wells) }))
	name := fmt.Sprintf("%d wells at 20 Hz", many.wells)
	t.report(atMost(fmt.Sprintf("%s on %d buses: CPU", name, many.buses), "%.2f cores", many.cores, 1,
		fmt.Sprintf("%d wells: %.3f cores", few.wells, few.cores)))
	t.report(atMost(name+": highest resident memory", "%.0f MiB", many.mebibytes, 150,
		fmt.Sprintf("%d wells: %.0f MiB", few.wells, few.mebibytes)))
	t.report(atMost(name+": polls late", "%.3f%%", many.late, 0.1,
		fmt.Sprintf("Of %d polls; the slaves saw %.3f%% come half an interval late", many.polls, many.uneven)))
	t.report(atMost(fmt.Sprintf("CPU a well at %d wells, over that at %d", many.wells, few.wells), "%.2f", many.perWell()/few.perWell(), 1,
		fmt.Sprintf("Each further well takes %.2f MiB", (many.mebibytes-few.mebibytes)/float64(many.wells-few.wells))))
}

// startField serves the wells, and returns their site without its destinations.
func startField(t *trial, m motion, wells int) (lines []*line, site string) {
	const device = "{name: dyno%d, slave: %d, interval: %v, channels: [" +
		"{name: load, address: 0, type: int32, order: CDAB, scale: 0.1, unit: lbf}, " +
		"{name: position, address: 2, type: int16, scale: 0.01, unit: in}]}"
	var buses, assets strings.Builder
	began := time.Now()
	for first := 0; first < wells; first += wellsPerBus {
		l := startLine(t, sim.PacedLine{Baud: fastBaud, Registers: func(slave byte) []uint16 {
			return m.at(time.Since(began), first+int(slave))
		}})
		var devices []string
		for well := first; well < min(first+wellsPerBus, wells); well++ {
			devices = append(devices, fmt.Sprintf(device, well, well-first+1, wellInterval))
			fmt.Fprintf(&assets, "  - {name: w%[1]d, load: dyno%[1]d.load, position: dyno%[1]d.position, design: well-5910.yaml}\n", well)
		}
		buses.WriteString(bus(fmt.Sprint("bus", len(lines)), l, devices...))
		lines = append(lines, l)
	}
	return lines, fmt.Sprintf("site: bench\nbuses:\n%swells:\n%s", &buses, &assets)
}

func runField(t *trial, m motion, wells int) fieldCost {
	s := newSite(t)
	lines, field := startField(t, m, wells)
	strokes := s.broker.Subscribe(t, "rigfloor/bench/+/stroke")
	s.start(field, s.withMQTT(defaultLive), s.withInfluxDB(), s.withHTTP())
	s.daemon.Await("a stroke of every well", func() bool { return countTopics(strokes.All()) == wells })

	stop := t.profile(fmt.Sprint("wells-", wells), s.daemon)
	overruns, from := s.metric("poll_overruns_total"), time.Now()
	var cores []float64
	for range t.rounds {
		before := t.cpuSeconds(s.daemon)
		p := t.hold(t.window)
		cores = append(cores, (t.cpuSeconds(s.daemon)-before)/p.seconds())
	}
	whole := period{from, time.Now()}
	overruns = s.metric("poll_overruns_total") - overruns
	cost := fieldCost{wells: wells, buses: len(lines), cores: median(cores), mebibytes: t.mebibytes(s.daemon, "VmHWM")}
	stop()

	uneven := 0
	for _, l := range lines {
		replies := l.during(whole)
		cost.polls += len(replies)
		uneven += countUneven(replies, wellInterval)
	}
	t.expect("polls in InfluxDB", cost.polls, wells, func() int { return s.stored("device", "load_lbf", whole) })
	// A stroke takes 5 s. Late polls spoil some, so half of them must do.
	if due := wells * int(whole.seconds()/5) / 2; due > 0 {
		t.expect("strokes in InfluxDB", due, 0, func() int { return s.stored("stroke", "peak_torque_inlbf", whole) })
	}
	cost.late, cost.uneven = 100*overruns/float64(cost.polls), 100*float64(uneven)/float64(cost.polls)
	return cost
}

func countTopics(messages []peertest.Message) int {
	topics := map[string]bool{}
	for _, m := range messages {
		topics[m.Topic] = true
	}
	return len(topics)
}

// countUneven counts the polls that came over one and a half intervals after their slave's last.
func countUneven(replies []sim.Reply, interval time.Duration) (n int) {
	last := map[byte]time.Time{}
	for _, r := range replies {
		if before, ok := last[r.Slave]; ok && r.Asked.Sub(before) > interval*3/2 {
			n++
		}
		last[r.Slave] = r.Asked
	}
	return n
}

// measurePacking shows whether names and keys outweigh the readings, as they
// would if a row of the store held few of each well's.
func measurePacking(t *trial) {
	m := recordMotion(t)
	few, many := bytesPerSample(t, m, 20), bytesPerSample(t, m, 200)
	t.report(atMost("Stored bytes a sample at 200 wells, over those at 20", "%.2f", many/few, 1.15, fmt.Sprintf("%.1f and %.1f bytes", many, few)))
}

// bytesPerSample commits a second of each well's device and live values.
func bytesPerSample(t *trial, m motion, wells int) float64 {
	kept := newBareSite(t).openStore()
	defer kept.Close()
	_, err := kept.Follow(toInfluxDB.name, toInfluxDB.from)
	t.must(err)
	t.must(kept.Sync(t.ctx))
	empty, began := kept.Stats().Size, time.Now()
	var second []*record.Record
	for elapsed := time.Duration(0); elapsed < time.Second; elapsed += wellInterval {
		for well := range wells {
			registers, at := m.at(elapsed, well), began.Add(elapsed+rand.N(time.Millisecond))
			load, position := float64(int32(registers[1])<<16|int32(registers[0]))*0.1, float64(int16(registers[2]))*0.01
			fields := []record.Field{{Key: "load_lbf", Number: load}, {Key: "position_in", Number: position}, {Key: "torque_inlbf", Number: float64(float32(load * position))}}
			second = append(second, &record.Record{Kind: record.Device, Name: fmt.Sprint("dyno", well), Time: at, Fields: fields[:2]},
				&record.Record{Kind: record.Well, Name: fmt.Sprint("w", well), Time: at, Fields: fields})
		}
	}
	kept.Append(second...)
	t.must(kept.Sync(t.ctx))
	return float64(kept.Stats().Size-empty) / float64(len(second))
}
