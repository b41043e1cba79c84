package web

import (
	"cmp"
	"mime"
	"net/http"
	"strconv"
	"strings"

	"rigfloor/engine/phrase"
	"rigfloor/internal/web/report"
)

// refuseReader is refuse, but gives a page to a person who opens a report or the history's CSV in a browser.
func refuseReader(w http.ResponseWriter, r *http.Request, status int, why error) {
	export := r.URL.Path == "/api/v1/alarms/events" && strings.EqualFold(r.URL.Query().Get("format"), "csv")
	if !export && !strings.HasPrefix(r.URL.Path, "/api/v1/reports/") || !prefersHTML(r) {
		refuse(w, status, why)
		return
	}
	w.Header().Set("Content-Type", report.HTML)
	w.Header().Set("Content-Security-Policy", reportPolicy())
	w.WriteHeader(status)
	refusal := report.Refusal{Why: phrase.Of(why), NeedsLogin: status == http.StatusUnauthorized, Language: languageOf(r)}
	_ = refusal.Write(w) // fails only if the client has gone
}

func refuseUnreadable(w http.ResponseWriter, r *http.Request, err error) {
	refuseReader(w, r, http.StatusServiceUnavailable, phrase.Say("store_unreadable", "the store could not be read: {problem}").With("problem", phrase.Of(err)))
}

func reportPolicy() string { return report.Policy() + "; frame-ancestors 'none'" }

func languageOf(r *http.Request) string {
	q := r.URL.Query()
	return cmp.Or(q.Get("language"), q.Get("lang"))
}

// prefersHTML gives a tie to JSON, since a script that takes anything expects that.
func prefersHTML(r *http.Request) bool {
	weights := map[string]float64{}
	for item := range strings.SplitSeq(strings.Join(r.Header.Values("Accept"), ","), ",") {
		if media, params, err := mime.ParseMediaType(item); err == nil {
			weights[media], _ = strconv.ParseFloat(cmp.Or(params["q"], "1"), 64) // one that cannot be read is zero
		}
	}
	html := weights["text/html"]
	if json, named := weights["application/json"]; named {
		return html > json
	}
	// Java's client sends "text/html, image/gif, image/jpeg" unless it is told otherwise.
	return html > 0 && html >= max(weights["application/*"], weights["*/*"]) && !strings.HasPrefix(r.UserAgent(), "Java/")
}
