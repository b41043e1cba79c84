package live

import (
	"encoding/json"
	"testing"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/record"
)

var start = time.Date(2025, 6, 1, 0, 0, 0, 0, time.UTC)

func at(ms int) time.Time { return start.Add(time.Duration(ms) * time.Millisecond) }

func newTable() *Table {
	t := new(Table)
	t.Apply(start, &config.Site{Units: units.Metric}, []monitor.Asset{{Kind: tong.Kind, Name: "makeup"}})
	return t
}

func torque(v ...float64) *record.Record {
	r := &record.Record{Kind: record.Tong, Name: "makeup"}
	for _, v := range v {
		r.AddNumber("torque_knm", v)
	}
	return r
}

func TestAFrameHoldsOnlyWhatChanged(t *testing.T) {
	table := newTable()
	table.Take(at(0), torque(1))
	table.Take(at(100), torque(2))
	first := table.Since(at(600), 0)
	if u := first.Updates; len(u) != 1 || u[0].Age != 0.5 || u[0].Record.Fields[0].Number != 2 {
		t.Errorf("first frame: %+v", u)
	}
	table.Take(at(700), &record.Record{Kind: record.Alarm, Name: "makeup"})
	if next := table.Since(at(800), first.Change); len(next.Updates)+len(next.Traces) != 0 || next.Alarms == first.Alarms {
		t.Errorf("after an alarm: %+v", next)
	}
	table.Apply(at(900), &config.Site{}, nil)
	if next := table.Since(at(900), 0); len(next.Updates) != 0 || next.Site == first.Site {
		t.Errorf("after a reload: %+v", next)
	}
}

func TestATraceKeepsPeaksAndGaps(t *testing.T) {
	table := newTable()
	for i, r := range []*record.Record{torque(1), torque(9), torque(2), torque(), torque(), torque(3)} {
		table.Take(at(20*i), r)
	}
	got, err := json.Marshal(table.Since(at(200), 0).Traces["makeup"])
	if want := "[[0.00,9],[0.05,null],[0.10,3]]"; err != nil || string(got) != want {
		t.Errorf("trace %s, %v; want %s", got, err, want)
	}
}

func TestATraceIsBounded(t *testing.T) {
	table := newTable()
	for ms := 0; ms < 100_000; ms += 10 {
		table.Take(at(ms), torque(1))
	}
	if n := len(table.Since(at(100_000), 0).Traces["makeup"]); n != 600 {
		t.Errorf("%d points, want 30 s at 20 a second", n)
	}
}

func TestTheLatestRecordJoinsHistoryOnce(t *testing.T) {
	table := newTable()
	old, latest := &record.Record{ID: "a"}, &record.Record{Kind: record.Makeup, Name: "makeup", ID: "b"}
	table.Take(at(0), latest)
	for _, history := range [][]*record.Record{{old}, {latest, old}} {
		if got := table.WithLatest("makeup", record.Makeup, history); len(got) != 2 || got[0] != latest {
			t.Errorf("from %d stored: %+v", len(history), got)
		}
	}
}

func BenchmarkTake(b *testing.B) {
	table, r := newTable(), torque(1)
	for ms := 0; b.Loop(); ms += 20 {
		table.Take(at(ms), r)
	}
}
