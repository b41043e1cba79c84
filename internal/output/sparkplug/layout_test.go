package sparkplug

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rigfloor/configs"
	"rigfloor/internal/config"
)

// A field that the layout lacks would cost every host a rebirth, and have no unit.
func TestBirthsListEveryDocumentedField(t *testing.T) {
	site, err := config.LoadFS(configs.Files, "demo.yaml")
	if err != nil {
		t.Fatal(err)
	}
	declared := map[string][]string{}
	for _, d := range LayoutOf(site).devices {
		for _, r := range d.records {
			for _, f := range r.fields {
				declared[r.kind.String()] = append(declared[r.kind.String()], f.key)
			}
		}
	}
	manual, err := os.ReadFile("../../../docs/records.md")
	if err != nil {
		t.Fatal(err)
	}
	quoted, checked := regexp.MustCompile("`(\\w+)`"), 0
	for _, section := range strings.Split(string(manual), "\n## `")[1:] {
		kind, body, _ := strings.Cut(section, "`")
		column := 1
		if kind == "action" {
			column = 2
		}
		for line := range strings.Lines(body) {
			cells := strings.Split(line, "|")
			if declared[kind] == nil || len(cells) < 3 {
				continue
			}
			for _, key := range quoted.FindAllStringSubmatch(cells[column], -1) {
				if checked++; key[1] != "trace" && !slices.Contains(declared[kind], key[1]) {
					t.Errorf("no birth lists %s of a %s", key[1], kind)
				}
			}
		}
	}
	if checked < 60 {
		t.Errorf("only %d fields were found in the manual", checked)
	}
}
