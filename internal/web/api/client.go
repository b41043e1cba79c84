// Package api is the client of a running daemon's HTTP API, and the bodies
// that the two share.
package api

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"rigfloor/internal/monitor/board"
	"rigfloor/internal/text/language"
)

// Signed is the body of a request that is journalled.
type Signed struct {
	By string `json:"by"`
}

// Session says who is calling. Where no login is required, anyone is an operator.
type Session struct {
	User          string `json:"user"`
	Role          string `json:"role"`
	LoginRequired bool   `json:"login_required"`
	// Ended is given to a caller who is not logged in, and whose cookie no longer stands.
	Ended Ending `json:"ended,omitempty"`
}

// Ending says why a session ended. A restart or a new role ends none.
type Ending string

// The endings. More may be added.
const (
	// Expired says that the session's time was up.
	Expired Ending = "expired"
	// LoggedOut says that someone logged out with this cookie.
	LoggedOut Ending = "logged_out"
	// Replaced says that newer logins of the user pushed it out, or that a login was sent with this cookie.
	Replaced Ending = "replaced"
	// UserChanged says that the user was removed, or has a new password.
	UserChanged Ending = "user_changed"
	// Restarted says that the daemon has no record of the session, as after a start with a new or damaged store.
	Restarted Ending = "restarted"
	// Forgotten says that too many sessions have ended since for the reason to be known.
	Forgotten Ending = "unknown"
)

// Login is the body that opens a session.
type Login struct {
	User     string `json:"user"`
	Password string `json:"password"`
}

// Refusal is the body of a failed request.
type Refusal struct {
	Status  int    `json:"-"`
	Message string `json:"error"`
	language.Coded
}

func (r *Refusal) Error() string { return r.Message }

// Client calls one daemon.
type Client struct {
	// URL is such as http://127.0.0.1:8080.
	URL  string
	HTTP *http.Client // optional
	// User, if set, logs in with HTTP Basic.
	User, Password string
	// Query, if set, goes with each request.
	Query url.Values
}

const (
	timeout         = 30 * time.Second
	downloadTimeout = 15 * time.Minute
	maxReply        = 64 << 20
)

// Get reads the resource at path, under /api/v1.
func Get[T any](ctx context.Context, c Client, path ...string) (reply T, err error) {
	data, err := c.call(ctx, http.MethodGet, path, nil)
	if err == nil {
		err = json.Unmarshal(data, &reply)
	}
	return reply, err
}

// Post sends a request to path, under /api/v1.
func Post[T any](ctx context.Context, c Client, body T, path ...string) error {
	data, err := json.Marshal(body)
	if err == nil {
		_, err = c.call(ctx, http.MethodPost, path, data)
	}
	return err
}

// Download copies the resource at path, under /api/v1, whatever its length.
func (c Client) Download(ctx context.Context, w io.Writer, path ...string) error {
	ctx, cancel := context.WithTimeout(ctx, downloadTimeout)
	defer cancel()
	reply, err := c.open(ctx, http.MethodGet, path, nil)
	if err != nil {
		return err
	}
	defer reply.Close()
	if _, err := io.Copy(w, reply); err != nil {
		return fmt.Errorf("the file is not whole: %w", err)
	}
	return nil
}

func (c Client) call(ctx context.Context, method string, path []string, body []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	reply, err := c.open(ctx, method, path, body)
	if err != nil {
		return nil, err
	}
	defer reply.Close()
	return io.ReadAll(io.LimitReader(reply, maxReply))
}

// open sends a request, and returns the body of the reply unless that is a refusal.
func (c Client) open(ctx context.Context, method string, path []string, body []byte) (io.ReadCloser, error) {
	target := strings.TrimRight(c.URL, "/") + "/api/v1"
	for _, level := range path {
		target += "/" + url.PathEscape(level)
	}
	if len(c.Query) > 0 {
		target += "?" + c.Query.Encode()
	}
	req, err := http.NewRequestWithContext(ctx, method, target, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	req.Header.Set("Content-Type", "application/json")
	if c.User != "" {
		if c.Password == "" {
			return nil, &Refusal{Status: http.StatusUnauthorized, Message: "give the user's password with --password-file, or in RIGFLOOR_PASSWORD"}
		}
		req.SetBasicAuth(c.User, c.Password)
	}
	resp, err := cmp.Or(c.HTTP, http.DefaultClient).Do(req)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return nil, fmt.Errorf("the daemon's certificate is not trusted; give its issuer with --ca-file, and use a name that it holds: %w", err)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot reach the daemon; check that it runs, and has http in its site file: %w", err)
	}
	if resp.StatusCode < http.StatusMultipleChoices {
		return resp.Body, nil
	}
	defer resp.Body.Close()
	data, err := io.ReadAll(io.LimitReader(resp.Body, maxReply))
	if err != nil {
		return nil, err
	}
	refusal := &Refusal{Status: resp.StatusCode}
	if json.Unmarshal(data, refusal) != nil || refusal.Message == "" {
		refusal.Message = resp.Status
	}
	return nil, refusal
}

// Operate acts on an alarm.
func (c Client) Operate(ctx context.Context, name, alarm, verb string, body board.AlarmRequest) (result board.AlarmResult, err error) {
	data, err := json.Marshal(body)
	if err == nil {
		data, err = c.call(ctx, http.MethodPost, []string{"alarms", name, alarm, verb}, data)
	}
	if err == nil {
		err = json.Unmarshal(data, &result)
	}
	return result, err
}
