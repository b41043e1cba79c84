package report

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/monitor/well"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

var (
	templateAction = regexp.MustCompile(`\{\{.*?\}\}`)
	markup         = regexp.MustCompile(`(?s)<style>.*?</style>|<[^>]*>|&#?\w+;`)
	word           = regexp.MustCompile(`\pL{2,}`)
)

func TestTemplatesHoldNoWordsOfTheirOwn(t *testing.T) {
	said := regexp.MustCompile(`say "(\w+)"`)
	for _, name := range must(fs.Glob(pageFiles, "*.html")) {
		source := string(must(pageFiles.ReadFile(name)))
		bare := templateAction.ReplaceAllString(source, "")
		found := word.FindAllString(markup.ReplaceAllString(bare, " "), -1)
		found = append(found, regexp.MustCompile(`\b(title|alt|aria-label)="[^"]+"`).FindAllString(bare, -1)...)
		if len(found) > 0 {
			t.Errorf("%s has %q; declare them in labels.go", name, found)
		}
		for _, m := range said.FindAllStringSubmatch(source, -1) {
			if labels[m[1]].IsZero() {
				t.Errorf("%s says %s, which is no label", name, m[1])
			}
		}
	}
}

func TestEveryPublishedNameInAReportHasItsSpanish(t *testing.T) {
	var texts []phrase.Text
	for _, value := range slices.Concat(tong.Verdict.Values, strokerecord.Diagnosis.Values, board.PriorityField.Values, board.EventField.Values) {
		texts = append(texts, term(value))
	}
	for _, kind := range []*monitor.Kind{tong.Kind, well.Kind} {
		for _, s := range *kind.Alarms {
			texts = append(texts, alarmTitle(s.Alarm))
		}
		for _, s := range kind.Services {
			texts = append(texts, term(s.Name))
		}
		for _, l := range kind.Records {
			for _, f := range l.Fields {
				switch name, _ := declared(f.Key(units.Metric)); {
				case l.Kind != record.Action, name == "by", name == "origin_code", name == "origin_values":
				case name == "action":
					for _, value := range f.Values {
						texts = append(texts, label("did_", value))
					}
				default:
					texts = append(texts, label("field_", name))
				}
			}
		}
	}
	spanish := language.Catalog()
	for _, text := range texts {
		if spanish[text.Code()] == "" {
			t.Errorf("no Spanish for %q", text)
		}
	}
}

func saying(r *record.Record, f record.WordsField, text phrase.Text) *record.Record {
	f.Say(record.Draft{Record: r}, text)
	return r
}

// eventfulDay has something for every part of both reports.
func eventfulDay(t *testing.T) Source {
	strokes := slices.Concat(pumping(0, time.Minute, 0, "normal", 100), pumping(3*time.Hour, 181*time.Minute, 1, "fluid_pound", 70))
	for _, r := range strokes {
		r.Fields = slices.DeleteFunc(r.Fields, func(f record.Field) bool { return f.Key == "balance_advice" })
		r.AddNumber("gearbox_load_pct", 80)
		saying(r, strokerecord.BalanceAdvice, phrase.Restore("advice_balanced", "The unit is balanced.", nil))
		saying(r, strokerecord.Warning, phrase.Restore("warning_motor", "The motor disagrees.", nil))
		saying(r, strokerecord.Evidence, phrase.Restore("evidence_no_travel", "the plunger does not move", nil))
	}
	stopped := saying(alarmAt(time.Hour, "stopped", true, texts{"priority": "high"}), board.MessageField, phrase.Restore("stopped", "The unit has stopped.", nil))
	traced := made(2*time.Hour, "under", 18000)
	traced.Curve = &record.Curve{Key: "trace", Offsets: []time.Duration{0, 1e9}, Columns: []record.Column{{Key: "torque_ftlbf", Values: []float64{0, 18000}}}}
	breakout := stored(record.Makeup, 3*time.Hour, nil, nil)
	breakout.AddFlag("breakout", true)
	return sourceOf(t, config.Store{}, append(strokes, traced, breakout, made(time.Hour, "over", 23000),
		saying(made(4*time.Hour, "unknown", 20000), tong.Doubt, phrase.Restore("doubt_gap", "a gap could hide the peak", nil)),
		saying(stopped, board.ActionField, phrase.Restore("stopped_action", "Find out why.", nil)),
		alarmAt(2*time.Hour, "stopped", true, texts{"event": "acknowledged"}),
		stored(record.Action, time.Hour, numbers{"running_h": 1500}, texts{"action": "service_done", "item": "grease"}),
		switchedTo(phrase.Restore("origin_stated", "the stated window", nil)))...)
}

