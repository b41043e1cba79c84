package notify

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// An answer's text is read only so far and for so long, since the next alarm may be waiting.
const (
	maxText  = 4 << 10
	textWait = 500 * time.Millisecond
)

var (
	// errorCode is an answer such as channel_not_found. Longer ones often quote the URL.
	errorCode = regexp.MustCompile(`^[a-z]{1,20}(_[a-z]{1,20}){1,5}$`)
	// Teams answers 200 before it knows, and words what its own back end then said.
	teamsStatus  = regexp.MustCompile(`(?i)endpoint returned HTTP error (\d{3})`)
	teamsFailure = regexp.MustCompile(`(?i)^\W*Webhook message delivery failed`)
)

// judge tells a delivery from each kind of failure, by the status and what was said in answer to sent.
func (s *webhookSender) judge(r *http.Response, said, sent []byte) (string, error) {
	status, answer, code := r.StatusCode, statusWords(r.StatusCode), string(bytes.TrimSpace(said))
	if status/100 == 2 {
		if status, code = s.buried(said, sent); status/100 < 3 {
			return answer, nil
		}
		answer += ", but its text means " + statusWords(status)
	}
	if errorCode.MatchString(code) && !strings.Contains(s.URL+s.Token, code) {
		answer += " (" + code + ")"
	}
	switch {
	case status/100 == 3:
		return "", &RefusalError{Reason: answer + "; redirects are not followed, so give the final URL"}
	case slices.Contains([]int{http.StatusBadRequest, http.StatusRequestEntityTooLarge, http.StatusUnsupportedMediaType, http.StatusUnprocessableEntity}, status):
		return "", &RefusalError{Reason: answer + "; check the format or template", Final: true}
	case status/100 == 4 && status != http.StatusRequestTimeout && status != http.StatusTooManyRequests:
		return "", &RefusalError{Reason: answer + "; check the URL and the token"}
	}
	if seconds, err := strconv.ParseUint(r.Header.Get("Retry-After"), 10, 31); err == nil {
		return "", &BusyError{Reason: answer, Wait: time.Duration(seconds) * time.Second}
	}
	return "", errors.New(answer)
}

func statusWords(status int) string {
	return strings.TrimSpace(fmt.Sprintf("HTTP %d %s", status, http.StatusText(status)))
}

// buried finds the failure in the text of a 2xx answer, as the status that it
// stands for and any code. The status is zero if there is none. Words that we
// sent ourselves count for nothing, since many receivers echo them.
func (s *webhookSender) buried(said, sent []byte) (status int, code string) {
	failed := teamsFailure.Match(said)
	if found := teamsStatus.FindSubmatch(said); found != nil && (failed && !teamsFailure.Match(sent) || !bytes.Contains(sent, found[0])) {
		status, _ = strconv.Atoi(string(found[1])) // three digits
		return status, ""
	}
	if failed && !teamsFailure.Match(sent) {
		return http.StatusBadGateway, ""
	}
	var reply struct {
		OK    *bool  `json:"ok"`   // Slack's Web API
		HTTP  int    `json:"http"` // ntfy
		Error string `json:"error"`
	}
	if json.Unmarshal(said, &reply) != nil || reply.Error == "" || bytes.Contains(sent, []byte(`"error"`)) {
		return 0, ""
	}
	switch {
	case (s.Format == Slack || s.template != nil) && reply.OK != nil && !*reply.OK:
		return slackStatus(reply.Error), reply.Error
	case s.Format == Ntfy:
		return reply.HTTP, ""
	}
	return 0, ""
}

// slackStatus is the status that an error of Slack's Web API stands for.
func slackStatus(code string) int {
	switch code {
	case "ratelimited", "rate_limited":
		return http.StatusTooManyRequests
	case "internal_error", "fatal_error", "service_unavailable", "request_timeout":
		return http.StatusServiceUnavailable
	case "invalid_payload", "invalid_json", "invalid_blocks", "msg_too_long", "no_text":
		return http.StatusBadRequest
	}
	return http.StatusForbidden
}
