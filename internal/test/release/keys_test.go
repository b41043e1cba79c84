package release

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
)

// stranger is like no real key, so its refusal lists the keys and suggests none.
const stranger = "zzzzzzzzzzzz"

var unknownKey = regexp.MustCompile(`(?m)(\S+): unknown key(?:.* keys here are (.*))?`)

// fileKind is a kind of file, and the command that reads it.
type fileKind struct {
	name string
	args []string
	site string // a site that names the file, if no command reads it alone
}

func TestFileKeys(t *testing.T) {
	t.Parallel()
	var f facts
	for _, kind := range []fileKind{
		{name: "site", args: []string{"check", "--config"}},
		{name: "profile", args: []string{"check", "--config"}, site: "profiles: [{name: p, file: probe.yaml}]"},
		{name: "well", args: []string{"design", "well"}}, // a wish has the same keys
		{name: "hottap", args: []string{"design", "hottap"}},
		{name: "bolt", args: []string{"design", "bolt"}},
		{name: "connection", args: []string{"design", "connection"}},
	} {
		p := keyProbe{t, kind, t.TempDir(), f.add}
		p.walk("", p.refusals("", map[string]any{stranger: 1})[stranger])
	}
	hold(t, "keys", &f)
}

// keyProbe finds a file's keys by what the binary refuses. A path is such as
// "buses[0].devices[0].", and is empty at the top.
type keyProbe struct {
	t    *testing.T
	kind fileKind
	dir  string
	add  note
}

// walk gives each key of a mapping a list of maps, and a map. That shows
// whether the key is accepted, and which keys lie under it.
func (p keyProbe) walk(path string, keys []string) {
	unknown := map[string]any{stranger: 1}
	for _, group := range compatible(keys) {
		give := func(value any) map[string][]string {
			mapping := map[string]any{}
			for _, key := range group {
				mapping[key] = value
			}
			return p.refusals(path, mapping)
		}
		asList, asMap := give([]any{unknown}), give(unknown)
		for _, key := range group {
			at := path + key
			if _, refused := asMap[at]; !refused {
				p.add("%s %s", p.kind.name, strings.ReplaceAll(at, "[0]", "[]"))
			}
			// A lone map passes for a list of one, so the list comes first.
			if inner := asList[at+"[0]."+stranger]; inner != nil {
				p.walk(at+"[0].", inner)
			} else if inner := asMap[at+"."+stranger]; inner != nil {
				p.walk(at+".", inner)
			}
		}
	}
}

// compatible groups keys that can stand together: a profile's file excludes
// the rest, and some keys are not read after a bad profile or unit.
func compatible(keys []string) [][]string {
	for i, key := range keys {
		if key == "file" || key == "profile" || key == "unit" {
			return [][]string{{key}, slices.Delete(slices.Clone(keys), i, i+1)}
		}
	}
	return [][]string{keys}
}

// refusals puts a mapping at path in an otherwise empty file. It returns each
// key that is called unknown, with those that are offered in its place.
func (p keyProbe) refusals(path string, mapping map[string]any) map[string][]string {
	document := maps.Clone(mapping)
	for _, step := range slices.Backward(strings.FieldsFunc(path, func(r rune) bool { return r == '.' })) {
		if key, isList := strings.CutSuffix(step, "[0]"); isList {
			document = map[string]any{key: []any{document}}
		} else {
			document = map[string]any{key: document}
		}
	}
	text, err := yaml.Marshal(document)
	must(p.t, err)
	file := filepath.Join(p.dir, "probe.yaml")
	must(p.t, os.WriteFile(file, text, 0o600))
	if p.kind.site != "" {
		file = filepath.Join(p.dir, "site.yaml")
		must(p.t, os.WriteFile(file, []byte(p.kind.site), 0o600))
	}
	refused := map[string][]string{}
	for _, m := range unknownKey.FindAllStringSubmatch(output(p.t, append(slices.Clone(p.kind.args), file)...), -1) {
		refused[m[1]] = nil
		if m[2] != "" {
			refused[m[1]] = strings.Split(m[2], ", ")
		}
	}
	return refused
}
