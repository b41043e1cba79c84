//go:build linux

package main

import (
	"fmt"
	"slices"
	"time"

	"go.uber.org/zap"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// destination is a cursor that the daemon keeps in its store.
type destination struct {
	name string
	from record.Class
}

var (
	toInfluxDB = destination{"influxdb", record.Series}
	toMQTT     = destination{"mqtt", record.Summary}
)

func (s *site) waiting(d destination) float64 {
	return s.metric(`backlog_records{destination="` + d.name + `"}`)
}

func (s *site) openStore() *store.Store {
	opened, err := store.Open(s.dataDir(), config.Store{}, zap.NewNop())
	s.t.must(err)
	return opened
}

// recording is what a site stored over some time.
type recording struct {
	period
	records []*record.Record
}

// recordDemo runs the demo site with InfluxDB down, and takes what waits for it.
func recordDemo(t *trial) (r recording) {
	t.must(t.part(func(t *trial) {
		s := newSite(t)
		s.db.Kill()
		cards := s.broker.Subscribe(t, "rigfloor/demo/+/card")
		s.startDemo(s.withMQTT(defaultLive))
		// From one card to another, so that a repeat has as many as a real day.
		s.daemon.Await("a card", func() bool { return len(cards.All()) > 0 })
		first := cards.All()[0].Received
		t.sleep(t.span() - time.Second)
		seen := len(cards.All())
		s.daemon.Await("a card", func() bool { return len(cards.All()) > seen })
		r.period = period{first, cards.All()[seen].Received}
		s.daemon.Stop()

		kept := s.openStore()
		defer kept.Close()
		cursor, err := kept.Follow(toInfluxDB.name, toInfluxDB.from)
		t.must(err)
		begun := 0 // cards so far
		for n, _ := cursor.Backlog(); n > 0 && begun <= seen; n, _ = cursor.Backlog() {
			next, err := cursor.Next(t.ctx, 1)
			t.must(err)
			cursor.Ack(1)
			if begun > 0 {
				r.records = append(r.records, next[0])
			}
			if next[0].Kind == record.Card {
				begun++
			}
		}
		if begun <= seen {
			t.Fatalf("the store kept %d cards of %d", begun, seen+1)
		}
	}))
	return r
}

// backlog is what fill left in a store.
type backlog struct {
	period
	records int
	kinds   map[record.Kind]int
}

// fill leaves the store as an outage of that length would, which ended a
// minute ago: the recording over and over, with new times and ids.
func (s *site) fill(r recording, outage time.Duration, waiting ...destination) backlog {
	const batch = 5000 // far below what the store holds in memory
	t, kept := s.t, s.openStore()
	defer kept.Close()
	least := record.Event
	for _, d := range waiting {
		_, err := kept.Follow(d.name, d.from)
		t.must(err)
		least = min(least, d.from)
	}
	records := slices.DeleteFunc(slices.Clone(r.records), func(r *record.Record) bool { return r.Kind.Class() < least })
	length, end := r.to.Sub(r.from), time.Now().Add(-time.Minute)
	b := backlog{period: period{time.Unix(0, 0), end.Add(time.Minute / 2)}, kinds: map[record.Kind]int{}}
	for repeat := (outage + length - 1) / length; repeat > 0; repeat-- {
		shift := end.Add(-repeat * length).Sub(r.from)
		for _, original := range records {
			again := *original
			if again.Time = again.Time.Add(shift); again.ID != "" {
				again.ID = record.NewID()
			}
			kept.Append(&again)
			b.kinds[again.Kind]++
			if b.records++; b.records%batch == 0 || again.Curve != nil && b.kinds[again.Kind]%100 == 0 {
				t.must(kept.Sync(t.ctx))
			}
		}
	}
	t.must(kept.Sync(t.ctx))
	if dropped := kept.Stats().Dropped; slices.Max(dropped[:]) > 0 {
		t.Fatalf("the store dropped records of a %v outage: %v by class", outage, dropped)
	}
	return b
}

// awaitDrain waits for the daemon to catch up, and gives up when it stops gaining.
func (s *site) awaitDrain(left func() float64, slack float64) {
	least, gained := left(), time.Now()
	for least > slack {
		s.t.sleep(250 * time.Millisecond)
		if now := left(); now < least {
			least, gained = now, time.Now()
		} else if time.Since(gained) > time.Minute {
			s.t.Fatalf("the backlog has stayed at %.0f records for a minute", least)
		}
	}
}

// caughtUp is a backlog that is only the last seconds of live polling.
const caughtUp = 500

// measureDrain times both destinations from the daemon's start, while it polls.
func measureDrain(t *trial) {
	demo, s := recordDemo(t), newSite(t)
	b := s.fill(demo, t.backlog, toInfluxDB, toMQTT)
	t.Logf("%d records queued", b.records)
	strokes := s.broker.Subscribe(t, "rigfloor/demo/+/stroke")
	began := time.Now()
	s.startDemo(s.withMQTT(defaultLive))
	stop := t.profile("drain", s.daemon)
	s.awaitDrain(func() float64 { return s.waiting(toInfluxDB) + s.waiting(toMQTT) }, caughtUp)
	took := time.Since(began)
	ours, theirs, highest := t.cpuSeconds(s.daemon), t.cpuSeconds(s.db.Process), t.mebibytes(s.daemon, "VmHWM")
	stop()

	t.expect("polls in InfluxDB", b.kinds[record.Device], 0, func() int { return s.storedDemoPolls(b.period) })
	t.expect("strokes in InfluxDB", b.kinds[record.Stroke], 0, func() int { return s.stored("stroke", "spm", b.period) })
	t.expect("cards in InfluxDB", b.kinds[record.Card], 0, func() int { return s.stored("card", "point_count", b.period) })
	t.expect("strokes over MQTT", b.kinds[record.Stroke], 0, func() int { return len(strokes.All()) })

	beside := fmt.Sprintf("%d records in %.0f s; CPU: rigfloor %.0f s, InfluxDB %.0f s; highest resident memory %.0f MiB",
		b.records, took.Seconds(), ours, theirs, highest)
	if t.backlog != day {
		beside = fmt.Sprintf("Scaled from %v. %s", t.backlog, beside)
	}
	t.report(atMost("Draining a day's backlog of the demo site", "%.1f min", took.Minutes()*day.Seconds()/t.backlog.Seconds(), 10, beside))
}
