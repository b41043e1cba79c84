package report

import (
	"fmt"
	"strings"

	"rigfloor/engine/phrase"
	"rigfloor/engine/units"
	"rigfloor/internal/text/language"
)

func byCode(texts ...phrase.Text) map[string]phrase.Text {
	all := map[string]phrase.Text{}
	for _, t := range texts {
		all[strings.TrimPrefix(t.Code(), "report_")] = t
	}
	return all
}

// filled returns a label, with values for its blanks in their English order.
func filled(code string, values []string) (phrase.Text, error) {
	text, known := labels[code]
	blanks := phrase.Blanks(text.String())
	if !known || len(blanks) != len(values) {
		return text, fmt.Errorf("no label %q takes %d values", code, len(values))
	}
	for i, name := range blanks {
		text = text.With(name, phrase.Raw(values[i]))
	}
	return text, nil
}

func words(key string) string { return strings.ReplaceAll(key, "_", " ") }

// label returns the words for a published name. One from another release is shown as it is.
func label(prefix, name string) phrase.Text {
	if text, known := labels[prefix+name]; known {
		return text
	}
	return phrase.Raw(words(name))
}

func term(value string) phrase.Text { return phrase.Restore("term."+value, words(value), nil) }

func alarmTitle(name string) phrase.Text { return phrase.Restore("alarm."+name, words(name), nil) }

func symbol(u units.Unit) phrase.Text {
	switch u {
	case units.BPD:
		return labels["barrels_a_day"]
	case units.M3PerDay:
		return labels["cubic_metres_a_day"]
	}
	return phrase.Raw(u.String())
}

// group gives Spanish a thin space between thousands, since it would read a comma as decimals.
func group(lang language.Language, figure string) string {
	if lang == language.Spanish {
		return strings.ReplaceAll(figure, ",", "\u202f")
	}
	return figure
}
