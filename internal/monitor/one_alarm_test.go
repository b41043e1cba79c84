package monitor_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"rigfloor/acquisition"
	"rigfloor/internal/record"
)

// The signal sits on its limit for an hour, and must make one event in all.
func TestNoiseOnALimitGivesOneAlarm(t *testing.T) {
	for _, interval := range []time.Duration{100 * time.Millisecond, time.Second, 5 * time.Second} {
		t.Run("channel every "+interval.String(), func(t *testing.T) {
			r, noise := newRig(t, fmt.Sprintf(`site: s
buses:
  - name: b
    port: tcp://127.0.0.1:502
    devices: [{name: line, slave: 1, interval: %v, channels: [{name: p, address: 0, type: float32, unit: psi, high: 400 psi}]}]
`, interval)), rand.New(rand.NewPCG(1, 2))
			for range time.Hour / interval {
				r.Poll("line", 400*(1+0.03*noise.NormFloat64()))
				r.Wait(interval)
			}
			r.WantOneInAnHour("line/p_high")
		})
	}
}

// With the cable cut, each slave in turn takes its whole timeout to fail.
func TestACutCableGivesOneAlarm(t *testing.T) {
	for _, timeout := range []time.Duration{100 * time.Millisecond, 500 * time.Millisecond, 2 * time.Second} {
		site := fmt.Sprintf("site: s\nbuses:\n  - name: b\n    port: /dev/ttyUSB0\n    baud: 115200\n    timeout: %v\n    devices:\n", timeout)
		const slaves = 6
		for i := range slaves {
			site += fmt.Sprintf("      - {name: d%d, slave: %d, interval: 100ms, channels: [{name: n, address: 0, type: int16}]}\n", i, i+1)
		}
		r := newRig(t, site)
		rounds := func(n int, each time.Duration, q acquisition.Quality) {
			for i := range n * slaves {
				r.Wait(each)
				r.Monitor.Read(acquisition.Reading{Device: fmt.Sprint("d", i%slaves), Time: r.Now, Samples: []acquisition.Sample{{Time: r.Now, Quality: q}}})
			}
		}
		rounds(10, 15*time.Millisecond, acquisition.Good)
		rounds(20, timeout, acquisition.Timeout)
		for range min(10*timeout, 5*time.Second) / (100 * time.Millisecond) { // the others await their next try
			r.Wait(100 * time.Millisecond)
			r.Poll("d0", 0)
		}
		rounds(100, 15*time.Millisecond, acquisition.Good)
		r.WantRaised("bus:b/no_data")
	}
}

func TestOverTorqueLatchesAndEachOneIsJournalled(t *testing.T) {
	r := newRig(t, twoDevices)
	both(r, 1, 0, 50)
	for _, pull := range []float64{45, 50} {
		both(r, 1, pull, 50)
		both(r, 5, 0, 50)
	}
	if got := r.Events(); got != "tong/over_torque:unacknowledged tong/over_torque:unacknowledged" {
		t.Fatalf("events: %s", got)
	}
	near(t, r.Of(record.Alarm)[1], "value", 50*224.809*4, 1)
	near(t, r.States["tong/over_torque"], "active", 1, 0)
}
