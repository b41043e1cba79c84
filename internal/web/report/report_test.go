package report

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/config"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// midnight starts a day of 25 hours in Chicago.
var midnight = time.Date(2026, 11, 1, 5, 0, 0, 0, time.UTC)

func ask(format string) Request {
	return Request{From: "2026-11-01", To: "2026-11-01", Day: "2026-11-01", Zone: "America/Chicago", Units: "oilfield", Format: format, Now: midnight.Add(48 * time.Hour)}
}

type (
	numbers = map[string]float64
	texts   = map[string]string
)

func stored(kind record.Kind, at time.Duration, n numbers, s texts) *record.Record {
	r := &record.Record{Kind: kind, Name: "a", ID: record.NewID(), Time: midnight.Add(at)}
	for key, v := range n {
		r.AddNumber(key, v)
	}
	for key, v := range s {
		r.AddText(key, v)
	}
	return r
}

func alarmAt(at time.Duration, name string, active bool, s texts) *record.Record {
	r := stored(record.Alarm, at, nil, s)
	r.Alarm = name
	r.AddFlag("active", active)
	return r
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func sourceOf(t testing.TB, cfg config.Store, rs ...*record.Record) Source {
	s := must(store.Open(t.TempDir(), cfg, nil))
	t.Cleanup(func() { s.Close() })
	for some := range slices.Chunk(rs, 1000) {
		s.Append(some...)
		if err := s.Sync(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	return Source{Store: s}
}

func written(doc *Document, err error) string {
	var out strings.Builder
	return must(&out, must(doc, err).Write(&out)).String()
}

// rowsOf reads a CSV report into its rows of each kind.
func rowsOf(file string) map[string][]texts {
	lines := must(csv.NewReader(strings.NewReader(strings.TrimPrefix(file, "\ufeff"))).ReadAll())
	rows := map[string][]texts{}
	for _, line := range lines[1:] {
		r := texts{}
		for i, column := range lines[0] {
			r[column] = line[i]
		}
		rows[line[0]] = append(rows[line[0]], r)
	}
	return rows
}

func wantRows(t *testing.T, got []texts, want ...texts) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d rows, want %d: %v", len(got), len(want), got)
	}
	for i := range want {
		for column, v := range want[i] {
			if cell, ok := got[i][column]; !ok || cell != v {
				t.Errorf("row %d: %s = %q, want %q", i, column, cell, v)
			}
		}
	}
}

func wantPage(t *testing.T, page string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(page, part) {
			t.Errorf("the page lacks %q", part)
		}
	}
	for _, part := range []string{"<script", "style=", "NaN", "ZgotmplZ"} {
		if strings.Contains(page, part) {
			t.Errorf("the page has %q", part)
		}
	}
	_, css, _ := strings.Cut(page, "<style>")
	css, _, _ = strings.Cut(css, "</style>")
	if sum := sha256.Sum256([]byte(css)); !strings.Contains(Policy(), base64.StdEncoding.EncodeToString(sum[:])) {
		t.Error("the policy does not allow the page's style sheet")
	}
}

func TestMakeupsInTwoUnitSystems(t *testing.T) {
	first := stored(record.Makeup, 90*time.Minute, numbers{"peak_torque_ftlbf": 18000, "low_ftlbf": 19000, "target_ftlbf": 20000, "high_ftlbf": 22000}, texts{"verdict": "under"})
	first.Curve = &record.Curve{Key: "trace", Offsets: []time.Duration{0, 1e9, 2e9, 3e9}, Columns: []record.Column{{Key: "torque_ftlbf", Values: []float64{0, 9000, math.NaN(), 18000}}}}
	const kNm = 1.3558179483314e-3 // one ft-lbf, from NIST SP 811
	s := sourceOf(t, config.Store{}, first,
		stored(record.Makeup, 150*time.Minute, numbers{"peak_torque_knm": 21000 * kNm, "low_knm": 19000 * kNm, "target_knm": 20000 * kNm, "high_knm": 22000 * kNm}, texts{"verdict": "ok"}),
		stored(record.Makeup, 24*time.Hour, nil, texts{"verdict": "unknown", "doubt": "<script>"}),
		stored(record.Makeup, 25*time.Hour, nil, nil),
		stored(record.Action, time.Hour, nil, texts{"action": "zeroed", "by": "=1+1"}),
		alarmAt(2*time.Hour, "under_torque", true, texts{"event": "shelved", "by": "driller", "reason": "test"}),
		alarmAt(3*time.Hour, "under_torque", false, texts{"event": "cleared", "by": "driller"}))
	rows := rowsOf(written(s.Makeups(t.Context(), ask("csv"))))
	wantRows(t, rows["makeup"],
		texts{"time": "2026-11-01 01:30:00", "utc_offset_h": "-5", "peak_torque_ftlbf": "18000", "peak_vs_target_pct": "-10"},
		texts{"time": "2026-11-01 01:30:00", "utc_offset_h": "-6", "peak_torque_ftlbf": "21000"},
		texts{"verdict": "unknown", "peak_torque_ftlbf": ""})
	wantRows(t, rows["action"], texts{"by": "'=1+1"}, texts{"text": "alarm under torque: shelved (test)"})
	page := written(s.Makeups(t.Context(), ask("html")))
	wantPage(t, page, "25 hours long", "01:30:00 -06:00", "&lt;script&gt;", `<td class="n">19,500`)
	_, curve, _ := strings.Cut(page, `class="curve" d="`)
	if curve, _, _ = strings.Cut(curve, `"`); strings.Count(curve, "M") != 2 {
		t.Errorf("the trace is not broken at its gap: %s", curve)
	}
}

