package notify

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func outcome(err error) string {
	if r, ok := errors.AsType[*RefusalError](err); ok {
		return map[bool]string{false: "refused", true: "final"}[r.Final]
	}
	return map[bool]string{false: "down", true: "sent"}[err == nil]
}

func sendTo(t *testing.T, w Webhook, m Message, answer http.HandlerFunc) error {
	t.Helper()
	server := httptest.NewServer(answer)
	defer server.Close()
	w.URL = server.URL
	s, err := NewWebhook(w)
	if err != nil {
		t.Fatal(err)
	}
	_, err = s.Send(t.Context(), m)
	return err
}

const teamsSays = "Webhook message delivery failed with error: Microsoft Teams endpoint returned HTTP error "

func TestAFailureInTheTextOfA200CountsAsItsStatus(t *testing.T) {
	teams, slack, own := Webhook{Format: Teams}, Webhook{Format: Slack}, Webhook{Template: `{"text": "{{.Title}}"}`}
	for _, c := range []struct {
		to         Webhook
		said, want string
	}{
		{teams, "1", "sent"},
		{teams, "", "sent"},
		{teams, teamsSays + "429 with ContextId tcid=0", "down"},
		{teams, "Microsoft Teams endpoint returned HTTP error 503", "down"},
		{teams, teamsSays + "413", "final"},
		{teams, teamsSays + "403", "refused"},
		{teams, "Webhook message delivery failed with error: Error contacting Microsoft Teams endpoint", "down"},
		{own, teamsSays + "429", "down"},
		{Webhook{}, teamsSays + "429", "down"},
		{slack, "ok", "sent"},
		{slack, `{"ok": true, "warning": "missing_charset"}`, "sent"},
		{slack, `{"ok": false, "error": "ratelimited"}`, "down"},
		{slack, `{"ok": false, "error": "msg_too_long"}`, "final"},
		{own, `{"ok": false, "error": "channel_not_found"}`, "refused"},
		{Webhook{Format: Ntfy}, `{"code": 42901, "http": 429, "error": "limit reached"}`, "down"},
		{Webhook{Format: Ntfy}, `{"id": "a", "event": "message"}`, "sent"},
		{Webhook{}, `{"ok": false, "error": "its own business"}`, "sent"},
	} {
		err := sendTo(t, c.to, sample(), func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, c.said) })
		if got := outcome(err); got != c.want {
			t.Errorf("%+v: %s: %v", c, got, err)
		}
	}
}

func TestAnEchoOfOurOwnWordsIsNoFailure(t *testing.T) {
	m := sample()
	m.Notices[0].Message = teamsSays + "429"
	for _, w := range []Webhook{{}, {Format: Slack}, {Format: Teams}, {Format: Ntfy}, {Template: `{"ok": false, "error": "{{.Alarm}}"}`}} {
		err := sendTo(t, w, m, func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			_, _ = w.Write(body)
		})
		if err != nil {
			t.Errorf("%+v: %v", w, err)
		}
	}
}

func TestA200WhoseTextNeverEndsIsSent(t *testing.T) {
	err := sendTo(t, Webhook{}, sample(), func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	})
	if err != nil {
		t.Error(err)
	}
}

func TestALongAnswerGivesAShortError(t *testing.T) {
	long := strings.Repeat("a", 2<<20)
	for _, answer := range []string{
		"HTTP/1.1 500 " + long + "\r\n\r\n" + long,
		"HTTP/1.1 200 OK\r\nContent-Length: " + long + "\r\n\r\n",
		"HTTP/1.1 200 OK\r\nTransfer-Encoding: " + long + "\r\n\r\n",
	} {
		err := sendTo(t, Webhook{}, sample(), func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			if conn, _, err := http.NewResponseController(w).Hijack(); err == nil {
				_, _ = io.WriteString(conn, answer)
				conn.Close()
			}
		})
		if err == nil || len(err.Error()) > 2*maxReason {
			t.Errorf("%.40s: %.500v", answer, err)
		}
	}
}

func FuzzBuried(f *testing.F) {
	for _, said := range []string{teamsSays + "429", `{"ok": false, "error": "x"}`, `{"http": 500, "error": "x"}`, "1"} {
		f.Add([]byte(said))
	}
	f.Fuzz(func(t *testing.T, said []byte) {
		s := webhookSender{}
		if _, err := s.judge(&http.Response{StatusCode: http.StatusOK}, said, said); err != nil {
			t.Errorf("an echo is a failure: %v", err)
		}
		s.Format = Slack
		if _, err := s.judge(&http.Response{StatusCode: http.StatusOK}, said, nil); err != nil && len(err.Error()) > maxReason {
			t.Errorf("too long: %v", err)
		}
	})
}
