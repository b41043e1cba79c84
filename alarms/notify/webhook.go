package notify

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"text/template"
	"time"
)

// Webhook is a receiver that takes an HTTP POST.
type Webhook struct {
	URL    string // a secret: errors name no more than its host
	Token  string // an optional bearer token
	Format Format
	// Template is a text/template that gives JSON, in place of Format. It sees Site, Title,
	// Text, Count and Alarms, and of the leading alarm and each in Alarms: Notice, ID, Time,
	// Name, Alarm, State, Active, Priority, Value, Limit, Unit, Message and Action.
	// Text comes escaped, to be put between quotes.
	Template string
	TLS      *tls.Config // nil means the system's roots
	Words    *Words      // nil means English
}

type webhookSender struct {
	Webhook
	template *template.Template
	client   *http.Client
}

// NewWebhook checks the settings. It connects to nothing.
func NewWebhook(w Webhook) (_ Sender, err error) {
	if u, err := url.Parse(w.URL); err != nil || u.Hostname() == "" || u.Scheme != "http" && u.Scheme != "https" {
		return nil, errors.New("the webhook is not an http:// or https:// URL")
	}
	s := &webhookSender{Webhook: w, client: &http.Client{
		// Messages are rare, and a kept connection has often died unseen by the next.
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, TLSClientConfig: w.TLS.Clone(), DisableKeepAlives: true},
		// Following one would turn the POST into a GET, whose 200 would pass for delivery.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
	if w.Template != "" {
		if s.template, err = parseTemplate(w.Template); err != nil {
			return nil, err
		}
	}
	if _, err := s.body(Message{}, http.Header{}); s.template == nil && err != nil {
		return nil, err
	}
	return s, nil
}

func (s *webhookSender) body(message Message, h http.Header) ([]byte, error) {
	m := message.in(s.Words)
	h.Set("Content-Type", "application/json")
	if s.template != nil {
		return render(s.template, m)
	}
	switch s.Format {
	case JSON, "":
		return m.asJSON()
	case Slack:
		return m.asSlack()
	case Teams:
		return m.asTeams(), nil
	case Ntfy:
		return m.asNtfy(h), nil
	}
	return nil, fmt.Errorf("there is no format %q", s.Format)
}

func (s *webhookSender) Send(ctx context.Context, m Message) (string, error) {
	header := http.Header{"User-Agent": {"rigfloor"}}
	body, err := s.body(m, header)
	if err != nil {
		return "", &RefusalError{Reason: err.Error(), Final: true}
	}
	if s.Token != "" {
		header.Set("Authorization", "Bearer "+s.Token)
	}
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, s.URL, bytes.NewReader(body))
	if err != nil {
		return "", withoutURL(err)
	}
	request.Header = header
	response, err := s.client.Do(request)
	if err != nil {
		return "", withoutURL(err)
	}
	defer response.Body.Close()
	defer time.AfterFunc(textWait, hangUp).Stop()
	said, _ := io.ReadAll(io.LimitReader(response.Body, maxText)) // the status says enough without it
	return s.judge(response, said, body)
}

var errNoAnswer = errors.New("no answer in time")

func withoutURL(err error) error {
	if errors.Is(err, context.DeadlineExceeded) {
		return errNoAnswer
	}
	if errors.Is(err, io.EOF) {
		return errors.New("the server hung up without answering")
	}
	if e, ok := errors.AsType[*url.Error](err); ok {
		err = e.Err
	}
	if strings.Contains(err.Error(), "malformed") || strings.Contains(err.Error(), "Location") {
		return errors.New("the answer is not usable HTTP; check the port") // these errors quote the answer, which may quote the URL
	}
	if short := brief(err.Error()); short != err.Error() {
		return errors.New(short)
	}
	return err
}
