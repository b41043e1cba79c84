package generate

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/test/gentest"

	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
)

func TestGeneratedDashboards(t *testing.T) {
	for _, b := range boards() {
		text, err := json.MarshalIndent(built(t, b), "", "  ")
		if err != nil {
			t.Fatal(err)
		}
		gentest.Hold(t, "deploy/grafana/dashboards/"+b.name+".json", string(text)+"\n")
	}
	if files, err := os.ReadDir("../dashboards"); err != nil || len(files) != len(boards()) {
		t.Errorf("there are %d files for %d dashboards: %v", len(files), len(boards()), err)
	}
}

func built(t *testing.T, b board) document {
	t.Helper()
	d, err := b.build()
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func queriesOf(d document) []string {
	texts := []string{d.Annotations.List[0].Target.(query).Query}
	for _, v := range d.Templating.List {
		if v.Type == dashboard.VariableTypeQuery {
			texts = append(texts, *v.Query.String)
		}
	}
	for _, p := range d.Panels {
		for _, q := range p.Panel.Targets {
			texts = append(texts, q.(query).Query)
		}
	}
	return texts
}

// InfluxDB 3 serves only part of InfluxQL: no SLIMIT or SOFFSET, and few SHOW statements. Look a word up before adding it:
// https://docs.influxdata.com/influxdb3/core/reference/influxql/feature-support/
// The only fill is null, since any other would invent values in a gap.
func TestQueriesKeepToWhatEveryInfluxDBServes(t *testing.T) {
	allowed := strings.Fields(`SELECT AS FROM WHERE AND GROUP BY ORDER DESC LIMIT time count last max mean min non_negative_difference`)
	skipped := regexp.MustCompile(`"[^"]*"|'[^']*'|/[^/]*/|\$timeFilter|\$__interval|\$\{points\}|\b\d+m?\b|fill\(null\)|^SHOW TAG VALUES|WITH KEY`)
	for _, b := range boards() {
		for _, text := range queriesOf(built(t, b)) {
			for _, w := range regexp.MustCompile(`[\w$;]+`).FindAllString(skipped.ReplaceAllString(text, " "), -1) {
				if !slices.Contains(allowed, w) {
					t.Errorf("%s uses %s: %s", b.name, w, text)
				}
			}
		}
	}
}

func TestPanelsFillTheGridWithoutOverlap(t *testing.T) {
	for _, b := range boards() {
		taken, height := map[[2]uint32]bool{}, uint32(0)
		for _, p := range built(t, b).Panels {
			at := p.Panel.GridPos
			height = max(height, at.Y+at.H)
			for i := range at.W * at.H {
				cell := [2]uint32{at.X + i%at.W, at.Y + i/at.W}
				if taken[cell] || cell[0] >= full {
					t.Fatalf("%s: %s overlaps another panel or the edge", b.name, *p.Panel.Title)
				}
				taken[cell] = true
			}
		}
		if len(taken) != int(height*full) {
			t.Errorf("%s has a hole", b.name)
		}
	}
}
