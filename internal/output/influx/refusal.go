package influx

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	maxReplyBytes = 16 << 10
	maxQuoted     = 300 // characters of a reply that reach a log
	maxRetryAfter = 10 * time.Minute
)

var droppedCount = regexp.MustCompile(`^.*partial write.* dropped=(\d+)$`)

// refusal is any answer but 204.
type refusal struct {
	status     int
	message    string
	fromInflux bool // the body is an error in InfluxDB's JSON
	retryAfter time.Duration
}

func readRefusal(resp *http.Response, token string) *refusal {
	body, _ := io.ReadAll(io.LimitReader(resp.Body, maxReplyBytes)) // the status alone will do
	no := &refusal{status: resp.StatusCode, retryAfter: parseRetryAfter(resp.Header.Get("Retry-After"))}
	var reply struct{ Error, Message string }
	if json.Unmarshal(body, &reply) == nil {
		no.message = cmp.Or(reply.Message, reply.Error)
		no.fromInflux = no.message != ""
	}
	if text := strings.TrimSpace(string(body)); !no.fromInflux && !strings.HasPrefix(text, "<") {
		no.message = text
	}
	no.message = cmp.Or(no.message, resp.Header.Get("X-Influxdb-Error"))
	if token != "" { // a proxy may quote the request
		no.message = strings.ReplaceAll(no.message, token, "[secret]")
	}
	no.message = strings.Join(strings.Fields(no.message), " ")
	return no
}

func (no *refusal) Error() string {
	text := fmt.Sprintf("%d %s", no.status, http.StatusText(no.status))
	switch {
	case no.status < http.StatusBadRequest:
		return text + " is not InfluxDB's answer to a write; check influxdb.url, and any proxy or login page on the way"
	case no.status == http.StatusUnauthorized || no.status == http.StatusForbidden:
		text += " (check the token)"
	case no.status == http.StatusNotFound:
		text += " (check the URL, and that the bucket exists)"
	}
	if no.message == "" {
		return text
	}
	return fmt.Sprintf("%s: %.*s", text, maxQuoted, no.message)
}

// namesPoints reports whether the server says that points are at fault.
func (no *refusal) namesPoints() bool {
	return strings.Contains(no.message, "partial write") || no.status == http.StatusBadRequest &&
		(strings.Contains(no.message, "unable to parse") || strings.Contains(no.message, "field type conflict"))
}

// dropped returns how many points a partial write left out, or 0 if unknown.
func (no *refusal) dropped() int {
	m := droppedCount.FindStringSubmatch(no.message)
	if m == nil {
		return 0
	}
	n, _ := strconv.Atoi(m[1])
	return n
}

// parseRetryAfter reads either seconds or a date.
func parseRetryAfter(header string) time.Duration {
	var d time.Duration
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil {
		d = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(header); err == nil {
		d = time.Until(date)
	}
	return min(max(d, 0), maxRetryAfter)
}
