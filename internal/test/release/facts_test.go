package release

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

// A fact is a line of the form "subject" or "subject = value". The subject
// lets a failure tell a change from a removal.
const is = " = "

// note takes one fact, as fmt.Sprintf would write it.
type note func(format string, args ...any)

// facts is a set that any goroutine may add to.
type facts struct {
	mu   sync.Mutex
	seen map[string]bool
}

func (f *facts) add(format string, args ...any) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.seen == nil {
		f.seen = map[string]bool{}
	}
	f.seen[fmt.Sprintf(format, args...)] = true
}

func (f *facts) sorted() []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Sorted(maps.Keys(f.seen))
}

func (f *facts) lacks(released []string) []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(released), func(fact string) bool { return f.seen[fact] })
}

// breaches says what became of each released fact that no longer holds.
func (f *facts) breaches(released []string) (found []string) {
	novel := map[string][]string{}
	for _, fact := range f.sorted() {
		if subject, value, ok := strings.Cut(fact, is); ok && !slices.Contains(released, fact) {
			novel[subject] = append(novel[subject], value)
		}
	}
	for _, fact := range f.lacks(released) {
		subject, was, _ := strings.Cut(fact, is)
		if now := novel[subject]; now != nil {
			found = append(found, fmt.Sprintf("changed: %s was %s, and is now %s", subject, was, strings.Join(now, " or ")))
		} else {
			found = append(found, "removed: "+fact)
		}
	}
	return found
}

func goldenPath(name string) string { return filepath.Join("testdata", "golden", name+".txt") }

func readGolden(t *testing.T, name string) []string {
	t.Helper()
	text, err := os.ReadFile(goldenPath(name))
	if *newRelease != "" && errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	must(t, err)
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
}

// hold fails unless every fact of a golden is in f. For a new release it then adds the rest of f.
func hold(t *testing.T, name string, f *facts) {
	t.Helper()
	released := readGolden(t, name)
	if found := f.breaches(released); found != nil {
		t.Errorf("users rely on %s, and %d of its facts no longer hold:\n%s", goldenPath(name), len(found), strings.Join(found, "\n"))
		return
	}
	if *newRelease != "" {
		all := slices.Compact(slices.Sorted(slices.Values(append(released, f.sorted()...))))
		must(t, os.WriteFile(goldenPath(name), []byte(strings.Join(all, "\n")+"\n"), 0o644))
	}
}

// noteJSON notes the type of everything in a document, which is itself "$".
func noteJSON(add note, subject string, document []byte) {
	var v any
	if json.Unmarshal(document, &v) == nil {
		noteValue(add, subject+" $", v)
	}
}

func noteValue(add note, path string, v any) {
	switch v := v.(type) { // null is a gap, and says nothing of a type
	case map[string]any:
		add("%s = object", path)
		for key, member := range v {
			noteValue(add, path+"."+key, member)
		}
	case []any:
		add("%s = array", path)
		for _, item := range v {
			noteValue(add, path+"[]", item)
		}
	case string:
		add("%s = string", path)
	case bool:
		add("%s = boolean", path)
	case float64:
		if strings.HasSuffix(path, " $.v") { // the format's version, whose value is the promise
			add("%s = %v", path, v)
		} else {
			add("%s = number", path)
		}
	}
}

func TestOnlyAdditionsPass(t *testing.T) {
	t.Parallel()
	observe := func(document string) *facts {
		var f facts
		noteJSON(f.add, "cut", []byte(document))
		return &f
	}
	released := observe(`{"v": 1, "id": "a", "t_s": [0]}`).sorted()
	for document, want := range map[string]string{
		`{"v": 1, "id": "b", "t_s": [null, 2], "more": true}`: "",
		`{"v": 1, "t_s": [0]}`:                                "removed: cut $.id = string",
		`{"v": 1, "id": 7, "t_s": [0]}`:                       "changed: cut $.id was string, and is now number",
		`{"v": 2, "id": "a", "t_s": [0]}`:                     "changed: cut $.v was 1, and is now 2",
	} {
		if got := strings.Join(observe(document).breaches(released), "\n"); got != want {
			t.Errorf("%s: got %q, want %q", document, got, want)
		}
	}
}
