package notify

import (
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"rigfloor/alarms"
	"rigfloor/internal/test/proptest"
)

var epoch = time.Date(2026, 3, 1, 6, 0, 0, 0, time.UTC)

// desk runs a router whose receiver takes everything.
type desk struct {
	*Router
	now   time.Time
	queue []Event
	sent  []Message
	log   []string
}

func newDesk(route Route) *desk { return &desk{Router: NewRouter(route, nil), now: epoch} }

func (d *desk) event(name string, state alarms.State, p alarms.Priority) {
	active := state != alarms.Normal && state != alarms.ReturnedUnacknowledged
	d.queue = append(d.queue, Event{Time: d.now, Name: name, Alarm: "high", State: state, Active: active, Priority: p})
}

func (d *desk) run(length time.Duration) {
	for end := d.now.Add(length); d.now.Before(end); {
		s := d.Next(d.now, d.queue, false)
		d.Done(d.now, s)
		if d.queue = d.queue[s.Taken:]; len(s.Notices) == 0 {
			d.now = d.now.Add(time.Second)
			continue
		}
		d.sent = append(d.sent, Message{Notices: s.Notices})
		d.log = append(d.log, fmt.Sprintf("%s %s %s x%d", d.now.Sub(epoch), s.Notices[0].Kind, s.Notices[0].Name, len(s.Notices)))
	}
}

func (d *desk) restart(t *testing.T) {
	data, err := json.Marshal(d.Memory())
	var memory Memory
	if err != nil || json.Unmarshal(data, &memory) != nil {
		t.Fatal("the memory does not survive JSON", err)
	}
	d.Router = NewRouter(d.route, memory)
}

func (d *desk) want(t *testing.T, want ...string) {
	t.Helper()
	if !slices.Equal(d.log, want) {
		t.Errorf("got %q\nwant %q", d.log, want)
	}
}

func TestRoutesByPriorityAndAsset(t *testing.T) {
	d := newDesk(Route{Filter: Filter{alarms.High, []string{"W*"}}, Cleared: true})
	d.event("w1", alarms.Unacknowledged, alarms.Medium)
	d.event("tong", alarms.Unacknowledged, alarms.Critical)
	d.event("w2", alarms.Unacknowledged, alarms.High)
	d.event("w3", alarms.Shelved, alarms.High)
	d.event("w2", alarms.Acknowledged, alarms.High)
	for _, name := range []string{"w2", "w2", "w3", "tong"} {
		d.event(name, alarms.Normal, alarms.High)
	}
	d.run(time.Second)
	d.want(t, "0s raised w2 x1", "0s cleared w2 x1")
}

func TestEscalationOutlastsARestartAndEndsWithTheAcknowledgement(t *testing.T) {
	d := newDesk(Route{After: 10 * time.Minute, Repeat: 5 * time.Minute, Cleared: true})
	for _, name := range []string{"ignored", "answered", "gone", "shelved"} {
		d.event(name, alarms.Unacknowledged, alarms.High)
	}
	d.run(9 * time.Minute)
	d.event("ignored", alarms.Unacknowledged, alarms.High) // a second occurrence buys no time
	d.event("answered", alarms.Acknowledged, alarms.High)
	d.event("gone", alarms.ReturnedUnacknowledged, alarms.High)
	d.event("shelved", alarms.Shelved, alarms.High)
	d.restart(t)
	d.run(3 * time.Minute)
	d.restart(t)
	d.run(4 * time.Minute)
	d.event("ignored", alarms.Acknowledged, alarms.High)
	d.run(44 * time.Minute)
	d.event("ignored", alarms.Normal, alarms.High)
	d.event("answered", alarms.Normal, alarms.High)
	d.run(time.Second)
	d.want(t, "10m0s escalated ignored x1", "15m0s escalated ignored x1", "1h0m0s cleared ignored x1")
}

func TestAClockSetBackDoesNotPutEscalationOff(t *testing.T) {
	d := newDesk(Route{After: time.Minute})
	d.event("w1", alarms.Unacknowledged, alarms.High)
	d.run(time.Second)
	d.now = epoch.Add(-time.Hour)
	d.run(2 * time.Minute)
	d.want(t, "-59m0s escalated w1 x1")
}

