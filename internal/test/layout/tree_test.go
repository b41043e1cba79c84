package layout

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	root   = "../../.."
	module = "rigfloor/"
)

// graph holds the imports of each package. The module's own are named by their folder, after "./".
type graph map[string][]string

// sources lists the product's files for every platform. Tests are left out, since they may import anything.
func sources(t *testing.T) (names []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, d fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case d.IsDir() && name != "." && (d.Name() == "testdata" || d.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go"):
			names = append(names, name)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func readGraph(t *testing.T) graph {
	t.Helper()
	g := graph{}
	for _, name := range sources(t) {
		file, err := parser.ParseFile(token.NewFileSet(), path.Join(root, name), nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		from := "./" + path.Dir(name)
		imports := g[from]
		for _, spec := range file.Imports {
			to, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
			if folder, own := strings.CutPrefix(to, module); own {
				to = "./" + folder
			}
			imports = append(imports, to)
		}
		g[from] = imports
	}
	return g
}

// under reports whether a package is one of the trees, or inside one.
func under(pkg string, trees ...string) bool {
	return slices.ContainsFunc(trees, func(tree string) bool { return pkg == tree || strings.HasPrefix(pkg, tree+"/") })
}

// chain returns the shortest chain of imports from a package to a banned one, or nil.
func (g graph) chain(from string, banned func(string) bool) []string {
	seen := map[string]bool{from: true}
	for queue := [][]string{{from}}; len(queue) > 0; queue = queue[1:] {
		for _, next := range g[queue[0][len(queue[0])-1]] {
			longer := append(slices.Clone(queue[0]), next)
			if banned(next) {
				return longer
			}
			if !seen[next] {
				seen[next], queue = true, append(queue, longer)
			}
		}
	}
	return nil
}
