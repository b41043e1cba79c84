package monitor

import (
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"rigfloor/acquisition"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

// rig runs a Monitor on made-up readings, in made-up time.
type rig struct {
	board.Discard
	t        testing.TB
	monitor  *Monitor
	start    time.Time
	now      time.Time
	nextTick time.Time
	records  []*record.Record          // alarm events too
	present  map[string]*record.Record // by name/alarm
}

func loadSite(t testing.TB, site, wellFile string) *config.Site {
	t.Helper()
	s, err := config.Load(fstest.MapFS{"site.yaml": {Data: []byte(site)}, "well.yaml": {Data: []byte(wellFile)}}, "site.yaml", func(root *config.Value) *config.Site { return config.ReadSite(root, config.AssetSections...) })
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func newRig(t testing.TB, site, wellFile string) *rig {
	t.Helper()
	return newRigAt(t, time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC), site, wellFile)
}

func newRigAt(t testing.TB, start time.Time, site, wellFile string) *rig {
	t.Helper()
	r := &rig{t: t, start: start, now: start, nextTick: start, present: map[string]*record.Record{}}
	r.monitor = New(board.New(r), func(rec *record.Record) { r.records = append(r.records, rec) })
	if err := r.monitor.Apply(start, loadSite(t, site, wellFile)); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *rig) Present(rec *record.Record) { r.present[rec.Name+"/"+rec.Alarm] = rec }

func (r *rig) Transition(rec *record.Record, _ board.Saved) {
	r.records = append(r.records, rec)
	r.Present(rec)
}

// wait moves time on, with the ticks that fall in it.
func (r *rig) wait(d time.Duration) {
	r.now = r.now.Add(d)
	for ; !r.nextTick.After(r.now); r.nextTick = r.nextTick.Add(TickInterval) {
		r.monitor.Tick(r.nextTick)
	}
}

// poll delivers a reading now. NaN is a timeout, and +Inf is out of range.
func (r *rig) poll(device string, values ...float64) {
	reading := acquisition.Reading{Device: device, Time: r.now}
	for _, v := range values {
		s := acquisition.Sample{Time: r.now, Value: v}
		if math.IsNaN(v) {
			s.Quality = acquisition.Timeout
		} else if math.IsInf(v, 1) {
			s.Value, s.Quality = math.NaN(), acquisition.OutOfRange
		}
		reading.Samples = append(reading.Samples, s)
	}
	r.monitor.Read(reading)
}

func (r *rig) of(kind record.Kind) []*record.Record {
	return slices.DeleteFunc(slices.Clone(r.records), func(rec *record.Record) bool { return rec.Kind != kind })
}

// events lists the alarm transitions so far, as "name/alarm:state".
func (r *rig) events() string {
	var all []string
	for _, rec := range r.of(record.Alarm) {
		all = append(all, rec.Name+"/"+rec.Alarm+":"+text(rec, "state"))
	}
	return strings.Join(all, " ")
}

// raised lists the alarms that called for an operator, as "name/alarm".
func (r *rig) raised() string {
	var all []string
	for _, event := range strings.Fields(r.events()) {
		if name, ok := strings.CutSuffix(event, ":unacknowledged"); ok {
			all = append(all, name)
		}
	}
	return strings.Join(all, " ")
}

func (r *rig) wantRaised(want string) {
	r.t.Helper()
	if got := r.raised(); got != want {
		r.t.Errorf("raised %q, want %q; all events: %s", got, want, r.events())
	}
}

func text(r *record.Record, key string) string {
	f, _ := r.Field(key)
	return f.Text
}

func number(r *record.Record, key string) float64 {
	if f, ok := r.Field(key); ok {
		return f.Number
	}
	return math.NaN()
}

func near(t testing.TB, r *record.Record, key string, want, tolerance float64) {
	t.Helper()
	if got := number(r, key); !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s %s = %v, want %v ± %v", r.Kind, key, got, want, tolerance)
	}
}
