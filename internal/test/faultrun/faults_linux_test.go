package faultrun

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"rigfloor/internal/test/peertest"
)

// outage is a fault around the daemon, and its repair.
type outage struct {
	name       string
	begin, end func()
}

// allOutages returns the faults that end a connection, and those that leave it silent.
func (r *rig) allOutages() (restarts, stalls []outage) {
	port := r.noisy[r.random.IntN(len(r.noisy))]
	accept := func() { r.hook.set(accepts) }
	hook := outage{"webhook restarts", func() { r.hook.stop() }, func() { r.hook.listen(r.T) }}
	if r.outages[hook.name] > r.outages["webhook errors"] {
		hook = outage{"webhook errors", func() { r.hook.set(refuses) }, accept}
	}
	restarts = []outage{
		// A killed Mosquitto forgets what it has acknowledged, which no client can mend.
		{"Mosquitto restarts", func() { r.broker.Stop() }, r.broker.Restart},
		{"InfluxDB kills", r.db.Kill, r.db.Restart},
		{"unplugged ports", func() { port.unplug() }, func() { port.plug(r.T) }},
		hook,
	}
	return restarts, []outage{
		{"Mosquitto stalls", r.broker.Pause, r.broker.Resume},
		{"InfluxDB stalls", r.db.Pause, r.db.Resume},
		{"webhook stalls", func() { r.hook.set(hangs) }, accept},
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
		if restarts, stalls := r.allOutages(); pair%2 == 1 {
			peers := slices.Concat(restarts[:3], stalls[:2])
			hooks := []outage{restarts[3], stalls[2]}
			outages = append(outages, peers[pair/2%len(peers)], hooks[pair/2%len(hooks)])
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
	r.kill(func() {})
}

// kill ends both daemons, and starts them again after some work.
func (r *rig) kill(meanwhile func()) {
	if !r.daemon.Running() || !r.annex.Running() {
		r.Fatal("a daemon ended by itself")
	}
	r.daemon.Kill()
	r.endLife()
	r.annex.Kill()
	meanwhile()
	r.daemon.Restart()
	r.annex.Restart()
}

func (r *rig) endLife() {
	now := time.Now()
	r.lives, r.born = append(r.lives, life{r.born, now}), now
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
