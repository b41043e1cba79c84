package faultrun

import (
	"bytes"
	"slices"
	"strings"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/test/peertest"
)

// syncGrace is how long after its end a make-up must be on disk, stalls aside.
const syncGrace = 400 * time.Millisecond

// event is a make-up or an alarm event, in the terms common to the store and both destinations.
type event struct {
	ID      string
	Time    time.Time
	Alarm   string
	State   string
	Verdict string
	Peak    float64 `json:"peak_torque_ftlbf"`
	Value   float64
	name    string
}

func (e event) stream() string { return e.name + "/" + e.Alarm }

func (r *rig) eventsInStore() (events []event) {
	s, err := store.OpenReadOnly(r.dataDir())
	must(r.T, err)
	defer s.Close()
	for _, kind := range []record.Kind{record.Makeup, record.Alarm} {
		records, err := s.History(r.Context(), store.Query{Kind: kind})
		must(r.T, err)
		for _, rec := range records {
			field := func(key string) record.Field { f, _ := rec.Field(key); return f }
			events = append(events, event{
				rec.ID, rec.Time.UTC(), rec.Alarm, field("state").Text, field("verdict").Text,
				field("peak_torque_ftlbf").Number, field("value").Number, rec.Name,
			})
		}
	}
	return events
}

func (r *rig) eventsInInfluxDB() (events []event) {
	for _, row := range r.db.Query(r, "SELECT * FROM makeup") {
		events = append(events, event{
			ID: row.Text("id"), Time: row.Time(), name: row.Text("name"),
			Verdict: row.Text("verdict"), Peak: row.Number("peak_torque_ftlbf"),
		})
	}
	for _, row := range r.db.Query(r, "SELECT * FROM alarm") {
		e := event{ID: row.Text("id"), Time: row.Time(), name: row.Text("name"), Alarm: row.Text("alarm"), State: row.Text("state")}
		if row.Has("value") {
			e.Value = row.Number("value")
		}
		events = append(events, e)
	}
	return events
}

// eventsOnMQTT returns the events in order of first arrival, and checks that each resend is the same bytes.
func (r *rig) eventsOnMQTT() (events []event, resends int) {
	first := map[string][]byte{}
	for _, m := range r.sub.All() {
		name, kind, _ := strings.Cut(strings.TrimPrefix(m.Topic, "rigfloor/trial/"), "/")
		if kind != "makeup" && kind != "alarm-event" {
			continue
		}
		e := peertest.Decode[event](r, m)
		e.name = name
		if payload, ok := first[e.ID]; !ok {
			first[e.ID], events = m.Payload, append(events, e)
		} else if resends++; !bytes.Equal(payload, m.Payload) {
			r.Errorf("one id, two payloads:\n%s\n%s", payload, m.Payload)
		}
	}
	return events, resends
}

// awaitEvents waits until all that the store holds now is at both destinations.
func (r *rig) awaitEvents() {
	due := r.eventsInStore()
	for deadline := time.Now().Add(peertest.Patience); ; time.Sleep(200 * time.Millisecond) {
		onMQTT, _ := r.eventsOnMQTT()
		notOnMQTT, notInDB := without(due, onMQTT), without(due, r.eventsInInfluxDB())
		if len(notOnMQTT)+len(notInDB) == 0 {
			return
		}
		if time.Now().After(deadline) {
			r.Errorf("lost on the way to MQTT: %+v\nlost on the way to InfluxDB: %+v", notOnMQTT, notInDB)
			return
		}
	}
}

func without(all, some []event) []event {
	return slices.DeleteFunc(slices.Clone(all), func(e event) bool { return slices.Contains(some, e) })
}

// checkEvents checks that the destinations have nothing that the store lacks, and have it in order.
func (r *rig) checkEvents() {
	stored := r.eventsInStore()
	onMQTT, resends := r.eventsOnMQTT()
	if strays := without(slices.Concat(onMQTT, r.eventsInInfluxDB()), stored); len(strays) > 0 {
		r.Errorf("at a destination but not in the store: %+v", strays)
	}
	latest := map[string]time.Time{}
	for _, e := range onMQTT {
		if !e.Time.After(latest[e.stream()]) {
			r.Errorf("out of order, or sent again under a new id: %+v", e)
		}
		latest[e.stream()] = e.Time
	}
	makeups, due := r.checkMakeups(stored)
	r.Logf("%d make-ups, %d of them known to be due from the cell's log; %d alarm events; %d resends on MQTT",
		makeups, due, len(stored)-makeups, resends)
}

// checkMakeups holds the make-ups against the cell's log, both ways.
func (r *rig) checkMakeups(stored []event) (makeups, due int) {
	sent, verdicts, alarmed := r.torquesSent(), map[uint32]string{}, map[uint32]bool{}
	for _, e := range stored {
		if e.Alarm == "under_torque" {
			alarmed[whole(e.Value)] = true
		}
		if e.Alarm != "" {
			continue
		}
		makeups++
		peak := whole(e.Peak)
		verdicts[peak] = e.Verdict
		right := map[uint32]string{1: "under", 2: "ok", 3: "over"}[peak/10000]
		if !sent[peak] || e.Verdict != right && (e.Verdict != "unknown" || right == "over") {
			r.Errorf("wrong make-up: %+v", e)
		}
	}
	for _, l := range r.lives {
		for _, peak := range r.jointsFinished(l) {
			due++
			if verdicts[peak] == "" || verdicts[peak] == "under" && !alarmed[peak] {
				r.Errorf("the joint pulled to %d lost its make-up or its alarm; verdict %q", peak, verdicts[peak])
			}
		}
	}
	if makeups == 0 {
		r.Error("no make-up was recorded, so the run proves nothing")
	}
	return makeups, due
}

// jointsFinished returns the peaks of the joints that the daemon was shown
// clearly, and that had settled well before the life's end.
func (r *rig) jointsFinished(l life) (peaks []uint32) {
	log := slices.DeleteFunc(slices.Clone(r.floor.replies()), func(p reply) bool { return !l.holds(p.at) })
	const clearPull = 12 // sound replies in a row, which is twice min_pull
	run := 0
	for i := 1; i < len(log); i++ {
		last, this := log[i-1], log[i]
		if run++; last.value == 0 || !last.usable() || this.at.Sub(last.at) > 50*time.Millisecond {
			run = 0
		}
		if this.value != 0 || run < clearPull {
			continue
		}
		settled := this.at.Add(settle + syncGrace)
		if slackFor(log[i:], settle+100*time.Millisecond) && log[len(log)-1].at.Sub(settled) > r.stalls.within(this.at, settled) {
			peaks = append(peaks, last.value)
		}
	}
	return peaks
}

// slackFor reports whether a log starts with that long a run of sound, slack readings.
func slackFor(log []reply, d time.Duration) bool {
	for i, p := range log {
		if p.value != 0 || !p.usable() || i > 0 && p.at.Sub(log[i-1].at) > 90*time.Millisecond {
			return false
		}
		if p.at.Sub(log[0].at) >= d {
			return true
		}
	}
	return false
}