func TestManyJointsWithOneTime(t *testing.T) {
	var rs []*record.Record
	for range maxJoints + 1 {
		rs = append(rs, stored(record.Makeup, time.Hour, nil, nil))
	}
	s := sourceOf(t, config.Store{}, rs...)
	rows := rowsOf(written(s.Makeups(t.Context(), ask("csv"))))["makeup"]
	if !slices.EqualFunc(rows, rs, func(got texts, r *record.Record) bool { return got["id"] == r.ID }) {
		t.Errorf("paging lost or repeated joints: %d of %d", len(rows), len(rs))
	}
	if _, err := s.Makeups(t.Context(), ask("html")); !errors.As(err, new(BadRequest)) {
		t.Errorf("a page of too many joints: %v", err)
	}
}

// pumping returns strokes at 10 a minute and 240 bbl a day, which is 10 bbl an hour.
func pumping(from, to time.Duration, counter float64, diagnosis string, fillage float64) (rs []*record.Record) {
	for at := from; at < to; at += 6 * time.Second {
		rs = append(rs, stored(record.Stroke, at,
			numbers{"spm": 10, "production_bpd": 240, "fillage_pct": fillage, "peak_load_lbf": 20000, "min_load_lbf": -50, "running_h": counter + (at - from).Hours()},
			texts{"diagnosis": diagnosis, "balance_advice": "Move the weights out."}))
	}
	return rs
}

func TestWellDayKeepsItsGaps(t *testing.T) {
	s := sourceOf(t, config.Store{}, slices.Concat(
		pumping(-time.Minute, time.Hour, -1.0/60, "normal", 100), pumping(3*time.Hour, 210*time.Minute, 1.25, "fluid_pound", 70),
		[]*record.Record{
			alarmAt(-time.Hour, "unbalanced", true, nil), alarmAt(-time.Hour, "low_load", true, nil), alarmAt(-time.Minute, "low_load", false, nil),
			alarmAt(time.Hour, "stopped", true, nil), alarmAt(2*time.Hour, "stopped", true, nil), alarmAt(150*time.Minute, "stopped", false, nil),
		})...)
	rows := rowsOf(written(s.Well(t.Context(), ask("csv"))))
	wantRows(t, rows["day"], texts{"duration_h": "25", "running_h": "1.5", "unrecorded_h": "23.5", "strokes": "900", "production_bbl": "15", "mean_fillage_pct": "90", "least_min_load_lbf": "-50", "most_gearbox_load_pct": ""})
	wantRows(t, rows["hour"][:2], texts{"strokes": "600", "production_bbl": "10"}, texts{"strokes": "", "production_bbl": "", "unrecorded_h": "1"})
	wantRows(t, rows["diagnosis"], texts{"subject": "normal", "duration_h": "1"}, texts{"subject": "fluid_pound", "duration_h": "0.5"})
	wantRows(t, rows["gap"], texts{"duration_h": "2", "text": "The stopped alarm was active. The unit was seen to run for 15 min 0 s of it."}, texts{"duration_h": "21.5", "text": "Nothing is known."})
	wantRows(t, rows["alarm"], texts{"subject": "unbalanced", "raised": "0", "duration_h": "25"}, texts{"subject": "stopped", "raised": "1", "duration_h": "1.5"})
	wantRows(t, rows["note"])
	wantPage(t, written(s.Well(t.Context(), ask("html"))), "15.0 bbl", "Move the weights out.", `class="gap"`, "does not have this card")

	metric := ask("csv")
	metric.Units = "metric"
	wantRows(t, rowsOf(written(s.Well(t.Context(), metric)))["day"], texts{"production_m3": "2.3848", "most_peak_load_kn": "88.9644"})
	empty := ask("html")
	empty.Day = "2026-10-01"
	wantPage(t, written(s.Well(t.Context(), empty)), "running time and production are not known")
}

