package web

import (
	"net/http"

	"rigfloor/internal/monitor/board"
)

func (d routes) operateAlarm(w http.ResponseWriter, r *http.Request) {
	body, by, ok := readSigned[board.AlarmRequest](w, r)
	if !ok {
		return
	}
	body.By = by
	key := board.Key{Name: r.PathValue("name"), Alarm: r.PathValue("alarm")}
	result, err := d.Operate(r.Context(), body.Command(key, board.Verb(r.PathValue("verb"))))
	answer(w, result, err)
}
