package reference

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"text/template"

	"rigfloor/engine/units"
	"rigfloor/internal/daemon"
	"rigfloor/internal/health"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/test/gentest"
)

// declared is what the templates are filled from.
type declared struct {
	Kinds                 []kind
	Live, Records, Curves []*record.Layout // of every kind, each once
	Health                []*record.Layout
	Device, Action, Alarm *record.Layout

	DeviceAlarms, BusAlarms, DaemonAlarms board.Specs
}

// kind is a kind of asset, with what its keys.txt calls it and the first page that it links to.
type kind struct {
	*monitor.Kind
	Heading, Guide string
}

var link = regexp.MustCompile(`\[([^]]*)\]\([^)]*\)`)

func declarations(t *testing.T) declared {
	d := declared{
		Health: health.Layouts, Device: monitor.Polled, Alarm: board.Record,
		DeviceAlarms: monitor.DeviceAlarms, BusAlarms: monitor.BusAlarms, DaemonAlarms: health.Specs,
	}
	book := readKeyBook(t)
	for _, k := range daemon.AssetKinds {
		s := book.sectionOf("site." + k.Key)
		if s == nil || !link.MatchString(s.intro) {
			t.Fatalf("a keys.txt needs a section for site.%s, with a link to the page that explains it", k.Key)
		}
		d.Kinds, d.Live = append(d.Kinds, kind{k, s.heading, link.FindString(s.intro)}), append(d.Live, k.Live)
		for _, l := range k.Records {
			if d.Records = merge(d.Records, l); l.Curve != nil && !slices.Contains(d.Curves, l.Curve) {
				d.Curves = append(d.Curves, l.Curve)
			}
		}
	}
	d.Records = merge(d.Records, monitor.Action)
	d.Action = d.Records[slices.IndexFunc(d.Records, func(l *record.Layout) bool { return l.Kind == record.Action })]
	return d
}

// merge adds a copy of a layout to a list, or widens the one of its kind.
func merge(all []*record.Layout, l *record.Layout) []*record.Layout {
	at := slices.IndexFunc(all, func(m *record.Layout) bool { return m.Kind == l.Kind })
	if at < 0 {
		at, all = len(all), append(all, &record.Layout{Kind: l.Kind, Title: l.Title, Meaning: l.Meaning, Curve: l.Curve})
	}
	m := all[at]
	for _, f := range l.Fields {
		i := slices.IndexFunc(m.Fields, func(g *record.Spec) bool { return g.Key(units.Oilfield) == f.Key(units.Oilfield) })
		if i < 0 {
			i, m.Fields = len(m.Fields), append(m.Fields, new(*f))
		}
		for _, v := range f.Values {
			if !slices.Contains(m.Fields[i].Values, v) {
				m.Fields[i].Values = append(slices.Clip(m.Fields[i].Values), v)
			}
		}
	}
	return all
}

func fill(t *testing.T, name string) string {
	var text strings.Builder
	tmpl, err := template.New(name).Funcs(template.FuncMap{
		"capital": gentest.Capital, "quote": strconv.Quote, "required": required, "properties": properties,
		"fields": fieldTable, "alarms": alarmTables,
	}).Parse(read(t, "testdata/"+name))
	check(t, err)
	check(t, tmpl.Execute(&text, declarations(t)))
	return text.String()
}

func TestGeneratedRecords(t *testing.T) {
	gentest.Hold(t, "docs/schemas/records.yaml", "# "+gentest.Notice+"\n"+fill(t, "records.yaml"))
	gentest.HoldPage(t, "fields.md", fill(t, "fields.md"))
}

// required continues a list with the keys that every record has, in either system of units.
func required(l *record.Layout) (list string) {
	for _, f := range l.Fields {
		if f.Always && f.Key(units.Oilfield) == f.Key(units.Metric) {
			list += ", " + f.Key(units.Oilfield)
		}
	}
	if l.Curve != nil && l.Curve.Always {
		list += ", " + l.Curve.Title
	}
	return list
}

// spelledOut gives each member its own field, if a family has only a few.
func spelledOut(l *record.Layout) (fields []*record.Spec) {
	for _, f := range l.Fields {
		if !fewMembers.MatchString(f.Members) {
			fields = append(fields, f)
			continue
		}
		for member := range strings.SplitSeq(strings.Trim(f.Members, "()"), "|") {
			fields = append(fields, record.Family{Spec: f}.Member(member).Spec)
		}
	}
	return fields
}

var fewMembers = regexp.MustCompile(`^\([\w|]+\)$`)

// properties continues a schema's properties with a layout's.
func properties(l *record.Layout) string {
	var named, patterns string
	for _, f := range spelledOut(l) {
		shape := "type: " + map[record.FieldType]string{record.Number: "number", record.Text: "string", record.Flag: "boolean"}[f.Type]
		switch {
		case l.Kind == 0: // a curve
			shape = `type: array, items: {type: [number, "null"]}`
		case f.Whole:
			shape = "type: integer"
		case f.Format != "":
			shape += ", format: " + f.Format
		case f.Values != nil:
			shape += ", enum: [" + strings.Join(f.Values, ", ") + "]"
		}
		add := func(key, meaning string) {
			into := &named
			if f.Members != "" {
				into, key = &patterns, strconv.Quote("^"+strings.Replace(key, "{}", f.Members, 1)+"$")
			}
			*into += fmt.Sprintf("\n      %s: {%s, description: %q}", key, shape, meaning)
		}
		key, twin := f.Key(units.Oilfield), f.Key(units.Metric)
		if add(key, f.Meaning); twin != key {
			add(twin, fmt.Sprintf("As %s but in %s.", key, units.Metric.Unit(f.Unit)))
		}
	}
	if l.Curve != nil {
		named += fmt.Sprintf("\n      %s: {$ref: \"#/definitions/%s\"}", l.Curve.Title, gentest.Capital(l.Curve.Title))
	}
	if patterns != "" {
		named += "\n    patternProperties:" + patterns
	}
	return named
}

// members puts a family's pattern in words.
var members = strings.NewReplacer("(", "`", ")", "`", "|", "`, `", "[0-9]+", "N")

func fieldTable(l *record.Layout) string {
	var rows [][]string
	for _, f := range l.Fields {
		key, twin, meaning := "`"+f.Key(units.Oilfield)+"`", "", f.Meaning
		if f.Key(units.Metric) != f.Key(units.Oilfield) {
			twin = gentest.Code(f.Key(units.Metric))
		}
		if f.Always {
			key = "**" + key + "**"
		}
		if f.Values != nil {
			meaning += " One of " + gentest.Code(f.Values...) + "."
		}
		if names := members.Replace("(" + strings.Trim(f.Members, "()") + ")"); f.Members != "" && !strings.Contains(names, "[") {
			meaning += " `{}` stands for " + names + "."
		}
		rows = append(rows, []string{key, twin, meaning})
	}
	if c := l.Curve; c != nil {
		rows = append(rows, []string{gentest.Code(c.Title), "", fmt.Sprintf("See [the %s](#the-%[1]s).", c.Title)})
	}
	return gentest.Table(rows, "Field", "In metric units", "Meaning")
}
