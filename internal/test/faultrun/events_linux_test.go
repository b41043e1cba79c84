package faultrun

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/test/peertest"
)

// syncGrace is how long after its end a make-up must be on disk, stalls aside.
const syncGrace = 400 * time.Millisecond

// event is a record with an id, in the terms common to the store and both destinations.
type event struct {
	ID      string
	Time    time.Time
	Alarm   string
	State   string
	Verdict string
	Peak    float64 `json:"peak_torque_ftlbf"`
	Value   float64
	Latest  float64 `json:"latest_value"` // Value is the worst that nobody has acknowledged
	SPM     float64
	name    string
	kind    record.Kind
}

func (e event) stream() string { return fmt.Sprint(e.name, "/", e.kind, "/", e.Alarm) }

// kindOfTopic is keyed by a topic's last level.
var kindOfTopic = map[string]record.Kind{"makeup": record.Makeup, "alarm-event": record.Alarm, "stroke": record.Stroke, "card": record.Card}

func field(r *record.Record, key string) record.Field {
	f, _ := r.Field(key)
	return f
}

func (r *rig) history(dataDir string, queries ...store.Query) (all []*record.Record) {
	s, err := store.OpenReadOnly(dataDir)
	must(r.T, err)
	defer s.Close()
	for _, q := range queries {
		records, err := s.History(r.Context(), q)
		must(r.T, err)
		all = append(all, records...)
	}
	return all
}

func (r *rig) stored(kind record.Kind, name string) []*record.Record {
	return r.history(r.dataDir(), store.Query{Kind: kind, Name: name})
}

func (r *rig) eventsInStore() []event { return r.eventsIn(r.dataDir()) }

func (r *rig) eventsIn(dataDir string) (events []event) {
	for _, rec := range r.history(dataDir, store.Query{Kind: record.Makeup}, store.Query{Kind: record.Alarm}, store.Query{Kind: record.Stroke}, store.Query{Kind: record.Card}) {
		events = append(events, event{
			rec.ID, rec.Time.UTC(), rec.Alarm, field(rec, "state").Text, field(rec, "verdict").Text,
			field(rec, "peak_torque_ftlbf").Number, field(rec, "value").Number, field(rec, "latest_value").Number,
			field(rec, "spm").Number, rec.Name, rec.Kind,
		})
	}
	return events
}

func (r *rig) eventsInInfluxDB() (events []event) {
	for _, row := range r.db.Query(r, "SELECT * FROM makeup") {
		events = append(events, event{
			ID: row.Text("id"), Time: row.Time(), name: row.Text("name"), kind: record.Makeup,
			Verdict: row.Text("verdict"), Peak: row.Number("peak_torque_ftlbf"),
		})
	}
	for _, row := range r.db.Query(r, "SELECT * FROM alarm") {
		e := event{ID: row.Text("id"), Time: row.Time(), name: row.Text("name"), Alarm: row.Text("alarm"), State: row.Text("state"), kind: record.Alarm}
		if row.Has("value") {
			e.Value = row.Number("value")
		}
		if row.Has("latest_value") {
			e.Latest = row.Number("latest_value")
		}
		events = append(events, e)
	}
	for _, row := range r.db.Query(r, `SELECT id, spm, "name" FROM stroke`) {
		events = append(events, event{ID: row.Text("id"), Time: row.Time(), SPM: row.Number("spm"), name: row.Text("name"), kind: record.Stroke})
	}
	points := map[string]float64{}
	for _, row := range r.db.Query(r, "SELECT id FROM card") {
		points[row.Text("id")]++
	}
	for _, row := range r.db.Query(r, `SELECT id, point_count, "name" FROM card WHERE point_count > 0`) {
		if id := row.Text("id"); points[id] == row.Number("point_count") {
			events = append(events, event{ID: id, Time: row.Time(), name: row.Text("name"), kind: record.Card})
		}
	}
	return events
}

// eventsAt returns the events in order of first arrival, and checks that each resend is the same bytes.
func (r *rig) eventsAt(sub *peertest.Subscriber) (events []event, resends int) {
	first := map[string][]byte{}
	for _, m := range sub.All() {
		levels := strings.Split(m.Topic, "/")
		kind, ok := kindOfTopic[levels[len(levels)-1]]
		if !ok {
			continue
		}
		e := peertest.Decode[event](r, m)
		e.name, e.kind = levels[2], kind
		if payload, ok := first[e.ID]; !ok {
			first[e.ID], events = m.Payload, append(events, e)
		} else if resends++; !bytes.Equal(payload, m.Payload) {
			r.Errorf("one id, two payloads:\n%s\n%s", payload, m.Payload)
		}
	}
	return events, resends
}

// awaitEvents waits until all that the store holds now is at both destinations, and its alarms at the webhook.
func (r *rig) awaitEvents() {
	due := r.eventsInStore()
	for deadline := time.Now().Add(peertest.Patience); ; time.Sleep(200 * time.Millisecond) {
		onMQTT, _ := r.eventsAt(r.sub)
		notOnMQTT, notInDB := without(due, onMQTT), without(due, r.eventsInInfluxDB())
		untold := r.hook.untold(due)
		if len(notOnMQTT)+len(notInDB)+len(untold) == 0 {
			return
		}
		if time.Now().After(deadline) {
			r.Errorf("lost on the way to MQTT: %+v\nlost on the way to InfluxDB: %+v\nnever notified: %+v", notOnMQTT, notInDB, untold)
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
	onMQTT, resends := r.eventsAt(r.sub)
	if strays := without(slices.Concat(onMQTT, r.eventsInInfluxDB()), stored); len(strays) > 0 {
		r.Errorf("at a destination but not in the store: %+v", strays)
	}
	r.checkOrder(onMQTT)
	r.checkNoDamage(stored)
	makeups, due := r.checkMakeups(stored)
	alarms := slices.DeleteFunc(stored, func(e event) bool { return e.kind != record.Alarm })
	r.Logf("%d make-ups, %d of them known to be due from the cell's log; %d alarm events; %d resends on MQTT",
		makeups, due, len(alarms), resends)
}

func (r *rig) checkOrder(arrived []event) {
	latest := map[string]time.Time{}
	for _, e := range arrived {
		if !e.Time.After(latest[e.stream()]) {
			r.Errorf("out of order, or sent again under a new id: %+v", e)
		}
		latest[e.stream()] = e.Time
	}
}

// checkMakeups holds the make-ups against the cell's log, both ways.
func (r *rig) checkMakeups(stored []event) (makeups, due int) {
	sent, verdicts, alarmed := r.torquesSent(), map[uint32]string{}, map[uint32]bool{}
	for _, e := range stored {
		if e.Alarm == "under_torque" {
			alarmed[whole(cmp.Or(e.Latest, e.Value))] = true
		}
		if e.kind != record.Makeup {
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