func TestAFloodIsGroupedButNotItsFirstAlarmNorACriticalOne(t *testing.T) {
	d := newDesk(Route{Group: 30 * time.Second})
	var want []string
	for i := range 45 {
		d.event(fmt.Sprint("w", i), alarms.Unacknowledged, alarms.Medium)
		d.run(time.Second)
		if i < floodSize {
			want = append(want, fmt.Sprintf("%ds raised w%d x1", i, i))
		}
	}
	d.event("tong", alarms.Unacknowledged, alarms.Critical)
	d.run(time.Minute)
	d.want(t, append(want, "39s raised w10 x30", "45s raised w40 x6")...)
	if title := d.sent[len(d.sent)-1].in(nil).title(); !strings.Contains(title, "[CRITICAL]") || !strings.Contains(title, "tong high, and 5 more") {
		t.Error(title)
	}
}

func TestANewReceiverHearsOnlyWhatStillStands(t *testing.T) {
	d := newDesk(Route{Cleared: true})
	d.event("old", alarms.Unacknowledged, alarms.High)
	d.event("old", alarms.Normal, alarms.High)
	d.event("standing", alarms.Unacknowledged, alarms.High)
	for _, e := range d.queue {
		d.Learn(e)
	}
	d.queue = nil
	d.run(time.Minute)
	d.want(t, "0s raised standing x1")
}

func TestGroupingLosesAndRepeatsNothing(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		grouped, plain := newDesk(Route{Cleared: true, Group: 5 * time.Second}), newDesk(Route{Cleared: true})
		for range rapid.IntRange(1, 80).Draw(t, "events") {
			name, state := rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "name"), rapid.IntRange(0, 3).Draw(t, "state")
			p, pause := rapid.IntRange(1, 4).Draw(t, "priority"), rapid.IntRange(0, 9).Draw(t, "pause")/9
			for _, d := range []*desk{grouped, plain} {
				d.event(name, alarms.State(state), alarms.Priority(p))
				d.run(time.Duration(pause) * time.Second)
			}
		}
		var told [2][]Notice
		for i, d := range []*desk{grouped, plain} {
			d.run(20 * time.Second)
			for _, m := range d.sent {
				told[i] = append(told[i], m.Notices...)
			}
		}
		if !slices.Equal(told[0], told[1]) || len(grouped.queue) > 0 {
			t.Fatalf("grouped %v, plain %v", grouped.log, plain.log)
		}
	})
}

func TestAStepCostsTheSameHoweverManyAlarmsStand(t *testing.T) {
	for _, route := range []Route{{}, {After: time.Second, Repeat: time.Second}, {Group: time.Second, Repeat: time.Second}} {
		bytesEach := func(count int) float64 {
			d := newDesk(route)
			for i := range count {
				d.event(fmt.Sprint("w", i), alarms.Unacknowledged, alarms.High)
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			d.run(3 * time.Second)
			runtime.ReadMemStats(&after)
			if i := slices.IndexFunc(d.sent, func(m Message) bool { return len(m.Notices) > maxNotices }); i >= 0 {
				t.Errorf("%+v: a message has %d notices", route, len(d.sent[i].Notices))
			}
			return float64(after.TotalAlloc-before.TotalAlloc) / float64(count)
		}
		if few, many := bytesEach(500), bytesEach(4000); many > 2*few {
			t.Errorf("%+v: an alarm costs %.0f bytes among 500, and %.0f among 4,000", route, few, many)
		}
	}
}

func TestChangesAddUpToTheMemory(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		d, kept := newDesk(Route{After: 2 * time.Second, Repeat: time.Second}), Memory{}
		for range rapid.IntRange(1, 40).Draw(t, "events") {
			d.event(rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "name"), alarms.State(rapid.IntRange(0, 3).Draw(t, "state")), alarms.High)
			d.run(time.Duration(rapid.IntRange(0, 3).Draw(t, "pause")) * time.Second)
			set, removed := d.Changes()
			maps.Copy(kept, set)
			for _, key := range removed {
				delete(kept, key)
			}
			if !maps.Equal(kept, d.Memory()) {
				t.Fatalf("kept %v of %v", kept, d.Memory())
			}
		}
	})
}
