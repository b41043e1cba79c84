package sparkplug

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
)

var epoch = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)

// floor is a load cell and its tong.
var floor = Layout{[]deviceLayout{
	{name: "cell", source: "cell", patience: lostAfter, live: []field{{"pull_lbf", typeDouble, "lbf"}, {"count", typeDouble, ""}}},
	{name: "tong", source: "cell", patience: lostAfter, records: []recordLayout{
		{record.Makeup, "Makeup/", []field{{"id", typeString, ""}, {"peak_torque_ftlbf", typeDouble, "ft-lbf"}}},
	}},
}}

func sample(pull float64) *record.Record {
	r := &record.Record{Kind: record.Device, Name: "cell", Time: epoch}
	r.AddNumber("pull_lbf", pull)
	r.AddNumber("count", 1)
	return r
}

func failed(reason string) *record.Record {
	return &record.Record{Kind: record.Device, Name: "cell", Time: epoch,
		Bad: []record.Gap{{Key: "pull_lbf", Reason: reason}, {Key: "count", Reason: reason}}}
}

func makeup(id string, peak float64) *record.Record {
	r := &record.Record{Kind: record.Makeup, Name: "tong", ID: id, Time: epoch}
	r.AddNumber("peak_torque_ftlbf", peak)
	return r
}

func alarm(name, alarm, state string) *record.Record {
	r := &record.Record{Kind: record.Alarm, Name: name, Alarm: alarm, ID: record.NewID(), Time: epoch}
	r.AddText("state", state)
	return r
}

func bornModel() *model {
	m := newModel(epoch, floor)
	m.live(epoch, sample(5), true)
	m.open(0)
	m.take(epoch)
	return m
}

// want compares messages with their summaries, in which only data lists its metrics.
func want(t *testing.T, out []message, summaries ...string) {
	t.Helper()
	var got []string
	for _, m := range out {
		s := strings.TrimSpace(m.verb + " " + m.device)
		if m.historical {
			s += " historical"
		}
		for _, x := range m.metrics {
			switch {
			case !strings.HasSuffix(m.verb, "DATA"):
			case x.quality != good:
				s += fmt.Sprintf(" %s!%d%s", x.name, x.quality, x.reason)
			case x.dataType == typeString:
				s += " " + x.name + "=" + x.text
			default:
				s += fmt.Sprintf(" %s=%v", x.name, x.number)
			}
		}
		got = append(got, s)
	}
	if !slices.Equal(got, summaries) {
		t.Errorf("got  %q\nwant %q", got, summaries)
	}
}

func valueIn(t *testing.T, m message, name string) reading {
	t.Helper()
	i := slices.IndexFunc(m.metrics, func(x metric) bool { return x.name == name })
	if i < 0 {
		t.Fatalf("%s %s has no %s", m.verb, m.device, name)
	}
	return m.metrics[i].reading
}

func TestOnlyChangesAreReported(t *testing.T) {
	m := bornModel()
	for _, r := range []*record.Record{sample(5), sample(6), sample(6), failed("timeout"), failed("timeout"), sample(6)} {
		m.live(epoch, r, true)
	}
	want(t, m.take(epoch), "DDATA cell pull_lbf=6", "DDATA cell pull_lbf!0timeout count!0timeout", "DDATA cell pull_lbf=6 count=1")
}

func TestAnIntervalReportsTheLatestSample(t *testing.T) {
	m := bornModel()
	m.live(epoch, sample(6), false)
	m.live(epoch, sample(7), false)
	want(t, m.take(epoch))
	m.sweep()
	m.sweep()
	want(t, m.take(epoch), "DDATA cell pull_lbf=7")
}

func TestASilentDeviceGoesStaleAndDiesWithItsAssets(t *testing.T) {
	m := bornModel()
	m.watch(epoch.Add(lostAfter))
	want(t, m.take(epoch))
	later := epoch.Add(lostAfter + 1)
	m.watch(later)
	m.watch(later)
	want(t, m.take(later), "DDATA cell pull_lbf!500stale count!500stale", "DDEATH cell", "DDEATH tong")
	m.birthsDue = true
	want(t, m.take(later), "NBIRTH")

	m.live(later, sample(9), false)
	m.watch(later)
	out := m.take(later)
	want(t, out, "DBIRTH cell", "DBIRTH tong")
	if v := valueIn(t, out[0], "pull_lbf"); v.number != 9 {
		t.Errorf("born with %+v", v)
	}
}

