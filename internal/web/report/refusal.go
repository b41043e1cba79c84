package report

import (
	"io"

	"rigfloor/engine/phrase"
	"rigfloor/internal/text/language"
)

// Refusal is the page that stands in for a report.
type Refusal struct {
	Why        phrase.Text
	NeedsLogin bool
	Language   string // as typed; English if it is not known
}

// Write writes the page.
func (r Refusal) Write(w io.Writer) error {
	lang, _ := language.Parse(r.Language)
	return pages[lang]().ExecuteTemplate(w, "refusal.html", r)
}
