package layout

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

func TestEngineAndStateMachineReadNoClock(t *testing.T) {
	clock := regexp.MustCompile(`\btime\.(Now|Since|Until|Sleep|After|AfterFunc|Tick|NewTimer|NewTicker)\b`)
	tree := os.DirFS(root)
	for _, pattern := range []string{"alarms/*.go", "engine/*.go", "engine/*/*.go", "engine/*/*/*.go"} {
		names, _ := fs.Glob(tree, pattern) // the patterns are well formed
		if len(names) == 0 {
			t.Errorf("%s is gone", path.Dir(pattern))
		}
		for _, name := range names {
			source, err := fs.ReadFile(tree, name)
			if err != nil {
				t.Fatal(err)
			}
			if call := clock.Find(source); call != nil && !strings.HasSuffix(name, "_test.go") {
				t.Errorf("%s uses %s; take the time as an argument", name, call)
			}
		}
	}
}
