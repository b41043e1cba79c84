package notify

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/textproto"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"
)

// Security says how a connection to a mail server is encrypted.
type Security uint8

// Kinds of security. None falls back on a weaker one.
const (
	StartTLS Security = iota
	ImplicitTLS
	Unencrypted // for a relay that needs no login
)

// Email is a receiver that is reached over SMTP.
type Email struct {
	Host               string
	Port               int
	Security           Security
	TLS                *tls.Config // nil means the system's roots
	Username, Password string
	From               string
	To                 []string
	// Helo is the name to greet the server with, as ParseHelo takes it. The default is the
	// host's name if that is a full one, and else the connection's own address.
	Helo  string
	Words *Words // nil means English
}

type emailSender struct {
	Email
	// reached lists who has the message that is being retried, so that one bad
	// address neither keeps it from the others nor sends it to them again.
	retried string
	reached []string
}

// NewEmail checks the settings. It connects to nothing.
func NewEmail(e Email) (_ Sender, err error) {
	switch {
	case len(e.To) == 0:
		return nil, errors.New("an e-mail needs an address to go to")
	case e.Security == Unencrypted && e.Username != "":
		return nil, errors.New("a login is never sent unencrypted")
	}
	if e.Helo != "" {
		if e.Helo, err = ParseHelo(e.Helo); err != nil {
			return nil, err
		}
	}
	e.TLS = cmp.Or(e.TLS.Clone(), &tls.Config{MinVersion: tls.VersionTLS12})
	e.TLS.ServerName = cmp.Or(e.TLS.ServerName, e.Host)
	s := &emailSender{Email: e}
	if _, err := s.compose(worded{}, e.To); err != nil {
		return nil, err
	}
	if _, err := s.client(); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *emailSender) client(options ...mail.Option) (*mail.Client, error) {
	policy := mail.NoTLS
	if s.Security == StartTLS {
		policy = mail.TLSMandatory
	}
	options = append(options, mail.WithPort(s.Port), mail.WithTLSPolicy(policy), mail.WithTLSConfig(s.TLS))
	if s.Username != "" {
		options = append(options, mail.WithSMTPAuthCustom(&login{username: s.Username, password: s.Password}))
	}
	return mail.NewClient(s.Host, options...)
}

// compose returns a mail for each address.
func (s *emailSender) compose(m worded, to []string) ([]*mail.Msg, error) {
	mails := make([]*mail.Msg, len(to))
	for i, address := range to {
		msg := mail.NewMsg(mail.WithNoDefaultUserAgent())
		if err := errors.Join(msg.From(s.From), msg.To(address)); err != nil {
			return nil, err
		}
		msg.Subject(m.title())
		msg.SetGenHeader("Auto-Submitted", "auto-generated")
		if id := m.lead().ID; id != "" {
			msg.SetGenHeader("X-Rigfloor-Id", oneLine(id))
		}
		msg.SetBodyString(mail.TypeTextPlain, m.text()+"\n")
		mails[i] = msg
	}
	return mails, nil
}

func (s *emailSender) Send(ctx context.Context, message Message) (string, error) {
	m := message.in(s.Words)
	if content := m.title() + m.text() + m.lead().ID; content != s.retried {
		s.retried, s.reached = content, nil
	}
	to := slices.DeleteFunc(slices.Clone(s.To), func(address string) bool { return slices.Contains(s.reached, address) })
	mails, err := s.compose(m, to)
	if err != nil {
		return "", &RefusalError{Reason: err.Error(), Final: true}
	}
	err = s.transmit(ctx, mails)
	for i, msg := range mails {
		if msg.IsDelivered() {
			s.reached = append(s.reached, to[i])
		}
	}
	switch {
	case !slices.ContainsFunc(mails, func(msg *mail.Msg) bool { return !msg.IsDelivered() }):
		s.retried = ""
		return "accepted for " + strings.Join(s.To, ", "), nil
	case ctx.Err() != nil:
		return "", errNoAnswer
	}
	return "", s.judge(err)
}

// transmit dials for the library, since the greeting may need the connection's
// address, and since the library's own connection would outlast ctx.
func (s *emailSender) transmit(ctx context.Context, mails []*mail.Msg) error {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	raw, err := new(net.Dialer).DialContext(ctx, "tcp", net.JoinHostPort(s.Host, strconv.Itoa(s.Port)))
	if err != nil {
		return err
	}
	context.AfterFunc(ctx, func() { raw.Close() })
	var conn net.Conn = limitedConn{raw, io.LimitReader(raw, maxReplies)}
	if s.Security == ImplicitTLS {
		conn = tls.Client(conn, s.TLS)
	}
	host, _ := os.Hostname() // without one, the address serves
	client, err := s.client(mail.WithHELO(cmp.Or(s.Helo, greeting(host, raw.LocalAddr()))),
		mail.WithDialContextFunc(func(context.Context, string, string) (net.Conn, error) { return conn, nil }))
	if err != nil {
		return err
	}
	return client.DialAndSendWithContext(ctx, mails...)
}

// maxReplies bounds what one attempt reads, since the library holds a reply of any length.
const maxReplies = 8 << 20

type limitedConn struct {
	net.Conn
	replies io.Reader
}

func (c limitedConn) Read(p []byte) (int, error) { return c.replies.Read(p) }

func (s *emailSender) judge(err error) error {
	reason := oneLine(fmt.Sprint(err))
	if s.Password != "" {
		reason = strings.ReplaceAll(reason, s.Password, "[secret]")
	}
	reason, _, _ = strings.Cut(reason, ", affected message ID") // it differs each time, which would fill the log
	reason = brief(reason)
	if e, ok := errors.AsType[*mail.SendError](err); ok {
		if permanent := e.ErrorCode()/100 == 5; permanent || len(s.reached) > 0 && e.ErrorCode() != 0 {
			return &RefusalError{Reason: reason, Final: permanent && (len(s.reached) > 0 || e.Reason == mail.ErrSMTPDataClose)}
		}
	}
	if e, ok := errors.AsType[*textproto.Error](err); ok && e.Code/100 == 5 {
		return &RefusalError{Reason: reason}
	}
	return errors.New(reason)
}

// login picks a mechanism that the server offers. The library's own choice
// takes a TLS connection that it did not dial itself for an unencrypted one.
type login struct {
	smtp.Auth
	username, password string
}

func (l *login) Start(server *smtp.ServerInfo) (string, []byte, error) {
	switch {
	case slices.Contains(server.Auth, "PLAIN"):
		l.Auth = smtp.PlainAuth("", l.username, l.password, server.Name, false)
	case slices.Contains(server.Auth, "LOGIN"):
		l.Auth = smtp.LoginAuth(l.username, l.password, server.Name, false)
	default:
		return "", nil, errors.New("the server offers neither the PLAIN nor the LOGIN way to log in")
	}
	return l.Auth.Start(server)
}
