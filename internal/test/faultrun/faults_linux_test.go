package faultrun

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"rigfloor/internal/test/peertest"
)

// outage is a fault around the daemon, and its repair.
type outage struct {
	name       string
	begin, end func()
}

func (r *rig) allOutages() []outage {
	port := r.noisy[r.random.IntN(len(r.noisy))]
	return []outage{
		// A killed Mosquitto forgets what it has acknowledged, which no client can mend.
		{"Mosquitto restarts", func() { r.broker.Stop() }, r.broker.Restart},
		{"InfluxDB kills", r.db.Kill, r.db.Restart},
		{"unplugged ports", func() { port.unplug() }, func() { port.plug(r.T) }},
		{"Mosquitto stalls", r.broker.Pause, r.broker.Resume},
		{"InfluxDB stalls", r.db.Pause, r.db.Resume},
	}
}

// during runs work while the outages last.
func (r *rig) during(outages []outage, work func()) {
	for _, o := range outages {
		r.outages[o.name]++
		o.begin()
	}
	work()
	for _, o := range outages {
		o.end()
	}
}

func (r *rig) sleepUpTo(d time.Duration) { time.Sleep(time.Duration(r.random.Int64N(int64(d)))) }

// killRepeatedly kills in pairs, every other pair during an outage.
func (r *rig) killRepeatedly(kills int) {
	for pair := range kills / 2 {
		var outages []outage
		if all := r.allOutages(); pair%2 == 1 {
			outages = append(outages, all[pair/2%len(all)])
		}
		r.during(outages, func() { r.killSoon(); r.killSoon() })
	}
}

// killSoon aims one kill in five at the start, while the store is opened and recovered.
func (r *rig) killSoon() {
	if r.random.IntN(5) == 0 {
		r.sleepUpTo(100 * time.Millisecond)
	} else {
		r.sleepUpTo(3 * time.Second)
	}
	if !r.daemon.Running() {
		r.Fatal("the daemon ended by itself")
	}
	r.daemon.Kill()
	r.endLife()
	r.daemon.Restart()
}

func (r *rig) endLife() {
	now := time.Now()
	r.lives, r.born = append(r.lives, life{r.born, now}), now
}

// fillDisk takes all the space until the daemon has raised the alarm and gone
// on measuring for a while. It needs a new store, whose log still has to grow.
func (r *rig) fillDisk() {
	filler, err := os.Create(filepath.Join(r.disk, "filler"))
	must(r.T, err)
	for block := make([]byte, 1<<20); err == nil; {
		_, err = filler.Write(block)
	}
	if !errors.Is(err, syscall.ENOSPC) {
		r.Fatal(err)
	}
	r.sub.WaitFor("rigfloor/trial/daemon/alarm/store_failing", func(m peertest.Message) bool {
		return peertest.Decode[struct{ Active bool }](r, m).Active
	})
	time.Sleep(2 * jointEvery)
	must(r.T, errors.Join(filler.Close(), os.Remove(filler.Name())))
	r.outages["full disks"]++
	r.awaitRecovery()
}

// awaitRecovery waits until a new good reading from every line has reached both destinations.
func (r *rig) awaitRecovery() {
	since := time.Now()
	for _, l := range r.noisy {
		r.daemon.Await(l.name+" in InfluxDB", func() bool {
			query := fmt.Sprintf(`SELECT a FROM device WHERE "name" = '%s' AND time > %d LIMIT 1`, l.name, since.UnixNano())
			return len(r.db.Query(r, query)) > 0
		})
	}
	r.daemon.Await("live values on MQTT", func() bool {
		return slices.ContainsFunc(r.sub.All(), func(m peertest.Message) bool {
			return m.Received.After(since) && strings.HasSuffix(m.Topic, "/live")
		})
	})
}
