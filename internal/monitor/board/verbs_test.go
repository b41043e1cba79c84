package board

import (
	"testing"

	"rigfloor/internal/test/schematest"
)

// One route serves all the verbs, so the server's list of routes does not show them.
func TestEveryVerbIsDocumented(t *testing.T) {
	doc := schematest.Read[struct{ Paths map[string]struct{} }](t, "openapi.yaml")
	for verb := range events {
		if _, ok := doc.Paths["/api/v1/alarms/{name}/{alarm}/"+string(verb)]; !ok {
			t.Errorf("docs/schemas/openapi.yaml lacks the verb %s", verb)
		}
	}
}
