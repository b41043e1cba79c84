package main

import (
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const index = "docs/README.md"

var (
	linkTarget  = regexp.MustCompile(`\]\(([^)]*)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
	sourcePath  = regexp.MustCompile(`^(\.ci|acquisition|alarms|cmd|configs|deploy|docs|engine|internal)/[\w./-]+$`)
)

// anchors are those that GitHub gives the page's headings.
func (p page) anchors() (all []string) {
	for _, h := range heading.FindAllStringSubmatch(p.prose, -1) {
		all = append(all, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
	}
	return all
}

func TestManualLinksResolve(t *testing.T) {
	pages := readManual(t)
	anchors, linked, indexed := map[string][]string{}, map[string]bool{}, map[string]bool{"README.md": true, index: true}
	for _, p := range pages {
		anchors[p.path] = p.anchors()
	}
	links := 0
	for _, p := range pages {
		for _, link := range linkTarget.FindAllStringSubmatch(p.prose, -1) {
			if strings.HasPrefix(link[1], "https://") {
				continue
			}
			links++
			file, anchor, _ := strings.Cut(link[1], "#")
			target := p.path
			if file != "" {
				target = path.Join(path.Dir(p.path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s: %v", p.path, link[1], err)
			} else if anchor != "" && !slices.Contains(anchors[target], anchor) {
				t.Errorf("%s links to %s, which has only %v", p.path, link[1], anchors[target])
			}
			linked[target], indexed[target] = true, indexed[target] || p.path == index
		}
	}
	for _, p := range pages {
		if !indexed[p.path] {
			t.Errorf("%s does not link to %s", index, p.path)
		}
	}
	for _, file := range append(manualFiles(t, ".png"), index) {
		if !linked[file] {
			t.Errorf("no page links to %s", file)
		}
	}
	if t.Logf("%d links", links); links < 200 {
		t.Errorf("found only %d links", links)
	}
}

func TestManualNamesPathsThatExist(t *testing.T) {
	paths := 0
	for _, p := range readManual(t) {
		for _, span := range p.spans() {
			if sourcePath.MatchString(span) {
				paths++
				if _, err := os.Stat(span); err != nil {
					t.Errorf("%s: %v", p.path, err)
				}
			}
		}
	}
	if t.Logf("%d paths", paths); paths < 12 {
		t.Errorf("found only %d paths", paths)
	}
}
