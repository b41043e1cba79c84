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

var pages = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"style":  func() template.CSS { return template.CSS(style) },
		"policy": Policy,
		"words":  words,
		"span":   span,
		"count":  func(n int) string { return humanize.Comma(int64(n)) },
	}).ParseFS(pageFiles, "*.html"))
})

func span(d time.Duration) string {
	if s := int(d.Round(time.Second).Seconds()); s < 60 {
		return fmt.Sprintf("%d s", s)
	} else if s < 3600 {
		return fmt.Sprintf("%d min %d s", s/60, s%60)
	}
	m := int(d.Round(time.Minute).Minutes())
	return fmt.Sprintf("%d h %d min", m/60, m%60)
}
