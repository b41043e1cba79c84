//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"time"

	"rigfloor/internal/record"
)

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
