package report

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/record"
	"rigfloor/internal/test/proptest"
)

func made(at time.Duration, verdict string, peak float64) *record.Record {
	return stored(record.Makeup, at, numbers{"peak_torque_ftlbf": peak, "low_ftlbf": 19000, "target_ftlbf": 19000, "high_ftlbf": 22000}, texts{"verdict": verdict})
}

func TestFiguresAgreeWithTheVerdict(t *testing.T) {
	s, day := sourceOf(t, config.Store{}), 0
	cell := regexp.MustCompile(`<td class="n">([\d,.]+)`)
	number := func(text string) float64 { return must(strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)) }
	proptest.Check(t, func(r *rapid.T) {
		day++
		low := rapid.Float64Range(50, 90_000).Draw(r, "low")
		high := 1.2 * low
		past := func(limit, way float64) float64 {
			return math.Nextafter(limit+way*math.Pow(10, rapid.Float64Range(-14, 1).Draw(r, "margin")), way*math.MaxFloat64)
		}
		for verdict, peak := range map[string]float64{"under": past(low, -1), "over": past(high, 1)} {
			s.Store.Append(stored(record.Makeup, time.Duration(day)*time.Second, numbers{"peak_torque_ftlbf": peak, "low_ftlbf": low, "target_ftlbf": low, "high_ftlbf": high}, texts{"verdict": verdict}))
		}
		must(0, s.Store.Sync(t.Context()))
		for system, suffix := range map[units.System]string{units.Oilfield: "_ftlbf", units.Metric: "_knm"} {
			q := ask("csv")
			q.Units, q.From, q.To = system.String(), midnight.Add(time.Duration(day)*time.Second).Format(time.RFC3339), midnight.Add(time.Duration(day+1)*time.Second).Format(time.RFC3339)
			for _, row := range rowsOf(written(s.Makeups(t.Context(), q)))["makeup"] {
				peak := number(row["peak_torque"+suffix])
				if row["verdict"] == "over" && peak <= number(row["high"+suffix]) || row["verdict"] == "under" && (peak >= number(row["low"+suffix]) || number(row["peak_vs_target_pct"]) >= 0) {
					r.Errorf("%v", row)
				}
			}
			// The row of totals has the window, five counts and three peaks. Each joint's row then starts with its peak.
			q.Format = "html"
			tables := strings.Split(written(s.Makeups(t.Context(), q)), "<table>")
			totals := cell.FindAllStringSubmatch(tables[1], -1)
			if number(totals[8][1]) >= number(totals[0][1]) || number(totals[10][1]) <= number(totals[2][1]) {
				r.Errorf("the totals are %v", totals)
			}
			if !strings.Contains(tables[2], totals[8][0]+"<") || !strings.Contains(tables[2], totals[10][0]+"<") {
				r.Errorf("the joints lack the peaks of %v", totals)
			}
		}
	})
}

func TestDigitsAreAddedOnlyAsNeeded(t *testing.T) {
	q := ask("html")
	q.Units = "metric"
	wantPage(t, written(sourceOf(t, config.Store{}, made(0, "over", 22001)).Makeups(t.Context(), q)), ">29.829<", ">29.828<")
	wantPage(t, written(sourceOf(t, config.Store{}, made(0, "over", 23000)).Makeups(t.Context(), q)), ">31.18<", ">29.83<")
}

func TestJointsKeepTheirOrderWhateverTheClockDid(t *testing.T) {
	const h, year = time.Hour, 365 * 24 * time.Hour
	type stamp struct {
		tong string
		at   time.Duration
	}
	for name, c := range map[string]struct {
		recorded []stamp
		want     string // indexes of recorded
		note     string
	}{
		"two tongs overlap":  {[]stamp{{"a", h + time.Second}, {"b", h}}, "10", ""},
		"set back":           {[]stamp{{"a", 2 * h}, {"a", 4 * h}, {"a", 3 * h}, {"a", 5 * h}}, "0123", "set back before joint 3"},
		"seen on two tongs":  {[]stamp{{"a", 4 * h}, {"b", 2 * h}}, "01", "set back before joint 2"},
		"still to come":      {[]stamp{{"a", 50 * h}, {"a", 51 * h}, {"a", h}}, "012", "are included: 2."},
		"only still to come": {[]stamp{{"a", -h}, {"a", 50 * h}}, "1", "are included: 1."},
		"once ran ahead":     {[]stamp{{"a", year}, {"a", -h}, {"a", h}}, "2", ""},
		"lost for a while":   {[]stamp{{"a", h}, {"a", -year}, {"a", 2 * h}}, "02", "are left out: 1."},
	} {
		t.Run(name, func(t *testing.T) {
			var rs []*record.Record
			for i, s := range c.recorded {
				rs = append(rs, made(s.at, "ok", float64(i)))
				rs[i].Name = s.tong
			}
			s, q := sourceOf(t, config.Store{}, rs...), ask("csv")
			q.To, q.Now = "", midnight.Add(6*h)
			rows, want, notes := rowsOf(written(s.Makeups(t.Context(), q))), []texts{}, ""
			for i, index := range c.want {
				want = append(want, texts{"joint": strconv.Itoa(i + 1), "peak_torque_ftlbf": string(index)})
			}
			wantRows(t, rows["makeup"], want...)
			for _, note := range rows["note"] {
				notes += note["text"]
			}
			if !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
				t.Errorf("the notes are %q, want %q", notes, c.note)
			}
		})
	}
}
