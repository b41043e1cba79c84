package reference

import (
	"os"
	"regexp"
	"testing"

	"rigfloor/acquisition"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/sensor"
	"rigfloor/internal/text/language"
)

func needsSpanish(t *testing.T, code string) {
	t.Helper()
	if language.Catalog()[code] == "" {
		t.Errorf("%s has no Spanish; add it to internal/text/language/es", code)
	}
}

// TestGeneratedPhrases does the same for all that is declared.
func TestReasonsAndTheConsolesTermsHaveSpanish(t *testing.T) {
	terms := append(names[acquisition.Quality](), monitor.ReasonStale, sensor.Frozen, sensor.ZeroDrift, sensor.Spike, sensor.Jump)
	source, err := os.ReadFile("../../web/console/static/words-terms.js")
	check(t, err)
	own := regexp.MustCompile(`(?m)^  (\w+): "`).FindAllStringSubmatch(string(source), -1)
	if len(own) == 0 {
		t.Fatal("found none of the console's terms")
	}
	for _, m := range own {
		terms = append(terms, m[1])
	}
	for _, term := range terms {
		if term != acquisition.Good.String() {
			needsSpanish(t, "term."+term)
		}
	}
}
