package reference

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rigfloor/alarms"
	"rigfloor/engine/rodpump/diagnosis"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/record"
	"rigfloor/internal/test/gentest"
)

func TestGeneratedAlarms(t *testing.T) { gentest.HoldPage(t, "alarms.md", fill(t, "alarms.md")) }

// command finds one in an action.
var command = regexp.MustCompile(`(with:? )(rigfloor( [a-z]+)+)`)

func alarmTables(specs board.Specs) string {
	var rules, words [][]string
	for _, s := range specs {
		var limit, deadband string
		if s.Limit != nil {
			limit = strings.Replace(fmt.Sprintf("%g %s", s.Unit.FromBase(*s.Limit), s.Unit), " %", "%", 1)
		} else if s.Takes != nil {
			limit = s.Unit.Dimension().String()
		}
		if s.Margin != 0 {
			deadband = fmt.Sprintf("%.3g%%", 100*s.Margin)
		}
		off := delay(s.Off)
		if s.Latch {
			off = strings.TrimPrefix(off+", latched", ", ")
		}
		name := gentest.Code(s.Alarm)
		rules = append(rules, []string{name, s.Priority.String(), s.When, strings.TrimSpace(limit), delay(s.On), off, deadband})
		words = append(words, []string{name, s.Message.String(), command.ReplaceAllString(s.Action.String(), "$1`$2`")})
	}
	return gentest.Table(rules, "Alarm", "Priority", "Condition", "Limit", "To raise", "To clear", "Deadband") +
		gentest.Table(words, "Alarm", "Message", "Action")
}

func delay(d alarms.Delay) string {
	var parts []string
	if d.Time > 0 {
		parts = append(parts, fmt.Sprintf("%g s", d.Time.Seconds()))
	}
	if d.Count > 0 {
		parts = append(parts, fmt.Sprintf("%d×", d.Count))
	}
	return strings.Join(parts, " and ")
}

func TestGeneratedPhrases(t *testing.T) {
	d := declarations(t)
	titles, codes := phrases{t: t, prefix: "alarm."}, phrases{t: t, prefix: "term."}
	addAlarms := func(prefix string, specs board.Specs) {
		for _, s := range specs {
			// One that is named after a channel or destination goes by its ending.
			titles.add(prefix+s.Alarm[strings.Index(s.Alarm, "}")+1:], s.Title)
		}
	}
	addValues := func(fields ...*record.Spec) {
		for _, f := range fields {
			for _, v := range f.Values {
				codes.add(v, gentest.Capital(strings.ReplaceAll(v, "_", " ")))
			}
		}
	}
	addValues(board.PriorityField.Spec, board.StateField.Spec, board.EventField.Spec)
	for _, k := range d.Kinds {
		addAlarms("", *k.Alarms)
		codes.add(k.Live.Kind.String(), gentest.Capital(k.Noun))
		for _, l := range k.Records {
			if l.Kind != record.Action { // the console shows none
				addValues(l.Fields...)
			}
		}
		for _, s := range k.Services {
			codes.add(s.Name, gentest.Capital(s.Task))
		}
	}
	addAlarms("", slices.Concat(d.DeviceAlarms, d.DaemonAlarms))
	addAlarms(record.BusName(""), d.BusAlarms)
	gentest.Hold(t, "internal/web/console/static/phrases.js", "// "+gentest.Notice+"\n\n"+
		"/** The title of each alarm, by its name or ending. */\nexport const alarmTitles = {\n"+titles.lines+"};\n\n"+
		"/** The declared codes that the console shows. */\nexport const codes = {\n"+codes.lines+"};\n")
}

// phrases are the members of a JavaScript object.
type phrases struct {
	t      *testing.T
	prefix string // of their codes in the Spanish
	lines  string
}

func (p *phrases) add(key, english string) {
	needsSpanish(p.t, p.prefix+key)
	start := fmt.Sprintf("  %q: ", key)
	if line := fmt.Sprintf("%s%q,\n", start, english); !strings.Contains(p.lines, start) {
		p.lines += line
	} else if !strings.Contains(p.lines, line) {
		p.t.Errorf("%s is called %q and something else, but the console has one phrase for each name", key, english)
	}
}

// The end-to-end tests hold a run's records against the schemas, but no short run gives every value.
func TestDeclaredValuesAreTheEnumerations(t *testing.T) {
	for field, want := range map[*record.Spec][]string{
		strokerecord.Diagnosis.Spec: names[diagnosis.Class](),
		board.StateField.Spec:       names[alarms.State](),
		board.PriorityField.Spec:    names[alarms.Priority](),
	} {
		if got := slices.Sorted(slices.Values(field.Values)); !slices.Equal(got, want) {
			t.Errorf("%s is declared as %v, but can be %v", field.Name, got, want)
		}
	}
}

// names counts through an enumeration until it ends, so that it finds a value that is added later.
func names[E interface {
	~uint8
	fmt.Stringer
}]() (all []string) {
	defer func() {
		_ = recover() // String may index past its names
		all = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(all))), func(s string) bool { return s == "" })
	}()
	for e := range 256 {
		all = append(all, E(e).String())
	}
	return all
}
