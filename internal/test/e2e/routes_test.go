package e2e

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
	"rigfloor/internal/test/schematest"
)

// A server cannot be asked for its routes, so they are read from its source.
func TestEveryRouteIsDocumented(t *testing.T) {
	documented := schematest.Read[openAPI](t, "openapi.yaml").routes()
	patterns := findInSource(t, "web", `\.Handle(?:Func)?\((.+?), `)
	if len(patterns) < 20 {
		t.Fatalf("found only %v", patterns)
	}
	for _, pattern := range patterns {
		for _, route := range routesOf(t, pattern) {
			if !slices.Contains(documented, route) {
				t.Errorf("docs/schemas/openapi.yaml lacks %s", route)
			}
		}
	}
}

// routesOf spells out the routes that one pattern of the source stands for.
func routesOf(t *testing.T, pattern string) (routes []string) {
	route := strings.ReplaceAll(strings.Trim(pattern, `"`), "{$}", "")
	if route == "/" {
		return nil // the guard in front of the rest
	}
	if stem, ok := strings.CutSuffix(route, "{verb}"); ok {
		for _, verb := range findInSource(t, "board", `Verb = "(.+)"`) {
			routes = append(routes, stem+verb)
		}
		return routes
	}
	if stem, ok := strings.CutSuffix(route, `"+kind.String()`); ok {
		for kind := range strings.SplitSeq(findInSource(t, "web", `range \[\]record\.Kind{(.+)} {`)[0], ", ") {
			routes = append(routes, stem+strings.ToLower(strings.TrimPrefix(kind, "record.")))
		}
		return routes
	}
	return []string{route}
}

// findInSource returns the first group of each match under a folder of internal.
func findInSource(t *testing.T, folder, pattern string) (found []string) {
	root := os.DirFS(filepath.Join(peertest.ModuleRoot(t), "internal", folder))
	err := fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		source, err := fs.ReadFile(root, name)
		for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(source, -1) {
			found = append(found, string(match[1]))
		}
		return err
	})
	if err != nil || len(found) == 0 {
		t.Fatalf("looking for %s in %s: %v", pattern, folder, err)
	}
	return found
}
