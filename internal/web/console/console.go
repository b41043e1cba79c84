// Package console holds the operator console's files, which are served as they are.
package console

import (
	"embed"
	"encoding/json"
	"fmt"
	"net/http"

	"rigfloor/internal/text/language"
)

//go:embed static
var files embed.FS

// Route serves the page at / and the rest under /static/.
func Route(mux *http.ServeMux) {
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { serve(w, r, "index.html") })
	mux.HandleFunc("GET /static/{file}", func(w http.ResponseWriter, r *http.Request) { serve(w, r, r.PathValue("file")) })
}

// serveTexts gives the console the daemon's own Spanish, so that there is one copy of it.
func serveTexts(w http.ResponseWriter) {
	catalog, _ := json.Marshal(language.Catalog()) // strings always can be
	w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
	fmt.Fprintf(w, "export const spanishTexts = %s;\n", catalog)
}

func serve(w http.ResponseWriter, r *http.Request, name string) {
	w.Header().Set("Cache-Control", "no-cache") // an upgrade must not meet old scripts
	if name == "texts.js" {
		serveTexts(w)
		return
	}
	http.ServeFileFS(w, r, files, "static/"+name)
}
