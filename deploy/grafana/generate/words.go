package generate

import "github.com/grafana/grafana-foundation-sdk/go/dashboard"

// word is how one value of a field is shown.
type word struct{ value, text, colour string }

var (
	verdicts = []word{
		{"ok", "OK", "green"}, {"under", "Under", "red"}, {"over", "Over", "red"},
		{"overload", "Overload", "red"}, {"stall", "Stall", "red"}, {"unknown", "Unknown", "orange"},
	}
	priorities = []word{
		{"critical", "Critical", "dark-red"}, {"high", "High", "red"}, {"medium", "Medium", "orange"}, {"low", "Low", "yellow"},
	}
	states = []word{
		{"unacknowledged", "Unacknowledged", "red"}, {"acknowledged", "Acknowledged", "orange"},
		{"returned_unacknowledged", "Returned, unacknowledged", "yellow"}, {"shelved", "Shelved", "blue"},
		{"suppressed", "Suppressed", "gray"}, {"out_of_service", "Out of service", "blue"}, {"normal", "Normal", "green"},
	}
	diagnoses = []word{
		{"normal", "Normal", "green"}, {"fluid_pound", "Fluid pound", "orange"}, {"gas_interference", "Gas interference", "yellow"},
		{"travelling_valve_leak", "Travelling valve leak", "purple"}, {"standing_valve_leak", "Standing valve leak", "light-purple"},
		{"rod_parted", "Rod parted", "dark-red"}, {"tagging_up", "Tagging up", "red"}, {"tagging_down", "Tagging down", "light-red"},
		{"plunger_out_of_barrel", "Plunger out of barrel", "semi-dark-red"}, {"tubing_movement", "Tubing movement", "blue"},
		{"unknown", "Unknown", "gray"},
	}
	soundness = []word{{"1", "OK", "green"}, {"0", "Not OK", "red"}}
	linkState = []word{{"1", "Up", "green"}, {"0", "Down", "red"}}
)

func mappings(words []word) []dashboard.ValueMapping {
	options := map[string]dashboard.ValueMappingResult{}
	for i, w := range words {
		options[w.value] = dashboard.ValueMappingResult{Text: &w.text, Color: &w.colour, Index: new(int32(i))}
	}
	return []dashboard.ValueMapping{{ValueMap: &dashboard.ValueMap{Type: dashboard.MappingTypeValueToText, Options: options}}}
}

func (c column) worded(words []word) column {
	return c.with(property{Id: "mappings", Value: mappings(words)})
}