func TestABadSensorIsNotALostDevice(t *testing.T) {
	for reason, deaths := range map[string][]string{
		"no_data": nil, "out_of_range": nil, "frozen": nil,
		"timeout": {"DDEATH cell", "DDEATH tong"}, "link_down": {"DDEATH cell", "DDEATH tong"},
	} {
		m, later := bornModel(), epoch.Add(time.Minute)
		m.live(later, failed(reason), true)
		m.take(later)
		m.watch(later)
		want(t, m.take(later), deaths...)
	}
}

func TestALostDeviceStillTellsOfItsLossAndItsRecords(t *testing.T) {
	m, later := bornModel(), epoch.Add(time.Minute)
	m.alarm(alarm("tong", "no_data", "normal"))
	m.watch(later)
	want(t, m.take(later), "NBIRTH")
	m.alarm(alarm("tong", "no_data", "unacknowledged"))
	want(t, m.take(later), "NDATA tong/Alarms/no_data/state=unacknowledged")
	want(t, m.stored(later, makeup("a", 1), false), "DBIRTH tong", "DDATA tong Makeup/id=a Makeup/peak_torque_ftlbf=1", "DDEATH tong")
}

func TestARecordIsSentWholeAndHistoryLeavesThePresentAlone(t *testing.T) {
	m := bornModel()
	m.stored(epoch, makeup("a", 7), false)
	want(t, m.stored(epoch, makeup("b", 7), false), "DDATA tong Makeup/id=b Makeup/peak_torque_ftlbf=7")
	want(t, m.stored(epoch, makeup("old", 1), true), "DDATA tong historical Makeup/id=old Makeup/peak_torque_ftlbf=1")
	m.birthsDue = true
	if v := valueIn(t, m.take(epoch)[2], "Makeup/id"); v.text != "b" {
		t.Errorf("reborn with %+v", v)
	}
}

func TestAChangedSetOfMetricsBringsBirthsFirst(t *testing.T) {
	m, r := bornModel(), makeup("a", 7)
	r.AddFlag("novel", true)
	births := []string{"NBIRTH", "DBIRTH cell", "DBIRTH tong"}
	want(t, m.stored(epoch, r, false), append(births, "DDATA tong Makeup/id=a Makeup/peak_torque_ftlbf=7 Makeup/novel=1")...)

	m.alarm(alarm("bus:floor", "no_data", "normal"))
	out := m.take(epoch)
	want(t, out, births...)
	valueIn(t, out[0], "bus/floor/Alarms/no_data/state")

	m.forgetAlarm(board.Key{Name: "bus:floor", Alarm: "no_data"})
	if out = m.take(epoch); len(out) != 3 || len(out[0].metrics) != 2 {
		t.Errorf("after forgetting: %+v", out)
	}
}

func TestAnOldEventIsNotShownInANewUnit(t *testing.T) {
	event := func(unit string) *record.Record {
		r := alarm("tong", "over_torque", "unacknowledged")
		r.AddNumber("value", 30)
		r.AddText("unit", unit)
		return r
	}
	m := bornModel()
	m.alarm(event("kN·m"))
	m.take(epoch)
	for unit, quality := range map[string]int{"kN·m": good, "ft-lbf": bad} {
		if v := valueIn(t, m.stored(epoch, event(unit), true)[0], "Alarms/over_torque/value"); v.quality != quality {
			t.Errorf("an event in %s: %+v", unit, v)
		}
	}
}

func TestAStalledBrokerCostsBoundedMemory(t *testing.T) {
	const samples = 3 * maxOutbox
	m := bornModel()
	for i := range samples {
		m.live(epoch, sample(float64(i)), true)
	}
	out := m.take(epoch)
	want(t, out, "NBIRTH", "DBIRTH cell", "DBIRTH tong")
	if v := valueIn(t, out[1], "pull_lbf"); v.number != samples-1 || m.dropped < maxOutbox {
		t.Errorf("born with %+v, having dropped %d", v, m.dropped)
	}
}

// A reload tells the old node of new limits before it is stopped.
func TestALimitInANewUnitIsDeclaredAnew(t *testing.T) {
	state := func(limit float64, unit string) *record.Record {
		r := alarm("tong", "over_torque", "normal")
		r.AddNumber("limit", limit)
		r.AddText("unit", unit)
		return r
	}
	m := bornModel()
	m.alarm(state(30730, "ft-lbf"))
	m.take(epoch)
	m.alarm(state(41.66, "kN·m"))
	out := m.take(epoch)
	want(t, out, "NBIRTH", "DBIRTH cell", "DBIRTH tong")
	limits := slices.DeleteFunc(out[len(out)-1].metrics, func(x metric) bool { return x.key != "limit" })
	if len(limits) != 1 || limits[0].unit != "kN·m" || limits[0].number != 41.66 {
		t.Errorf("limits: %+v", limits)
	}
}
