package reference

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/config"
	"rigfloor/internal/test/gentest"
)

func TestGeneratedKeyPages(t *testing.T) {
	b := readKeyBook(t)
	for _, s := range b.sections {
		if b.pages[s.page] == nil {
			t.Errorf("%s names the page %s, which no keys.txt opens", s.source, s.page)
		}
	}
	for name, page := range b.pages {
		text := fmt.Sprintf("# %s\n\n%s\n\n", page.heading, strings.TrimSpace(page.intro))
		for _, s := range b.sections {
			if s.page == name {
				text += s.markdown()
			}
		}
		gentest.HoldPage(t, name, text)
	}
}

func (s *section) markdown() string {
	var rows [][]string
	for _, r := range s.rows {
		meaning, preset, _ := strings.Cut(r.words, " Default: ")
		var forms []string
		required := true
		for _, name := range r.names {
			// A key that many maps share may differ between them.
			keys := r.keys[name]
			required = required && !slices.ContainsFunc(keys, func(k config.Key) bool { return !k.Required })
			if len(keys) > 0 {
				forms = append(forms, shortForm(keys[0]))
			}
		}
		if required {
			preset = "required"
		}
		rows = append(rows, []string{gentest.Code(r.names...), strings.Join(slices.Compact(forms), ", "), strings.TrimSuffix(preset, "."), meaning})
	}
	for _, other := range s.others {
		rows = append(rows, []string{gentest.Code(s.borrowed[other]...), "", "", "See " + other.link(s.page) + "."})
	}
	return fmt.Sprintf("## %s\n\n%s\n\n%s", s.heading, strings.TrimSpace(s.intro), gentest.Table(rows, "Key", "Value", "Default", "Meaning"))
}

func (s *section) link(from string) string {
	return fmt.Sprintf("[%s](%s#%s)", s.heading, strings.TrimPrefix(s.page, from), strings.ReplaceAll(strings.ToLower(s.heading), " ", "-"))
}

// padding is what a form says for an error's sake, and a table can do without.
var padding = regexp.MustCompile(`^(an?|the|one) (whole number from )?|(,? such as| of letters| of one of| of a device| in the channel|, as DEVICE).*`)

func shortForm(k config.Key) string {
	if slices.Equal(k.Choices, config.Flag.Choices) {
		return "`true`, `false`"
	} else if k.Choices != nil {
		return gentest.Code(k.Choices...)
	}
	return padding.ReplaceAllString(k.Form, "")
}
