package web

import (
	"net/http"

	"rigfloor/internal/web/api"
)

func markDone(d Daemon) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, by, ok := readSigned[api.Signed](w, r)
		if !ok {
			return
		}
		if err := d.MarkDone(r.Context(), r.PathValue("name"), r.PathValue("item"), by); err != nil {
			refuse(w, statusOf(err), err.Error())
			return
		}
		reply(w, http.StatusOK, d.Upkeep())
	}
}
