package health

import (
	"errors"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

var noon = time.Date(2026, 6, 1, 12, 0, 0, 0, time.UTC)

func well(uptime time.Duration) Snapshot {
	now := noon.Add(uptime)
	devices := []acquisition.DeviceStats{{Name: "cell", Polls: 50, Errors: map[acquisition.Quality]uint64{acquisition.Timeout: 2}}}
	return Snapshot{
		Time: now, Uptime: uptime, CoreProgress: now, Store: store.Stats{Size: 10, Cap: 100},
		Buses: []Bus{
			{Name: "floor", LastGood: now, Stats: acquisition.Stats{LinkUp: true, Load: 0.25, Progress: now, Devices: devices}},
			{Name: "pad", LastGood: now, Stats: acquisition.Stats{Progress: now}},
		},
		Destinations: []Destination{{Name: "mqtt", Status: output.Status{Connected: true}, Backlog: 7, Oldest: now.Add(-time.Minute)}},
	}
}

func TestVerdictFollowsRealProgress(t *testing.T) {
	long := noon.Add(-time.Minute)
	for name, c := range map[string]struct {
		fault func(*Snapshot)
		want  Status
	}{
		"none":           {func(*Snapshot) {}, OK},
		"broker away":    {func(s *Snapshot) { s.Destinations[0].Connected = false }, Degraded},
		"one bus blind":  {func(s *Snapshot) { s.Buses[0].LastGood = long }, Degraded},
		"all blind":      {func(s *Snapshot) { s.Buses[0].LastGood, s.Buses[1].LastGood = long, long }, Down},
		"a slow bus":     {func(s *Snapshot) { s.Buses[0].LastGood, s.Buses[0].Slowest = long, time.Minute }, OK},
		"disk full":      {func(s *Snapshot) { s.Store.WriteError = errors.New("full") }, Down},
		"salvaging":      {func(s *Snapshot) { s.Store.Salvaging = true }, Degraded},
		"folder deleted": {func(s *Snapshot) { s.Store.Damage = store.Removed }, Degraded},
		"polling stuck":  {func(s *Snapshot) { s.Buses[1].Progress = long }, Stalled},
		"monitors stuck": {func(s *Snapshot) { s.CoreProgress = long }, Stalled},
	} {
		s := well(0)
		c.fault(&s)
		if got, problems := s.Verdict(); got != c.want || (len(problems) == 0) != (got == OK) {
			t.Errorf("%s: %s %q, want %s", name, got, problems, c.want)
		}
	}
}

func TestProblemsNameEachDeadDevice(t *testing.T) {
	s := well(0)
	device := func(name string, silent time.Duration, fault acquisition.Quality) acquisition.DeviceStats {
		return acquisition.DeviceStats{Name: name, LastGood: noon.Add(-silent), Fault: fault}
	}
	s.Buses[0].Intervals = map[string]time.Duration{"slow": time.Minute, "slow_dead": time.Minute}
	s.Buses[0].Devices = []acquisition.DeviceStats{
		device("alive", 0, acquisition.Good), device("untried", time.Minute, acquisition.Good),
		device("noisy", time.Second, acquisition.BadFrame), device("slow", 2*time.Minute, acquisition.Timeout),
		device("dead", 4*time.Second, acquisition.Timeout), device("slow_dead", 125*time.Second, acquisition.Exception),
	}
	r := s.Report()
	want := []string{"device dead on bus floor gives no good data: timeout", "device slow_dead on bus floor gives no good data: exception"}
	if r.Status != Degraded || !slices.Equal(r.Problems, want) {
		t.Errorf("%s %q", r.Status, r.Problems)
	}
	for _, d := range r.Buses[0].Devices {
		if d.Dead != strings.HasSuffix(d.Name, "dead") {
			t.Errorf("%s is dead: %v", d.Name, d.Dead)
		}
	}
}

func TestLostSettingsAreSpelledOut(t *testing.T) {
	said := whatDamage(store.Stats{Salvaged: "old.db", Damage: store.StateLost}).String()
	if !strings.Contains(said, "tong's zero and connection") || !strings.Contains(said, "old.db") {
		t.Error(said)
	}
}

func TestDamageNamesWhatIsLeftToDealWith(t *testing.T) {
	var a Alarms
	b := board.New(&journal{})
	b.Define(noon, Name, nil, func(p *board.Panel) { a.Define(p, nil) })
	const broker = "The embedded MQTT broker's files were damaged, but not the store. Check that its subscribers still get records. What was spoiled is in b."
	for i, c := range []struct {
		stats store.Stats
		want  string
	}{
		{store.Stats{Damages: 1, Salvaged: "b", Damage: store.BrokerDamaged, BrokerAside: "b"}, broker},
		{store.Stats{Damages: 2, Salvaged: "s", BrokerAside: "b"},
			"The store was damaged. What could be read was kept, and the file was set aside as s. The embedded MQTT broker's files were damaged too; see b."},
		{store.Stats{Damages: 2, Salvaged: "b", Damage: store.BrokerDamaged, BrokerAside: "b"}, broker},
	} {
		s := well(time.Duration(i) * time.Second)
		s.Store = c.stats
		a.Observe(s)
		all := b.Present()
		r := all[slices.IndexFunc(all, func(r *record.Record) bool { return r.Alarm == "store_damaged" })]
		if said := board.MessageField.Of(r); said != c.want {
			t.Errorf("step %d: %s", i, said)
		}
	}
}

func TestMetricsAndSeriesCarryTheCounts(t *testing.T) {
	w := httptest.NewRecorder()
	Metrics(well(0).Report).ServeHTTP(w, httptest.NewRequest("GET", "/metrics", nil))
	for _, line := range []string{
		`rigfloor_polls_total{bus="floor",device="cell"} 50`,
		`rigfloor_poll_errors_total{bus="floor",device="cell",kind="timeout"} 2`,
		`rigfloor_bus_load_ratio{bus="floor"} 0.25`,
		`rigfloor_backlog_age_seconds{destination="mqtt"} 60`,
		`rigfloor_records_dropped_total{class="event"} 0`,
		"\ngo_goroutines ",
	} {
		if !strings.Contains(w.Body.String(), line) {
			t.Errorf("no %s", line)
		}
	}
	got := map[string]float64{}
	for _, r := range well(0).Report().Records() {
		for _, f := range r.Fields {
			got[r.Name+" "+f.Key] = f.Number
		}
	}
	if got["bus:floor errors_timeout"] != 2 || got["destination:mqtt backlog"] != 7 || got["daemon store_pct"] != 10 {
		t.Errorf("series: %v", got)
	}
}

type journal struct {
	board.Discard
	events []string
}

func (j *journal) Transition(r *record.Record, _ board.Saved) {
	state, _ := r.Field("state")
	j.events = append(j.events, r.Alarm+":"+state.Text)
}

func TestAlarms(t *testing.T) {
	once := func(name string) string { return name + ":unacknowledged " + name + ":returned_unacknowledged" }
	lose := func(s *Snapshot) { s.Destinations[0].Connected = false }
	for name, c := range map[string]struct {
		from, to int // seconds
		fault    func(*Snapshot)
		want     string
	}{
		"broker restarts": {5, 10, lose, ""},
		"broker lost":     {5, 60, lose, once("mqtt_lost")},
		"store full":      {5, 60, func(s *Snapshot) { s.Store.Full = true }, once("store_full")},
		"disk full":       {5, 60, func(s *Snapshot) { s.Store.WriteError = errors.New("full") }, once("store_failing")},
		"damaged":         {0, 60, func(s *Snapshot) { s.Store.Salvaged = "old.db" }, once("store_damaged")},
		"damaged twice":   {0, 60, func(s *Snapshot) { s.Store.Salvaged, s.Store.Damages = "old.db", 1+int(s.Uptime.Seconds())/30 }, "store_damaged:unacknowledged " + once("store_damaged")},
		"clock steps":     {5, 1000, func(s *Snapshot) { s.Time = s.Time.Add(-time.Hour) }, once("clock")},
		"clock slews":     {0, 1000, func(s *Snapshot) { s.Time = s.Time.Add(s.Uptime / 2000) }, ""},
		"1970":            {0, 1000, func(s *Snapshot) { s.Time = time.Unix(0, 0).Add(s.Uptime) }, "clock:unacknowledged"},
	} {
		var a Alarms
		j := &journal{}
		board.New(j).Define(noon, Name, nil, func(p *board.Panel) {
			a.Define(p, []output.Spec{{Name: "mqtt", WhenLost: phrase.Raw("Check the broker.")}})
		})
		for i := range 1000 {
			s := well(time.Duration(i) * time.Second)
			if i >= c.from && i < c.to {
				c.fault(&s)
			}
			a.Observe(s)
		}
		if got := strings.Join(j.events, " "); got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}
