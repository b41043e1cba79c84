package report

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/monitor/trace"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/text/numeral"
)

// maxJoints bounds a page, which is built in memory. CSV is streamed.
const maxJoints = 2000

var jointMeasures = []record.NumberField{tong.PeakTorque, tong.Low, tong.Target, tong.High, tong.OD, tong.ID, tong.Pulls, tong.Duration}

// window is what a joint was held against.
type window struct {
	Name, Connection  string
	Low, Target, High figure
}

type joint struct {
	window
	Number, Pulls            int
	Time                     time.Time
	Verdict, Doubt           string
	Peak, VsTarget, Duration figure
	Trace                    *chart
}

// Bad reports whether someone should look at the joint.
func (j joint) Bad() bool { return j.Verdict != "ok" && j.Verdict != "breakout" }

// Judgement is the verdict in words.
func (j joint) Judgement() phrase.Text {
	if j.Verdict == "breakout" {
		return phrase.Say("report_breakout", "breakout")
	}
	return term(j.Verdict)
}

// total counts the joints of one tong and window.
type total struct {
	window
	Joints   int
	Verdicts map[string]int
	peaks    spread
	key      string
}

// Peaks returns the least, mean and most.
func (t *total) Peaks() []figure {
	least, mean, most := t.peaks.values()
	return []figure{{least, t.Low.unit, t.Low.places}, {mean, t.Low.unit, t.Low.places}, {most, t.Low.unit, t.Low.places}}
}

type makeups struct {
	*job
	Joints   []joint
	Totals   []*total
	Verdicts map[string]int
	Actions  []action
	Unit     units.Unit
	entries  []store.Entry
}

// Makeups prepares the make-up report. ctx must last until it is written.
func (s Source) Makeups(ctx context.Context, q Request) (*Document, error) {
	p, err := q.period()
	if err != nil {
		return nil, err
	}
	tongs, err := s.assets(ctx, record.Makeup, phrase.Say("report_tong", "tong"), q.Name, tong.Kind.Names(s.Assets))
	if err != nil {
		return nil, err
	}
	j, err := s.start(ctx, q, record.Makeup, p)
	if err != nil {
		return nil, err
	}
	j.Title = phrase.Say("report_makeups", "Make-up report")
	m := &makeups{job: j, Verdicts: map[string]int{}, Unit: j.system.Unit(units.FtLbf)}
	if err := j.noteRetention(ctx, record.Event, phrase.Say("report_makeups_and_actions", "make-ups and operator actions")); err != nil {
		return nil, err
	}
	if m.entries, err = j.listJoints(ctx); err != nil {
		return nil, err
	}
	if m.Actions, err = j.actions(ctx, tongs); err != nil {
		return nil, err
	}
	if !j.csv {
		if err := m.visit(ctx, m.add); err != nil {
			return nil, err
		}
		m.sharpen()
	}
	return j.document("makeups-"+cmp.Or(q.Name, "all")+p.From.Format("-2006-01-02-1504"),
		func(w io.Writer) error { return pages[j.lang]().ExecuteTemplate(w, "makeups.html", m) },
		func(w io.Writer) error { return m.writeCSV(ctx, w) }), nil
}

func (m *makeups) visit(ctx context.Context, visit func(*record.Record) error) error {
	damaged, err := m.store.Visit(ctx, record.Makeup, m.entries, visit)
	m.noteDamage(record.Makeup, damaged)
	return err
}

func (m *makeups) joint(r *record.Record, number int) joint {
	j := joint{
		window: window{r.Name, tong.Type.Of(r), m.read(r, tong.Low), m.read(r, tong.Target), m.read(r, tong.High)},
		Number: number, Time: r.Time, Verdict: cmp.Or(tong.Verdict.Of(r), "unknown"), Doubt: m.lang.Say(tong.Doubt.Said(r)),
		Peak: m.read(r, tong.PeakTorque), Duration: m.read(r, tong.Duration),
	}
	if n := m.read(r, tong.Pulls); n.Known() {
		j.Pulls = int(n.value)
	}
	if tong.Breakout.Of(r) {
		j.Verdict = "breakout"
	}
	j.keepPast()
	j.VsTarget = figure{value: 100 * (j.Peak.value/j.Target.value - 1), unit: units.Pct}
	return j
}

