package web

import (
	"context"
	"net/http"

	"rigfloor/internal/web/api"
)

// Tongs is what the driller operates.
type Tongs interface {
	Tong(name string) (api.Tong, error)
	SwitchConnection(ctx context.Context, name string, to api.Switch, by string) error
	ZeroTong(ctx context.Context, name, by string) error
}

func tongRoutes(mux *http.ServeMux, d Tongs) {
	mux.HandleFunc("GET /api/v1/tongs/{name}", func(w http.ResponseWriter, r *http.Request) { replyTong(w, r, d, nil) })
	mux.HandleFunc("POST /api/v1/tongs/{name}/connection", func(w http.ResponseWriter, r *http.Request) {
		if to, by, ok := readSigned[api.Switch](w, r); ok {
			replyTong(w, r, d, d.SwitchConnection(r.Context(), r.PathValue("name"), to, by))
		}
	})
	mux.HandleFunc("POST /api/v1/tongs/{name}/zero", func(w http.ResponseWriter, r *http.Request) {
		if _, by, ok := readSigned[api.Signed](w, r); ok {
			replyTong(w, r, d, d.ZeroTong(r.Context(), r.PathValue("name"), by))
		}
	})
}

// replyTong answers with an action's error, or else with the tong's state.
func replyTong(w http.ResponseWriter, r *http.Request, d Tongs, err error) {
	var state api.Tong
	if err == nil {
		state, err = d.Tong(r.PathValue("name"))
	}
	answer(w, state, err)
}
