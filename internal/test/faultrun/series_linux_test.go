package faultrun

import (
	"fmt"
	"math"
	"slices"
	"time"

	"rigfloor/internal/test/peertest"
)

// longestDoubt is how many sound replies in a row the master may distrust while it resynchronises.
const longestDoubt = 50

type sample struct {
	Time   time.Time
	Values map[string]float64
}

func (r *rig) storedSamples(measurement, name string, fields ...string) (samples []sample) {
	for _, row := range r.db.Query(r, fmt.Sprintf(`SELECT * FROM %s WHERE "name" = '%s'`, measurement, name)) {
		s := sample{row.Time(), map[string]float64{}}
		for _, field := range fields {
			if row.Has(field) {
				s.Values[field] = row.Number(field)
			}
		}
		samples = append(samples, s)
	}
	return samples
}

func (r *rig) liveSamples(name string) (samples []sample) {
	for _, m := range r.sub.Messages("rigfloor/trial/" + name + "/live") {
		samples = append(samples, peertest.Decode[sample](r, m))
	}
	return samples
}

// checkSeries holds every value of the noisy lines against the slaves' logs.
func (r *rig) checkSeries() {
	var byFate [fates]int
	var nStored, nLive int
	var worst time.Duration
	for _, l := range r.noisy {
		log := l.replies()
		stored := r.trace(l.name+" in InfluxDB", log, r.storedSamples("device", l.name, "a", "b"))
		live := r.trace(l.name+" on MQTT", log, r.liveSamples(l.name))
		for _, life := range r.lives {
			worst = max(worst, r.checkLife(l.name, life, log, stored, live))
		}
		for _, reply := range log {
			byFate[reply.fate]++
		}
		nStored, nLive = nStored+len(stored), nLive+len(live)
	}
	r.Logf("%d transactions: %d echoed, %d late, %d cut, %d corrupted", r.transactions(),
		byFate[echoed], byFate[late], byFate[cut], byFate[corrupted])
	r.Logf("values traced: %d in InfluxDB, %d on MQTT; most series lost to a kill: %v", nStored, nLive, worst.Round(time.Millisecond))
	if nStored < (byFate[clean]+byFate[echoed])/3 || nLive == 0 {
		r.Error("too few values arrived for the run to prove anything")
	}
}

// trace finds the reply behind each value, and returns their sequences.
func (r *rig) trace(where string, log []reply, samples []sample) map[int]bool {
	seen, stamps := map[int]bool{}, map[int]time.Time{}
	for _, s := range samples {
		for channel, v := range s.Values {
			n := int(v) & (1<<sequenceBits - 1)
			switch {
			case n >= len(log) || float64(log[n].value) != v:
				r.Errorf("%s: %s = %v was never sent", where, channel, v)
			case log[n].address != channels[channel] || !log[n].usable():
				r.Errorf("%s: wrong value: %s at %v came from %v%s", where, channel, s.Time, log[n], r.place(s.Time))
			case seen[n] && !stamps[n].Equal(s.Time):
				r.Errorf("%s: %s = %v was given again at %v", where, channel, v, s.Time)
			case !r.near(s.Time, log[n].at):
				r.Errorf("%s: a reply of %v is stamped %v", where, log[n].at, s.Time)
			}
			seen[n], stamps[n] = true, s.Time
		}
	}
	return seen
}

// near reports whether two instants are within a second, stalls aside.
func (r *rig) near(a, b time.Time) bool {
	apart := a.Sub(b).Abs()
	return apart <= time.Second || apart <= time.Second+r.stalls.within(a.Add(-apart), a.Add(apart))
}

// lifeAt returns the index of a life, or -1.
func (r *rig) lifeAt(t time.Time) int {
	return slices.IndexFunc(r.lives, func(l life) bool { return l.holds(t) })
}

func (r *rig) place(t time.Time) string {
	if i := r.lifeAt(t); i >= 0 {
		return fmt.Sprintf(", %v into life %d of %v", t.Sub(r.lives[i].from), i, r.lives[i].to.Sub(r.lives[i].from))
	}
	return ""
}

// checkLife checks that InfluxDB lacks only the end of a life, and returns how much that is.
func (r *rig) checkLife(name string, l life, log []reply, stored, live map[int]bool) time.Duration {
	var missing []int // since the last that was stored
	for n, reply := range log {
		if !l.holds(reply.at) || !reply.usable() {
			continue
		}
		if !stored[n] {
			missing = append(missing, n)
			continue
		}
		if len(missing) > longestDoubt {
			r.Errorf("%s: InfluxDB lacks %d readings in a row%s", name, len(missing), r.place(reply.at))
		}
		for _, m := range missing {
			if live[m] {
				r.Errorf("%s: reading %d was on MQTT and is not in InfluxDB%s", name, m, r.place(reply.at))
			}
		}
		missing = missing[:0]
	}
	// The last life ends in a clean stop, which may leave its end in the store for the next start.
	if len(missing) <= longestDoubt || l == r.lives[len(r.lives)-1] {
		return 0
	}
	from, to := log[missing[0]].at, log[missing[len(missing)-1]].at
	if lost, stalled := to.Sub(from), r.stalls.within(from, to); lost > time.Second+stalled {
		r.Errorf("%s: a kill lost %v of series, with the machine stalled for %v%s", name, lost, stalled, r.place(to))
	}
	return to.Sub(from)
}

// checkTorques checks that every torque is one that the cell sent.
func (r *rig) checkTorques() {
	sent := r.torquesSent()
	for _, s := range append(r.storedSamples("tong", "tong", "torque_ftlbf"), r.liveSamples("tong")...) {
		if v, ok := s.Values["torque_ftlbf"]; ok && !sent[whole(v)] {
			r.Errorf("a torque of %v at %v was never sent", v, s.Time)
		}
	}
}

func (r *rig) torquesSent() map[uint32]bool {
	sent := map[uint32]bool{}
	for _, reply := range r.floor.replies() {
		sent[reply.value] = sent[reply.value] || reply.usable()
	}
	return sent
}

// whole undoes the rounding of unit conversions. Any other fraction gives a value that is never sent.
func whole(v float64) uint32 {
	if math.Abs(v-math.Round(v)) > 1e-6 {
		return math.MaxUint32
	}
	return uint32(math.Round(v))
}
