package web

import (
	"errors"
	"net/http"

	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/upkeep"
)

// answer replies with the daemon's error, or else with the body.
func answer[T any](w http.ResponseWriter, body T, err error) {
	if err != nil {
		refuse(w, statusOf(err), err.Error())
		return
	}
	reply(w, http.StatusOK, body)
}

func statusOf(err error) int {
	switch {
	case errors.Is(err, board.ErrNoAlarm), errors.Is(err, monitor.ErrNoAsset), errors.Is(err, upkeep.ErrNoItem):
		return http.StatusNotFound
	case errors.Is(err, board.ErrBadCommand), errors.As(err, new(monitor.BadRequest)):
		return http.StatusBadRequest
	case errors.Is(err, board.ErrWrongState), errors.Is(err, monitor.ErrNotNow):
		return http.StatusConflict
	}
	return http.StatusServiceUnavailable
}
