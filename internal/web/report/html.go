package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"rigfloor/engine/units"
	"rigfloor/internal/text/language"
)

var (
	//go:embed *.html
	pageFiles embed.FS
	//go:embed report.css
	style string
)

// Policy returns the Content-Security-Policy that a report needs: its own style sheet and nothing else.
func Policy() string {
	sum := sha256.Sum256([]byte(style))
	return "default-src 'none'; style-src 'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'; base-uri 'none'; form-action 'none'"
}

var pages = map[language.Language]func() *template.Template{
	language.English: sync.OnceValue(func() *template.Template { return parsePages(language.English) }),
	language.Spanish: sync.OnceValue(func() *template.Template { return parsePages(language.Spanish) }),
}

func parsePages(lang language.Language) *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"style":    func() template.CSS { return template.CSS(style) },
		"policy":   Policy,
		"language": func() string { return string(lang) },
		"say": func(code string, values ...string) (string, error) {
			text, err := filled(code, values)
			return lang.Say(text), err
		},
		"text":  lang.Say,
		"term":  func(value string) string { return lang.Say(term(value)) },
		"alarm": func(name string) string { return lang.Say(alarmTitle(name)) },
		"unit":  func(u units.Unit) string { return lang.Say(symbol(u)) },
		"group": func(figure string) string { return group(lang, figure) },
		"span":  span,
		"count": func(n int) string { return group(lang, humanize.Comma(int64(n))) },
	}).ParseFS(pageFiles, "*.html"))
}

func span(d time.Duration) string {
	if s := int(d.Round(time.Second).Seconds()); s < 60 {
		return fmt.Sprintf("%d s", s)
	} else if s < 3600 {
		return fmt.Sprintf("%d min %d s", s/60, s%60)
	}
	m := int(d.Round(time.Minute).Minutes())
	return fmt.Sprintf("%d h %d min", m/60, m%60)
}
