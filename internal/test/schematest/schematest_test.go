package schematest

import (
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
