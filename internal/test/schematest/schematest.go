// Package schematest holds values against the documents in docs/schemas.
package schematest

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"rigfloor/internal/test/peertest"
)

// Dir returns the folder of the documents.
func Dir(t testing.TB) string { return filepath.Join(peertest.ModuleRoot(t), "docs", "schemas") }

// JSON reads a YAML or JSON file as JSON.
func JSON(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err == nil {
		data, err = yaml.YAMLToJSON(data)
	}
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return data
}

// Read reads one of the documents as a T.
func Read[T any](t testing.TB, name string) (doc T) {
	t.Helper()
	if err := json.Unmarshal(JSON(t, filepath.Join(Dir(t), name)), &doc); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return doc
}

// Set is some of the documents. It is for one goroutine.
type Set struct{ compiler *jsonschema.Compiler }

const base = "file:///schemas/"

// Load reads documents that may refer to each other.
func Load(t testing.TB, names ...string) Set {
	t.Helper()
	c := jsonschema.NewCompiler()
	c.AssertFormat()
	for _, name := range names {
		doc := Read[any](t, name)
		closeObjects(doc)
		if err := c.AddResource(base+name, doc); err != nil {
			t.Fatal(err)
		}
	}
	return Set{c}
}

// closeObjects forbids the fields that a schema does not name. The published
// schemas allow them, so that a client outlives a release that adds one.
func closeObjects(node any) {
	switch n := node.(type) {
	case []any:
		for _, item := range n {
			closeObjects(item)
		}
	case map[string]any:
		for _, item := range n {
			closeObjects(item)
		}
		if n["type"] == "object" && n["additionalProperties"] == nil {
			n["unevaluatedProperties"] = false
		}
	}
}

// Check holds JSON against the schema at ref, such as records.yaml#/definitions/Card.
func (s Set) Check(ref string, data []byte) error {
	schema, err := s.compiler.Compile(base + ref)
	if err != nil {
		return err
	}
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	if err != nil {
		return err
	}
	return schema.Validate(value)
}
