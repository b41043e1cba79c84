package schematest

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestAFieldThatIsNotDocumentedFails(t *testing.T) {
	const state = `{"v":1,"time":"2026-03-01T12:00:00Z","alarm":"no_data","state":"normal","active":false,"priority":"low","message":"","action":""}`
	const ref = "records.yaml#/definitions/AlarmState"
	set := Load(t, "records.yaml")
	if err := set.Check(ref, []byte(state)); err != nil {
		t.Fatal(err)
	}
	for right, wrong := range map[string]string{`"v":1`: `"v":1,"colour":"red"`, `"normal"`: `"fine"`, `"active":false,`: "", "T12": " 12"} {
		if set.Check(ref, []byte(strings.Replace(state, right, wrong, 1))) == nil {
			t.Errorf("%q in place of %q passed", wrong, right)
		}
	}
}

// Some fields need a well or a fault that no run of the binary has.
func TestSchemasHaveEveryFieldOfTheManual(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(Dir(t), "..", "records.md"))
	if err != nil {
		t.Fatal(err)
	}
	schemas := string(JSON(t, filepath.Join(Dir(t), "records.yaml")))
	patterned := regexp.MustCompile(`^(rod\d|worm|chain\d|cone|keys|pin)_load_pct$`)
	fields := regexp.MustCompile("`([a-z]\\w*_\\w+)`").FindAllStringSubmatch(string(page), -1)
	for _, field := range fields {
		if name := field[1]; !regexp.MustCompile(`\b`+name+`\b`).MatchString(schemas) && !patterned.MatchString(name) {
			t.Errorf("docs/schemas/records.yaml lacks %s", name)
		}
	}
	if len(fields) < 80 {
		t.Errorf("found only %d fields", len(fields))
	}
}
