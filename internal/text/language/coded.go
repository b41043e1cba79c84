package language

import (
	"encoding/json"
	"maps"
	"slices"

	"rigfloor/engine/phrase"
)

// Coded is a text without its English, as it is stored and sent.
type Coded struct {
	Code string `json:"code,omitempty"`
	// Values is a JSON object. Each member is a string, or else a Coded.
	Values json.RawMessage `json:"values,omitempty"`
}

// CodeOf returns a text's code and values. It is zero for raw text.
func CodeOf(t phrase.Text) Coded {
	c, members := Coded{Code: t.Code()}, map[string]json.RawMessage{}
	for _, v := range t.Values() {
		if v.Text.Code() == "" {
			members[v.Name], _ = json.Marshal(v.Text.String()) // a string always can be
		} else {
			members[v.Name], _ = json.Marshal(CodeOf(v.Text)) // and so can what is made of them
		}
	}
	if len(members) > 0 {
		c.Values, _ = json.Marshal(members)
	}
	return c
}

// maxDepth is far beyond any text's nesting.
const maxDepth = 64

// Text puts the English back. Values that cannot be read are left out, so that the English is said.
func (c Coded) Text(english string) phrase.Text { return c.text(english, maxDepth) }

func (c Coded) text(english string, depth int) phrase.Text {
	var members map[string]json.RawMessage
	if depth > 0 {
		_ = json.Unmarshal(c.Values, &members)
	}
	var values []phrase.Value
	for _, name := range slices.Sorted(maps.Keys(members)) {
		var raw string
		var inner Coded
		if json.Unmarshal(members[name], &raw) == nil {
			values = append(values, phrase.Value{Name: name, Text: phrase.Raw(raw)})
		} else if json.Unmarshal(members[name], &inner) == nil && inner.Code != "" {
			values = append(values, phrase.Value{Name: name, Text: inner.text("", depth-1)})
		}
	}
	return phrase.Restore(c.Code, english, values)
}