func switchedTo(origin phrase.Text) *record.Record {
	return saying(stored(record.Action, time.Hour, numbers{"low_ftlbf": 19000}, texts{"action": "connection_switched"}), tong.NewOrigin, origin)
}

func TestNoLanguageLosesTheOriginOfAWindow(t *testing.T) {
	s := sourceOf(t, config.Store{}, made(0, "ok", 20000), switchedTo(phrase.Restore("origin_stated", "the stated window", nil)), switchedTo(phrase.Raw("an <old> method")))
	for _, c := range [][4]string{
		{"es", "html", ", origen la ventana indicada en el archivo del sitio\n", `, origen <span lang="en">an &lt;old&gt; method</span>`},
		{"es", "csv", ", origen la ventana indicada en el archivo del sitio", ", origen an <old> method"},
		{"en", "html", "low_ftlbf 19000, origin the stated window\n", "low_ftlbf 19000, origin an &lt;old&gt; method\n"},
	} {
		q := ask(c[1])
		q.Language = c[0]
		text := written(s.Makeups(t.Context(), q))
		for _, want := range c[2:] {
			if !strings.Contains(text, want) {
				t.Errorf("the %s report as %s lacks %q", c[0], c[1], want)
			}
		}
	}
}

func TestASpanishPageSharesNoWordsWithTheEnglish(t *testing.T) {
	s := eventfulDay(t)
	shared := strings.Fields("rigfloor UTC America Chicago ft lbf in min bbl spm hp No no Normal error motor Torque torque")
	wordsOf := func(page string) []string { return word.FindAllString(markup.ReplaceAllString(page, " "), -1) }
	for _, c := range []struct {
		build func(Request) (*Document, error)
		parts []string
	}{
		{func(q Request) (*Document, error) { return s.Makeups(t.Context(), q) }, []string{"18\u202f000", ">20\u202f000</text>", "1 nov 2026 01:00:00", "un hueco en los datos"}},
		{func(q Request) (*Document, error) { return s.Well(t.Context(), q) }, []string{"20\u202f000", "Golpe de fluido", "La unidad se paró.", "déjela como está"}},
	} {
		q := ask("html")
		english := wordsOf(written(c.build(q)))
		q.Language = "es"
		page := written(c.build(q))
		wantPage(t, page, append(c.parts, `<html lang="es">`)...)
		for _, w := range wordsOf(page) {
			if slices.Contains(english, w) && !slices.Contains(shared, w) {
				t.Errorf("%q is still English", w)
			}
		}
		if grouped := regexp.MustCompile(`\d,\d{3}`).FindString(markup.ReplaceAllString(page, " ")); grouped != "" {
			t.Errorf("%s has a comma", grouped)
		}
	}
}

func TestCSVTranslatesOnlyItsText(t *testing.T) {
	s, es := eventfulDay(t), ask("csv")
	es.Language = "es"
	for _, pair := range [][2]string{
		{written(s.Makeups(t.Context(), ask("csv"))), written(s.Makeups(t.Context(), es))},
		{written(s.Well(t.Context(), ask("csv"))), written(s.Well(t.Context(), es))},
	} {
		spanish := rowsOf(pair[1])
		for kind, rows := range rowsOf(pair[0]) {
			for i, r := range rows {
				if r["text"] != "" && r["text"] == spanish[kind][i]["text"] {
					t.Errorf("%q is still English", r["text"])
				}
				delete(r, "text")
			}
			wantRows(t, spanish[kind], rows...)
		}
	}
	old := sourceOf(t, config.Store{}, stored(record.Makeup, 0, nil, texts{"doubt": "as first released"}))
	wantRows(t, rowsOf(written(old.Makeups(t.Context(), es)))["makeup"], texts{"text": "as first released"})
}
