package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")
	codeSpan    = regexp.MustCompile("`([^`]+)`")
	// A block with no language, or a misspelt one, would escape its check.
	blockLanguages = []string{"sh", "console", "yaml", "json", "csv", "sql", "go", "text"}
)

// page is the README or a page of docs/.
type page struct {
	path   string // from the module's root
	text   string
	prose  string // the text without its blocks
	blocks []block
}

type block struct{ language, text string }

func readManual(t *testing.T) (pages []page) {
	t.Helper()
	t.Chdir(peertest.ModuleRoot(t))
	for _, path := range append(manualFiles(t, ".md"), "README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		p := page{path: path, text: string(text), prose: fencedBlock.ReplaceAllString(string(text), "")}
		for _, b := range fencedBlock.FindAllStringSubmatch(p.text, -1) {
			if !slices.Contains(blockLanguages, b[1]) {
				t.Errorf("%s: mark this block as one of %v:\n%s", path, blockLanguages, b[0])
			}
			p.blocks = append(p.blocks, block{b[1], b[2]})
		}
		if strings.Contains(p.prose, "```") {
			t.Errorf("%s has a block that cannot be read", path)
		}
		pages = append(pages, p)
	}
	return pages
}

// manualFiles gives the paths of the files under docs/ that end in ext.
func manualFiles(t *testing.T, ext string) (paths []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS("."), "docs", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ext {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || len(paths) == 0 {
		t.Fatalf("no %s files: %v", ext, err)
	}
	return paths
}

func (p page) name() string { return strings.TrimPrefix(p.path, "docs/") }

func (p page) blocksOf(languages ...string) (texts []string) {
	for _, b := range p.blocks {
		if slices.Contains(languages, b.language) {
			texts = append(texts, b.text)
		}
	}
	return texts
}

func (p page) spans() (texts []string) {
	for _, span := range codeSpan.FindAllStringSubmatch(p.prose, -1) {
		texts = append(texts, strings.ReplaceAll(span[1], "\n", " "))
	}
	return texts
}

// enterScratchCheckout moves to a temporary folder that has a copy of configs/.
func enterScratchCheckout(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "configs"), os.DirFS("configs")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func copyFile(t *testing.T, from, to string) {
	t.Helper()
	content, err := os.ReadFile(from)
	if err == nil {
		err = os.WriteFile(to, content, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
}
