package reference

import (
	"cmp"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
)

// keyBook is every keys.txt, held against the keys that the readers ask for.
// A path starts with the kind of file, as in site.buses.baud.
type keyBook struct {
	pages    map[string]*section // each page's title and introduction
	sections []*section
	words    map[string]string // by path
}

// section describes the maps whose paths match its scopes.
type section struct {
	source, page, heading, intro string
	scopes                       []string
	rows                         []*row
	// others are the sections that describe further keys of its own map, which are in borrowed.
	others   []*section
	borrowed map[*section][]string
}

type row struct {
	names []string
	words string
	keys  map[string][]config.Key // that each name matched
}

var rowLine = regexp.MustCompile(`^([\w.]+(?:, [\w.]+)*): (.+)`)

func (b *keyBook) parse(source, text string) {
	s := &section{}
	for line := range strings.Lines(text) {
		mark, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		head := strings.Split(rest, " | ")
		switch m := rowLine.FindStringSubmatch(line); {
		case mark == "#":
		case mark == "=":
			s = &section{heading: head[1]}
			b.pages[head[0]] = s
		case mark == "==":
			s = &section{source: source, page: head[0], heading: head[1], scopes: strings.Fields(head[2]), borrowed: map[*section][]string{}}
			b.sections = append(b.sections, s)
		case m != nil:
			s.rows = append(s.rows, &row{strings.Split(m[1], ", "), m[2], map[string][]config.Key{}})
		default:
			s.intro += line
		}
	}
}

func readKeyBook(t *testing.T) *keyBook {
	b := &keyBook{pages: map[string]*section{}, words: map[string]string{}}
	internal := os.DirFS("../..")
	check(t, fs.WalkDir(internal, ".", func(name string, _ fs.DirEntry, err error) error {
		if path.Base(name) == "keys.txt" {
			b.parse("internal/"+name, read(t, "../../"+name))
		}
		return err
	}))
	files := map[string]func(*config.Value){}
	b.addAlarms("site.buses.devices", monitor.DeviceAlarms)
	b.addAlarms("site.profiles", monitor.DeviceAlarms)
	for _, k := range daemon.AssetKinds {
		b.addAlarms("site."+k.Key, *k.Alarms)
		maps.Copy(files, k.Files)
	}
	w := walk{keyBook: b, t: t}
	w.visit("site", config.Keys(daemon.ReadSite))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w.visit(name, config.Keys(func(root *config.Value) bool { files[name](root); return true }))
	}
	for _, s := range b.sections {
		for _, r := range s.rows {
			for _, name := range r.names {
				if r.keys[name] == nil {
					t.Errorf("%s describes %s under %s, and no reader asks for it", s.source, name, s.heading)
				}
			}
		}
	}
	// Sections follow the readers, and those that many maps share come last.
	shared := func(s *section) int { return strings.Count(s.scopes[0][:1], "*") }
	slices.SortStableFunc(b.sections, func(x, y *section) int {
		return cmp.Or(shared(x)-shared(y), slices.Index(w.sources, x.source)-slices.Index(w.sources, y.source))
	})
	return b
}

func (b *keyBook) addAlarms(owner string, specs board.Specs) {
	for _, s := range specs {
		at := owner + ".alarms." + s.Alarm
		b.words[at] = strings.TrimSpace(b.words[at] + " " + s.When)
	}
}

// walk gives each key of a file its description.
type walk struct {
	*keyBook
	t       *testing.T
	sources []string // in the order of their use
}

func (w *walk) visit(at string, parent config.Key) {
	if parent.Item != nil {
		parent = *parent.Item
	}
	home := w.sectionOf(at)
	for _, k := range parent.Keys {
		at := at + "." + k.Name
		if w.words[at] == "" {
			s := w.describe(at, k)
			w.sources = append(w.sources, s.source)
			if home != nil && home != s && !slices.Contains(home.borrowed[s], k.Name) {
				if home.borrowed[s] = append(home.borrowed[s], k.Name); !slices.Contains(home.others, s) {
					home.others = append(home.others, s)
				}
			}
		}
		w.visit(at, k)
	}
}

// describe takes the row with the longest pattern, or else the first sentence of the key's own section.
func (w *walk) describe(at string, k config.Key) *section {
	var (
		found      *section
		best       *row
		most, name string
	)
	for _, s := range w.sections {
		for _, scope := range s.scopes {
			for _, r := range s.rows {
				for _, n := range r.names {
					if pattern := scope + "." + n; matches(pattern, at) && (len(pattern) > len(most) || len(pattern) == len(most) && scope == s.scopes[0]) {
						found, best, most, name = s, r, pattern, n
					}
				}
			}
		}
	}
	if best != nil {
		w.words[at], best.keys[name] = best.words, append(best.keys[name], k)
	} else if found = w.sectionOf(at); found != nil {
		w.words[at] = firstSentence.FindString(strings.Join(strings.Fields(found.intro), " "))
	} else {
		w.t.Errorf("nothing describes the key %s; add it to the keys.txt beside its reader", at)
		return &section{}
	}
	return found
}

var firstSentence = regexp.MustCompile(`^.*?\.( |$)`)

// sectionOf finds a map's own section: the one whose first scope names it most fully.
func (b *keyBook) sectionOf(at string) (found *section) {
	for _, s := range b.sections {
		if matches(s.scopes[0], at) && (found == nil || len(s.scopes[0]) > len(found.scopes[0])) {
			found = s
		}
	}
	return found
}

// matches lets a * stand for any run of keys.
func matches(pattern, at string) bool {
	ok, _ := path.Match(pattern, at) // a malformed one matches nothing, which is reported
	return ok
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	check(t, err)
	return string(text)
}
