package layout

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

func TestFolders(t *testing.T) {
	for parent, allowed := range map[string][]string{
		".":        {".ci", "acquisition", "alarms", "cmd", "configs", "deploy", "docs", "engine", "internal"},
		"internal": {"config", "daemon", "health", "monitor", "offline", "output", "record", "sim", "store", "test", "text", "web"},
	} {
		entries, err := os.ReadDir(path.Join(root, parent))
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range entries {
			if folder := path.Join(parent, e.Name()); e.IsDir() && folder != ".git" && !slices.Contains(allowed, e.Name()) && !untracked(folder) {
				t.Errorf("%s is a new folder; put it inside one of %v", folder, allowed)
			}
		}
	}
}

// untracked excuses what a build, an editor or a run left in a checkout.
func untracked(folder string) bool {
	files, err := exec.Command("git", "-C", root, "ls-files", "--", folder).Output()
	return err == nil && len(files) == 0
}

// A name can tie a package to an asset without any import.
func TestFewPackagesNameHotTaps(t *testing.T) {
	naming := map[string]bool{}
	for _, name := range sources(t) {
		if pkg := "./" + path.Dir(name); under(pkg, "./internal") && !under(pkg, monitor+"/hottap", "./internal/sim", "./internal/test") {
			file, err := parser.ParseFile(token.NewFileSet(), path.Join(root, name), nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			for node := range ast.Preorder(file) {
				var word string
				switch n := node.(type) {
				case *ast.Ident:
					word = n.Name
				case *ast.BasicLit:
					word = n.Value
				}
				if strings.Contains(strings.NewReplacer(" ", "", "-", "").Replace(strings.ToLower(word)), "hottap") {
					naming[pkg] = true
				}
			}
		}
	}
	// The console's page is the fourth.
	if got, want := slices.Sorted(maps.Keys(naming)), []string{"./internal/daemon", "./internal/offline/design", "./internal/record"}; !slices.Equal(got, want) {
		t.Errorf("hot taps are named in %v, want only %v", got, want)
	}
}
