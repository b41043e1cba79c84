package acquisition

import (
	"maps"
	"slices"
	"sync"
	"time"
)

// Stats are a bus's counters since its poller was made.
type Stats struct {
	LinkUp bool
	// Load is the share of the last second or so that was spent in transactions.
	Load float64
	// Progress is when the poller was last seen working. It advances at least
	// once a second or once a transaction, whatever the slaves and the link do.
	Progress time.Time
	// Devices are in the order of the bus's devices.
	Devices []DeviceStats
}

// DeviceStats are one device's counters.
type DeviceStats struct {
	Name  string
	Polls uint64
	// Errors counts polls with at least one bad sample of each quality, and reads
	// of the Buffer that were thrown away.
	Errors map[Quality]uint64
	// Overruns counts polls that began a whole interval late.
	Overruns uint64
	// LastGood is the time of the last poll with a good sample, or else of the poller's making.
	LastGood time.Time
	// Fault is why the last poll had no good sample. It is Good if it had one, or there was no poll yet.
	Fault Quality
}

// meter keeps the counters. Only the poller's goroutine writes.
type meter struct {
	busy  time.Duration // in transactions, since the time below
	since time.Time

	mu  sync.Mutex
	bus Stats
}

func newMeter(devices []Device) *meter {
	m := &meter{}
	for _, d := range devices {
		m.bus.Devices = append(m.bus.Devices, DeviceStats{Name: d.Name, Errors: map[Quality]uint64{}, LastGood: time.Now()})
	}
	return m
}

func (m *meter) tick(now time.Time) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.bus.Progress = now
	if elapsed := now.Sub(m.since); elapsed >= time.Second {
		m.bus.Load = float64(m.busy) / float64(elapsed)
		m.busy, m.since = 0, now
	}
}

func (m *meter) setLink(up bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.bus.LinkUp = up
}

func (m *meter) overrun(device int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.bus.Devices[device].Overruns++
}

func (m *meter) discard(device int, q Quality) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.bus.Devices[device].Errors[q]++
}

func (m *meter) poll(device int, samples []Sample) {
	m.mu.Lock()
	defer m.mu.Unlock()
	d := &m.bus.Devices[device]
	d.Polls++
	seen := [len(qualityNames)]bool{Good: true}
	d.Fault = Good
	if i := slices.IndexFunc(samples, func(s Sample) bool { return s.Quality == Good }); i >= 0 {
		d.LastGood = samples[i].Time
	} else if len(samples) > 0 {
		d.Fault = samples[0].Quality
	}
	for _, s := range samples {
		if !seen[s.Quality] {
			seen[s.Quality] = true
			d.Errors[s.Quality]++
		}
	}
}

func (m *meter) snapshot() Stats {
	m.mu.Lock()
	defer m.mu.Unlock()
	stats := m.bus
	stats.Devices = slices.Clone(stats.Devices)
	for i, d := range stats.Devices {
		stats.Devices[i].Errors = maps.Clone(d.Errors)
	}
	return stats
}
