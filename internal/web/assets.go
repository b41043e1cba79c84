package web

import (
	"context"
	"encoding/json"
	"net/http"

	"rigfloor/internal/monitor"
	"rigfloor/internal/web/api"
)

func routeAssets(mux *http.ServeMux, d Daemon, kinds []*monitor.Kind) {
	for _, k := range kinds {
		for _, op := range k.Operations {
			method := http.MethodGet
			if op.Acts {
				method = http.MethodPost
			}
			mux.Handle(method+" /api/v1/"+k.Key+"/{name}"+op.Path, operate(d, k, op))
		}
	}
}

func operate(d Daemon, k *monitor.Kind, op monitor.Operation) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var body json.RawMessage
		var by string
		if op.Acts {
			var ok bool
			if body, by, ok = readSigned[json.RawMessage](w, r); !ok {
				return
			}
		}
		call, err := op.Prepare(body)
		if !decoded(w, err) {
			return
		}
		result, err := d.Call(r.Context(), k, r.PathValue("name"), by, call)
		if err != nil {
			refuse(w, statusOf(err), err)
		} else if body, err = result(); err != nil {
			refuse(w, http.StatusInternalServerError, err)
		} else {
			reply(w, http.StatusOK, body)
		}
	}
}

func (d routes) service(act func(d Daemon, ctx context.Context, name, item, by string) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, by, ok := readSigned[api.Signed](w, r)
		if !ok {
			return
		}
		if err := act(d.Daemon, r.Context(), r.PathValue("name"), r.PathValue("item"), by); err != nil {
			refuse(w, statusOf(err), err)
			return
		}
		reply(w, http.StatusOK, d.Upkeep())
	}
}
