package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"unicode"

	"rigfloor/internal/web/api"
)

const (
	maxBody = 16 << 10
	maxBy   = 100
)

func reply[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // fails only if the client has gone
}

func refuse(w http.ResponseWriter, status int, message string) {
	reply(w, status, api.Refusal{Message: message})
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
		refuse(w, http.StatusBadRequest, `send {"by": "NAME"}, with a name of one line and at most 100 bytes`)
		return body, "", false
	}
	return body, by, true
}

// readBody ignores the Content-Type, since curl -d calls everything a form.
func readBody(w http.ResponseWriter, r *http.Request) ([]byte, bool) {
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		refuse(w, http.StatusRequestEntityTooLarge, "the body is larger than 16 KiB")
	} else if err != nil {
		refuse(w, http.StatusBadRequest, "the body did not arrive whole; send it again")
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
		refuse(w, http.StatusBadRequest, wrong.Field+" cannot be a JSON "+wrong.Value)
	} else if err != nil {
		refuse(w, http.StatusBadRequest, `the body must be one JSON object, such as {"by": "NAME"}`)
	}
	return err == nil
}
