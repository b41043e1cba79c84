package report

import (
	"io"
	"strings"
)

func (w *wellDay) writeCSV(out io.Writer) error {
	columns := []string{"duration_h", "running_h", "unrecorded_h", "strokes", "production_" + w.VolumeUnit()}
	for _, m := range measures {
		key := m.Key(w.system)
		columns = append(columns, "least_"+key, "mean_"+key, "most_"+key)
	}
	t := w.newTable(out, append(columns, "subject", "raised", "by", "text"))
	t.add("day", w.Name, w.From, w.tallyRow(&w.Day))
	for _, hour := range w.hours.tallies {
		t.add("hour", w.Name, hour.From, w.tallyRow(&hour))
	}
	for _, d := range w.Diagnoses() {
		t.add("diagnosis", w.Name, w.From, row{"subject": textCell(d.Diagnosis), "duration_h": numberCell(d.Time.Hours())})
	}
	for _, g := range w.Gaps {
		t.add("gap", w.Name, g.From, row{"duration_h": numberCell(g.Length().Hours()), "text": textCell(w.Explain(g))})
	}
	for _, a := range w.Alarms {
		t.add("alarm", w.Name, a.First, row{
			"subject": textCell(a.Alarm), "raised": numberCell(float64(a.Raised)), "duration_h": numberCell(a.Active.Hours()),
			"text": textCell(strings.TrimSpace(a.Message + " " + a.Action)),
		})
	}
	if w.Advice.Text() != "" {
		t.add("advice", w.Name, w.Advice.Time, row{"text": textCell(w.Advice.Text())})
	}
	if w.Warning.Text() != "" {
		t.add("warning", w.Name, w.Warning.Time, row{"text": textCell(w.Warning.Text())})
	}
	return t.finish(w.job, w.Actions)
}

// tallyRow leaves a period with no strokes blank, since the unit may have run unseen.
func (w *wellDay) tallyRow(t *tally) row {
	r := row{"duration_h": numberCell(t.Length().Hours()), "unrecorded_h": numberCell(t.Unrecorded().Hours())}
	if t.Running == 0 {
		return r
	}
	r["running_h"], r["strokes"] = numberCell(t.Running.Hours()), numberCell(float64(t.Strokes))
	r["production_"+w.VolumeUnit()] = numberCell(t.Produced().value)
	for i, m := range measures {
		key := m.Key(w.system)
		least, mean, most := t.spreads[i].values()
		r["least_"+key], r["mean_"+key], r["most_"+key] = numberCell(least), numberCell(mean), numberCell(most)
	}
	return r
}
