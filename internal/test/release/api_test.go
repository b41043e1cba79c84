package release

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/txtar"
)

func TestGoAPI(t *testing.T) {
	t.Parallel()
	current, dependencies := publicPackages(t)
	baselines, err := filepath.Glob("testdata/api/*.txt")
	must(t, err)
	if *newRelease != "" {
		path := filepath.Join("testdata", "api", *newRelease+".txt")
		if !slices.Contains(baselines, path) {
			must(t, os.WriteFile(path, txtar.Format(declarations(current)), 0o644))
			baselines = append(baselines, path)
		}
	}
	if len(baselines) == 0 {
		t.Fatal("testdata/api holds no release")
	}
	for _, path := range baselines {
		archive, err := txtar.ParseFile(path)
		must(t, err)
		if found := incompatible(checkArchive(t, archive, dependencies), current); found != nil {
			t.Errorf("programs written for %s would break:\n%s", path, strings.Join(found, "\n"))
		}
	}
}

// incompatible is `apidiff -m -incompatible`.
func incompatible(released, current []*types.Package) (found []string) {
	report := apidiff.ModuleChanges(
		&apidiff.Module{Path: "rigfloor", Packages: released},
		&apidiff.Module{Path: "rigfloor", Packages: current})
	for _, change := range report.Changes {
		if !change.Compatible {
			found = append(found, change.Message)
		}
	}
	return found
}

// publicPackages loads what another module can import. The standard importer
// always reads its own toolchain's export data, which a pinned one may not.
func publicPackages(t *testing.T) ([]*types.Package, types.Importer) {
	binary(t) // so that the two do not compile the same packages at once
	listed, err := goCommand("list", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "./...")
	must(t, err)
	paths := slices.DeleteFunc(strings.Fields(string(listed)), func(path string) bool { return strings.Contains(path+"/", "/internal/") })
	listed, err = goCommand(append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)...)
	must(t, err)
	exports := map[string]string{}
	for line := range strings.Lines(string(listed)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		if exports[path] == "" {
			return nil, fmt.Errorf("no public package uses %s any more", path)
		}
		return os.Open(exports[path])
	})
	var packages []*types.Package
	for _, path := range paths {
		p, err := compiled.Import(path)
		must(t, err)
		packages = append(packages, p)
	}
	return packages, compiled
}

// archiveImporter type-checks an archive's packages, and leaves others to its fallback.
type archiveImporter struct {
	sources  map[string][]byte
	checked  map[string]*types.Package
	fallback types.Importer
}

func (a archiveImporter) Import(path string) (*types.Package, error) {
	if a.sources[path] == nil {
		return a.fallback.Import(path)
	}
	if p := a.checked[path]; p != nil {
		return p, nil
	}
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, a.sources[path], 0)
	if err != nil {
		return nil, err
	}
	config := types.Config{Importer: a, IgnoreFuncBodies: true}
	a.checked[path], err = config.Check(path, positions, []*ast.File{file}, nil)
	return a.checked[path], err
}

func checkArchive(t *testing.T, archive *txtar.Archive, dependencies types.Importer) (packages []*types.Package) {
	t.Helper()
	a := archiveImporter{map[string][]byte{}, map[string]*types.Package{}, dependencies}
	for _, file := range archive.Files {
		a.sources[file.Name] = file.Data
	}
	for _, file := range archive.Files {
		p, err := a.Import(file.Name)
		must(t, err)
		packages = append(packages, p)
	}
	return packages
}

func TestOnlyAPIAdditionsPass(t *testing.T) {
	t.Parallel()
	load := func(text string) []*types.Package { return checkArchive(t, txtar.Parse([]byte(text)), nil) }
	const source = "-- rigfloor/p --\npackage p\nconst Third = 1.0 / 3\ntype T struct{ A int; b string }\nfunc (T) M(int) {}\n"
	released := checkArchive(t, declarations(load(source)), nil)
	for _, c := range []struct{ old, now, want string }{
		{"b string", "B bool", ""},
		{"A int; ", "", "T.A: removed"},
		{"M(int)", "M(uint)", "T.M: changed"},
		{"/ 3", "/ 4", "Third: value changed"},
		{"b string", "b []byte", "old is comparable"},
		{"rigfloor/p", "rigfloor/q", "package rigfloor/p: removed"},
	} {
		got := strings.Join(incompatible(released, load(strings.Replace(source, c.old, c.now, 1))), "\n")
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%q to %q: got %q, want %q", c.old, c.now, got, c.want)
		}
	}
}
