package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

// The parts of a dashboard's file that lead to a query.
type (
	grafanaDashboard struct {
		Title       string
		Panels      []grafanaPanel
		Templating  struct{ List []grafanaVariable }
		Annotations struct {
			List []struct{ Target grafanaTarget }
		}
	}
	grafanaVariable struct {
		Type, Name, Query, AllValue string
		SkipURLSync                 bool
	}
	grafanaTarget struct{ Query string }
	grafanaPanel  struct {
		Title, Interval string
		Targets         []grafanaTarget
		FieldConfig     struct {
			Overrides []struct {
				Matcher struct{ Options string }
			}
		}
	}
)

func readDashboards(t *testing.T) map[string]grafanaDashboard {
	t.Helper()
	all := map[string]grafanaDashboard{}
	paths, err := filepath.Glob(filepath.Join(peertest.ModuleRoot(t), "deploy/grafana/dashboards/*.json"))
	if err != nil || len(paths) < 6 {
		t.Fatalf("found the dashboards %v: %v", paths, err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var d grafanaDashboard
		if err := json.Unmarshal(text, &d); err != nil {
			t.Fatal(err)
		}
		all[strings.TrimSuffix(filepath.Base(path), ".json")] = d
	}
	return all
}

// grafanaView is what a viewer has chosen: a time range, and each variable as a pattern.
type grafanaView struct {
	timeFilter string
	patterns   map[string]string
	points     string // of the last card
}

// grafanaRegex is Grafana's regex format for the values of a variable.
func grafanaRegex(values ...string) string {
	var escaped []string
	for _, v := range values {
		escaped = append(escaped, strings.ReplaceAll(regexp.QuoteMeta(v), "/", `\/`))
	}
	if len(escaped) == 1 {
		return escaped[0]
	}
	return "(" + strings.Join(escaped, "|") + ")"
}

// fillIn does to a query what Grafana does. It knows names in the regex format only, so any other fails.
func (v grafanaView) fillIn(t *testing.T, query, interval string) string {
	t.Helper()
	pairs := []string{"$timeFilter", v.timeFilter, "$__interval", interval, "${points}", v.points}
	for name, pattern := range v.patterns {
		pairs = append(pairs, "/^${"+name+":regex}$/", "/^"+pattern+"$/")
	}
	query = strings.NewReplacer(pairs...).Replace(query)
	if regexp.MustCompile(`\$[{\w]`).MatchString(query) {
		t.Fatalf("a variable is unknown or not quoted: %s", query)
	}
	return query
}
