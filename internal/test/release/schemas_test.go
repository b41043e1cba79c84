package release

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
)

// TestSchemas is the second witness, for the fields and the words of a choice
// that a short run does not produce.
func TestSchemas(t *testing.T) {
	t.Parallel()
	var f facts
	s := schemas{t, map[string]any{}}
	for _, channel := range s.open("asyncapi.yaml").at("channels").members() {
		for _, message := range channel.at("messages").members() {
			message.at("payload").noteShape(f.add, channel.at("address").text()+" $", true)
		}
	}
	for path, item := range s.open("openapi.yaml").at("paths").members() {
		for method, operation := range item.members() {
			route := strings.ToUpper(method) + " " + path
			f.add("%s", route)
			for _, parameter := range operation.at("parameters").items() {
				if parameter.at("in").text() == "query" {
					parameter.at("schema").noteShape(f.add, route+" ?"+parameter.at("name").text(), true)
				}
			}
			operation.at("requestBody", "content", "application/json", "schema").noteShape(f.add, route+" takes $", true)
			if !strings.Contains(path, "/recent/") { // those are the topics' records again
				operation.at("responses", "200", "content", "application/json", "schema").noteShape(f.add, route+" gives $", false)
			}
		}
	}
	hold(t, "schemas", &f)
}

// schemas holds the documents of docs/schemas, by file name.
type schemas struct {
	t      *testing.T
	parsed map[string]any
}

func (s schemas) open(file string) node {
	if s.parsed[file] == nil {
		text, err := os.ReadFile(filepath.Join(moduleRoot, "docs", "schemas", file))
		must(s.t, err)
		var document any
		must(s.t, yaml.Unmarshal(text, &document))
		s.parsed[file] = document
	}
	return node{s, file, s.parsed[file]}
}

// node is a place in a document. Where there is nothing, its value is nil.
type node struct {
	schemas
	file  string
	value any
}

func (n node) with(value any) node { return node{n.schemas, n.file, value} }

func (n node) text() string {
	s, _ := n.value.(string)
	return s
}

// own is a member of the node itself, and not of what it refers to.
func (n node) own(key string) node {
	mapping, _ := n.value.(map[string]any)
	return n.with(mapping[key])
}

// target is what the node's $ref names.
func (n node) target() node {
	file, pointer, ok := strings.Cut(n.own("$ref").text(), "#/")
	if !ok {
		return n.with(nil)
	}
	if file == "" {
		file = n.file
	}
	return n.open(file).at(strings.Split(pointer, "/")...)
}

func (n node) at(keys ...string) node {
	for _, key := range keys {
		for n.value != nil && n.own(key).value == nil {
			n = n.target()
		}
		n = n.own(key)
	}
	return n
}

func (n node) members() map[string]node {
	mapping, _ := n.value.(map[string]any)
	members := map[string]node{}
	for key, value := range mapping {
		members[key] = n.with(value)
	}
	return members
}

func (n node) items() (items []node) {
	list, _ := n.value.([]any)
	for _, value := range list {
		items = append(items, n.with(value))
	}
	return items
}

// noteShape notes what a schema allows, however it is split into parts.
func (n node) noteShape(add note, path string, choices bool) {
	if n.value == nil {
		return
	}
	for _, kind := range append(n.own("type").items(), n.own("type")) {
		if name := kind.text(); name != "" && name != "null" {
			add("%s = %s", path, strings.Replace(name, "integer", "number", 1)) // JSON has the one type
		}
	}
	if choices {
		for _, word := range n.own("enum").items() {
			add("%s may be %v", path, word.value)
		}
	}
	for key, member := range n.own("properties").members() {
		member.noteShape(add, path+"."+key, choices)
	}
	n.own("additionalProperties").noteShape(add, path+".*", choices)
	n.own("items").noteShape(add, path+"[]", choices)
	n.target().noteShape(add, path, choices)
	for _, join := range []string{"allOf", "anyOf", "oneOf"} {
		for _, part := range n.own(join).items() {
			part.noteShape(add, path, choices)
		}
	}
}
