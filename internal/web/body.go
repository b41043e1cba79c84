package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"
	"unicode"

	"rigfloor/engine/phrase"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/text/language"
	"rigfloor/internal/web/api"
)

const (
	maxBody = 16 << 10
	maxBy   = 100
)

func reply[T any](w http.ResponseWriter, status int, body T) {
	data, err := json.Marshal(body)
	if err != nil { // such as an infinite number, which must not pass for an empty success
		refuse(w, http.StatusInternalServerError, phrase.Say("unwritable_answer", "the answer could not be written: {detail}", err.Error()))
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(append(data, '\n')) // fails only if the client has gone
}

func refuse(w http.ResponseWriter, status int, why error) {
	reply(w, status, api.Refusal{Message: why.Error(), Coded: language.CodeOf(phrase.Of(why))})
}

// readSigned reads a POST's JSON body and says who signs it: the logged-in
// user, or else the body's "by". Unless ok, it has answered the request.
func readSigned[T any](w http.ResponseWriter, r *http.Request) (body T, by string, ok bool) {
	var signed api.Signed
	data, ok := readBody(w, r)
	if !ok || !decode(w, data, &body) || !decode(w, data, &signed) {
		return body, "", false
	}
	if user := userOf(r.Context()); user != "" {
		return body, user, true
	}
	by = strings.TrimSpace(signed.By)
	if by == "" || len(by) > maxBy || strings.ContainsFunc(by, unicode.IsControl) {
		refuse(w, http.StatusBadRequest, phrase.Say("no_signature", `send {"by": "NAME"}, with a name of one line and at most 100 bytes`))
		return body, "", false
	}
	return body, by, true
}

// readLimit reads the number of records asked for. Unless ok, it has answered the request.
func readLimit(w http.ResponseWriter, text string, usual, most int) (limit int, ok bool) {
	limit, err := strconv.Atoi(cmp.Or(text, strconv.Itoa(usual)))
	if ok = err == nil && limit >= 1 && limit <= most; !ok {
		refuse(w, http.StatusBadRequest, phrase.Say("bad_limit", "limit must be a whole number from 1 to {most}", strconv.Itoa(most)))
	}
	return limit, ok
}

// readBody ignores the Content-Type, since curl -d calls everything a form.
func readBody(w http.ResponseWriter, r *http.Request) ([]byte, bool) {
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		refuse(w, http.StatusRequestEntityTooLarge, phrase.Say("body_too_large", "the body is larger than 16 KiB"))
	} else if err != nil {
		refuse(w, http.StatusBadRequest, phrase.Say("body_cut", "the body did not arrive whole; send it again"))
	}
	return bytes.TrimSpace(bytes.TrimPrefix(data, []byte("\ufeff"))), err == nil
}

// decode takes an empty body as an empty object.
func decode[T any](w http.ResponseWriter, data []byte, into *T) bool {
	return len(data) == 0 || decoded(w, json.Unmarshal(data, into))
}

// decoded answers the request if its body could not be decoded.
func decoded(w http.ResponseWriter, err error) bool {
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		refuse(w, http.StatusBadRequest, phrase.Say("wrong_json_type", "{key} cannot be a JSON {type}", wrong.Field, wrong.Value))
	} else if err != nil {
		refuse(w, http.StatusBadRequest, phrase.Say("not_json", `the body must be one JSON object, such as {"by": "NAME"}`))
	}
	return err == nil
}

// answer replies with the daemon's error, or else with the body.
func answer[T any](w http.ResponseWriter, body T, err error) {
	if err != nil {
		refuse(w, statusOf(err), err)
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
