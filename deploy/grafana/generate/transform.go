package generate

import "github.com/grafana/grafana-foundation-sdk/go/dashboard"

// The SDK leaves the options of transformations untyped.
type transform = dashboard.DataTransformerConfig

// inOrder fixes the order of columns, as that of tags is random.
func inOrder(columns []column) transform {
	index := map[string]int{}
	for _, c := range columns {
		for _, key := range c.keys() {
			index[key] = len(index)
		}
	}
	return transform{Id: "organize", Options: struct {
		Index map[string]int `json:"indexByName"`
	}{index}}
}

// without drops rows after the query has picked them. A WHERE would pick older ones instead.
func without(field, value string) transform {
	type operand struct {
		Value string `json:"value"`
	}
	type filter struct {
		Field  string                  `json:"fieldName"`
		Config dashboard.MatcherConfig `json:"config"`
	}
	return transform{Id: "filterByValue", Options: struct {
		Type    string   `json:"type"`
		Match   string   `json:"match"`
		Filters []filter `json:"filters"`
	}{"exclude", "any", []filter{{field, dashboard.MatcherConfig{Id: "equal", Options: operand{value}}}}}}
}

// tally counts rows by one column, into "<counted> (count)". InfluxQL cannot group by a field.
func tally(by, counted column) transform {
	type use struct {
		Operation    string   `json:"operation"`
		Aggregations []string `json:"aggregations"`
	}
	fields := map[string]use{by.name: {"groupby", []string{}}, counted.name: {"aggregate", []string{"count"}}}
	return transform{Id: "groupBy", Options: struct {
		Fields map[string]use `json:"fields"`
	}{fields}}
}

func renamed(pattern, replacement string) transform {
	return transform{Id: "renameByRegex", Options: struct {
		Regex       string `json:"regex"`
		Replacement string `json:"renamePattern"`
	}{pattern, replacement}}
}

func hidden(name string) transform {
	return transform{Id: "organize", Options: struct {
		Exclude map[string]bool `json:"excludeByName"`
	}{map[string]bool{name: true}}}
}