func TestAClockSetBackCountsNoTimeTwice(t *testing.T) {
	s := sourceOf(t, config.Store{}, slices.Concat(pumping(0, 6*time.Minute, 0, "normal", 100), pumping(0, 6*time.Minute, 0.1, "normal", 100))...)
	wantRows(t, rowsOf(written(s.Well(t.Context(), ask("csv"))))["day"], texts{"running_h": "0.1", "strokes": "120"})
}

func TestRemovedRecordsAreOwnedUpTo(t *testing.T) {
	s := sourceOf(t, config.Store{MaxSize: 256 << 10, Keep: time.Hour}, pumping(0, 4*time.Hour, 0, "normal", 100)...)
	wantPage(t, written(s.Well(t.Context(), ask("html"))), "already removed strokes and cards from before 2026-11-01")
	if notes := rowsOf(written(s.Well(t.Context(), ask("csv"))))["note"]; len(notes) != 1 {
		t.Errorf("notes: %v", notes)
	}
}

func TestTextIsNoFormula(t *testing.T) {
	for in, want := range map[string]cell{
		"=A1": `"'=A1"`, "\t+1": `"' +1"`, "-2": `"'-2"`, "@x": `"'@x"`, "a;=b": `"a;'=b"`, "a\n=b": `"a =b"`, `a-b, "c"`: `"a-b, ""c"""`,
	} {
		if got := textCell(in); got != want {
			t.Errorf("%q gives %s, want %s", in, got, want)
		}
	}
}

func TestTypedTimes(t *testing.T) {
	for _, c := range []struct{ zone, from, to, want string }{
		{"America/Chicago", "", "2026-03-08", "2026-03-08T00:00:00-06:00 23h0m0s"},
		{"America/Santiago", "", "2026-09-06", "2026-09-06T01:00:00-03:00 23h0m0s"},
		{"America/Havana", "", "2026-11-01", "2026-11-01T00:00:00-04:00 25h0m0s"},
		{"UTC", "12h", "", "2026-11-02T17:00:00Z 12h0m0s"},
		{"UTC", "7 days", "1d", "2026-10-27T05:00:00Z 144h0m0s"},
		{"UTC", "Yesterday", "2026-11-02 6:00", "2026-11-02T00:00:00Z 6h0m0s"},
		{"UTC", "2026-11-02T06:00:00 02:00", "2026-11-02t05:00:00.5z", "2026-11-02T04:00:00Z 1h0m0.5s"},
		{"America/Chicago", "2026-11-01 01:30", "", "comes twice"},
		{"America/Chicago", "2026-03-08 02:30", "", "skip"},
		{"UTC", "03/08/2026", "", "write a date"},
		{"UTC", "1h", "2h", "must be before"},
		{"UTC", "400d", "", "366 days"},
		{"UTC", "2030-01-01", "", "future"},
		{"Mars", "", "", "time zone"},
	} {
		p, err := Request{Zone: c.zone, From: c.from, To: c.to, Now: ask("").Now}.period()
		got := p.From.Format(time.RFC3339) + " " + p.Length().String()
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%v: %s", c, got)
		}
	}
}

func FuzzTypedTimes(f *testing.F) {
	f.Add("2026-11-01 01:30", "12h")
	f.Add("2026-03-08T06:00:00-05:00", "today")
	f.Fuzz(func(t *testing.T, from, to string) {
		p, err := Request{Zone: "America/Chicago", From: from, To: to, Now: midnight}.period()
		if err == nil && (p.Length() == 0 || p.Length() > maxPeriod) {
			t.Errorf("accepted %v", p)
		}
	})
}

func TestThinKeepsPeaksAndGaps(t *testing.T) {
	x, y := make([]float64, 1000), make([]float64, 1000)
	y[333], y[335], y[777] = 9, math.NaN(), -4
	_, y = thin(x, y, 100)
	if len(y) > 210 || !slices.Contains(y, 9) || !slices.Contains(y, -4) || !slices.ContainsFunc(y, math.IsNaN) {
		t.Errorf("thinned to %v", y)
	}
}

func BenchmarkWellDay(b *testing.B) {
	s := sourceOf(b, config.Store{}, pumping(0, 25*time.Hour, 0, "normal", 100)...)
	for b.Loop() {
		if err := must(s.Well(b.Context(), ask("html"))).Write(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}