func (m *makeups) add(r *record.Record) error {
	if len(m.Joints) == maxJoints {
		return badRequest(phrase.Say("report_too_many_joints", "a page holds {most} joints, and the next is at {time}: end the period there, name one tong, or ask for CSV",
			strconv.Itoa(maxJoints), m.typed(r.Time)))
	}
	j := m.joint(r, len(m.Joints)+1)
	if od, id := m.read(r, tong.OD), m.read(r, tong.ID); od.Known() {
		j.Connection += fmt.Sprintf(" %.5g × %.5g %s", od.value, id.value, od.unit)
	}
	j.Trace = m.trace(r, j)
	m.Joints = append(m.Joints, j)
	m.Verdicts[j.Verdict]++
	// A change of units moves a window's last digits.
	key := fmt.Sprintf("%s %s %.10g %.10g %.10g", j.Name, j.Connection, j.Low.value, j.Target.value, j.High.value)
	i := slices.IndexFunc(m.Totals, func(t *total) bool { return t.key == key })
	if i < 0 {
		i, m.Totals = len(m.Totals), append(m.Totals, &total{window: j.window, key: key, Verdicts: map[string]int{}})
	}
	t := m.Totals[i]
	t.Joints++
	t.Verdicts[j.Verdict]++
	if j.Verdict != "unknown" {
		t.peaks.add(j.Peak.value, 1)
	}
	return nil
}

func (m *makeups) trace(r *record.Record, j joint) *chart {
	torque := trace.Torque.ColumnOf(r, m.system)
	if len(torque) == 0 {
		return nil
	}
	seconds := make([]float64, len(r.Curve.Offsets))
	for i, offset := range r.Curve.Offsets {
		seconds[i] = offset.Seconds()
	}
	c := newChart(phrase.Say("report_trace_chart", "Torque, {unit}, against seconds", m.Unit.String()), 236, 130, fit(0, seconds), fit(0.04, torque, []float64{0, j.High.value}))
	c.box("window", c.x, axis{j.Low.value, j.High.value})
	c.level("limit", j.Target.value)
	seconds, torque = thin(seconds, torque, 100)
	c.line("curve", seconds, torque)
	return c
}

// Peaks plots every joint's peak against its window, or is nil with no joints.
func (m *makeups) Peaks() *chart {
	if len(m.Joints) == 0 {
		return nil
	}
	var all []float64
	for _, j := range m.Joints {
		all = append(all, j.Peak.value, j.Low.value, j.High.value)
	}
	c := newChart(phrase.Say("report_peaks_chart", "Peak torque, {unit}, by joint", m.Unit.String()), 720, 150, axis{0.5, float64(max(len(m.Joints), 5)) + 0.5}, fit(0.1, all))
	for _, j := range m.Joints {
		c.box("window", axis{float64(j.Number) - 0.5, float64(j.Number) + 0.5}, axis{j.Low.value, j.High.value})
	}
	for _, j := range m.Joints {
		class := "dot"
		if j.Bad() {
			class = "dot flagged"
		}
		c.line(class, []float64{float64(j.Number)}, []float64{j.Peak.value})
	}
	return c
}

func (m *makeups) writeCSV(ctx context.Context, w io.Writer) error {
	columns := []string{"joint", "verdict", "connection"}
	for _, q := range jointMeasures {
		columns = append(columns, q.Key(m.system))
	}
	t, number := m.newTable(w, append(columns, "peak_vs_target_pct", "by", "text", "id")), 0
	err := m.visit(ctx, func(r *record.Record) error {
		number++
		j := m.joint(r, number)
		cells := row{
			"joint": numberCell(float64(number)), "verdict": textCell(j.Verdict), "connection": textCell(j.Connection),
			"peak_vs_target_pct": roundedCell(j.VsTarget.value, j.offTarget(csvPlaces, numeral.Rounded)), "text": textCell(j.Doubt), "id": textCell(r.ID),
		}
		for _, q := range jointMeasures {
			cells[q.Key(m.system)] = numberCell(m.read(r, q).value)
		}
		places := placesApart(margins(j), csvPlaces, numeral.Rounded)
		for q, f := range map[record.NumberField]figure{tong.PeakTorque: j.Peak, tong.Low: j.Low, tong.Target: j.Target, tong.High: j.High} {
			cells[q.Key(m.system)] = roundedCell(f.value, places)
		}
		t.add("makeup", r.Name, r.Time, cells)
		return nil
	})
	if err != nil {
		return err
	}
	return t.finish(m.job, m.Actions)
}
