package notify

import (
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/engine/phrase"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
	"rigfloor/internal/text/language"
)

// lastEvent is a journal that keeps one transition.
type lastEvent struct {
	board.Discard
	*record.Record
}

func (l *lastEvent) Transition(r *record.Record, _ board.Saved) { l.Record = r }

// everyKindOfMessage has each label, the trial, and a list too long to show.
func everyKindOfMessage() []notify.Message {
	var last lastEvent
	board.New(&last).Define(time.Now(), "w1", nil, func(p *board.Panel) {
		spec := monitor.DeviceAlarms[1] // a channel's high limit
		spec.Alarm, spec.Limit = "c1_high", new(30730.0)
		p.Add(spec.Worded(func(o board.Occurrence) phrase.Text { return o.With("channel", phrase.Raw("c1")) }).At(30730, "")).Raise(time.Now(), 36000)
	})
	var flood []notify.Notice
	for _, kind := range []notify.Kind{notify.Raised, notify.Escalated, notify.Cleared} {
		for p := alarms.Low; p <= alarms.Critical; p++ {
			e := output.EventOf(last.Record)
			e.Priority, e.ActionCode, e.Action = p, output.RecordsKept.Code(), output.RecordsKept.String()
			flood = append(flood, notify.Notice{Kind: kind, Event: e})
		}
	}
	return []notify.Message{{Site: "s1", Notices: flood[:1]}, {Site: "s1", Notices: append(flood, flood...)}, trial("s1")}
}

// prose finds what a person reads in a body of any format.
var prose = regexp.MustCompile(`"(?:text|title|message|action)":\s*("(?:[^"\\]|\\.)*")`)

// heardIn returns all that people read of the messages, and the last body.
func heardIn(t *testing.T, to Settings, l language.Language, messages ...notify.Message) (text string, body []byte) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ = io.ReadAll(r.Body)
		if to.Format == notify.Ntfy {
			title, _ := new(mime.WordDecoder).DecodeHeader(r.Header.Get("Title"))
			text += title + "\n" + string(body) + "\n"
		}
		for _, found := range prose.FindAllSubmatch(body, -1) {
			var s string
			_ = json.Unmarshal(found[1], &s)
			text += s + "\n"
		}
	}))
	defer server.Close()
	addr := peertest.FreeAddr(t)
	mailbox := peertest.StartSMTP(t, addr, nil, false)
	if to.Language = l; to.Name == "mail" {
		to.Email = mailTo(addr, peertest.NewCerts(t), notify.Unencrypted, "ops@example.com").Email
		to.Email.Username = ""
	} else {
		to.Webhook = config.Secret(server.URL)
	}
	sender, err := to.Sender()
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range messages {
		if _, err := sender.Send(t.Context(), m); err != nil {
			t.Fatal(err)
		}
	}
	for _, m := range mailbox.Mails() {
		text += m.Subject + "\n" + m.Body
	}
	return text, body
}

func TestNoWordOfASpanishNoticeIsEnglish(t *testing.T) {
	word := regexp.MustCompile(`[\pL\pN_]+`)
	for _, to := range []Settings{
		{Name: "mail"}, {Format: notify.JSON}, {Format: notify.Slack}, {Format: notify.Teams}, {Format: notify.Ntfy},
		{Template: `{"title": "{{.Title}}", "text": "{{.Text}}", "message": "{{.Message}}", "action": "{{.Action}}"}`},
	} {
		english, _ := heardIn(t, to, language.English, everyKindOfMessage()...)
		spanish, _ := heardIn(t, to, language.Spanish, everyKindOfMessage()...)
		if !strings.Contains(spanish, "[BAJA] s1: w1 c1 valor alto (c1_high)") || !strings.Contains(english, "[LOW] s1: w1 c1_high") {
			t.Errorf("%+v:\n%s\n%s", to, english, spanish)
		}
		left := word.FindAllString(strings.ToLower(spanish), -1)
		for _, w := range word.FindAllString(strings.ToLower(english), -1) {
			// Names and figures have digits. The trial comes from the name daemon, and "a" is Spanish too.
			if !strings.ContainsAny(w, "0123456789") && !slices.Contains([]string{"utc", "daemon", "a"}, w) && slices.Contains(left, w) {
				t.Fatalf("%+v: %q is not translated in\n%s", to, w, spanish)
			}
		}
	}
}

func TestMachineFieldsAreTheSameInSpanish(t *testing.T) {
	m := everyKindOfMessage()[0]
	_, body := heardIn(t, Settings{}, language.Spanish, m)
	var got notify.Notice
	if err := json.Unmarshal(body, &got); err != nil {
		t.Fatal(err)
	}
	want := m.Notices[0]
	got.Message, got.Action, got.Time, got.Value, got.Limit = want.Message, want.Action, want.Time, want.Value, want.Limit
	if got != want || got.MessageCode == "" || !strings.Contains(got.MessageValues, "36,000") || got.Occurrences != 1 || got.OccurrenceID == "" {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}
