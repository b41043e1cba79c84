package notify

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"slices"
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
}

type emailSender struct {
	Email
	// reached lists who has the message that is being retried, so that one bad
	// address neither keeps it from the others nor sends it to them again.
	retried string
	reached []string
}

// NewEmail checks the settings. It connects to nothing.
func NewEmail(e Email) (Sender, error) {
	switch {
	case len(e.To) == 0:
		return nil, errors.New("an e-mail needs an address to go to")
	case e.Security == Unencrypted && e.Username != "":
		return nil, errors.New("a login is never sent unencrypted")
	}
	e.TLS = cmp.Or(e.TLS.Clone(), &tls.Config{MinVersion: tls.VersionTLS12})
	e.TLS.ServerName = cmp.Or(e.TLS.ServerName, e.Host)
	s := &emailSender{Email: e}
	if _, err := s.compose(Message{}, e.To); err != nil {
		return nil, err
	}
	if _, err := s.client(context.Background()); err != nil {
		return nil, err
	}
	return s, nil
}

// client returns one whose connection ends with ctx, which the library alone does not see to.
func (s *emailSender) client(ctx context.Context) (*mail.Client, error) {
	dial := func(dialing context.Context, network, address string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(dialing, network, address)
		if err != nil {
			return nil, err
		}
		context.AfterFunc(ctx, func() { conn.Close() })
		if s.Security == ImplicitTLS {
			return tls.Client(conn, s.TLS), nil
		}
		return conn, nil
	}
	policy := mail.NoTLS
	if s.Security == StartTLS {
		policy = mail.TLSMandatory
	}
	options := []mail.Option{mail.WithPort(s.Port), mail.WithTLSPolicy(policy), mail.WithTLSConfig(s.TLS), mail.WithDialContextFunc(dial)}
	if s.Username != "" {
		options = append(options, mail.WithSMTPAuthCustom(&login{username: s.Username, password: s.Password}))
	}
	return mail.NewClient(s.Host, options...)
}

// compose returns a mail for each address.
func (s *emailSender) compose(m Message, to []string) ([]*mail.Msg, error) {
	mails := make([]*mail.Msg, len(to))
	for i, address := range to {
		msg := mail.NewMsg(mail.WithNoDefaultUserAgent())
		if err := errors.Join(msg.From(s.From), msg.To(address)); err != nil {
			return nil, err
		}
		msg.Subject(m.title())
		msg.SetGenHeader("Auto-Submitted", "auto-generated")
		msg.SetBodyString(mail.TypeTextPlain, m.text()+"\n")
		mails[i] = msg
	}
	return mails, nil
}

func (s *emailSender) Send(ctx context.Context, m Message) (string, error) {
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

func (s *emailSender) transmit(ctx context.Context, mails []*mail.Msg) error {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	client, err := s.client(ctx)
	if err != nil {
		return err
	}
	return client.DialAndSendWithContext(ctx, mails...)
}

func (s *emailSender) judge(err error) error {
	reason := oneLine(fmt.Sprint(err))
	if s.Password != "" {
		reason = strings.ReplaceAll(reason, s.Password, "[secret]")
	}
	if e, ok := errors.AsType[*mail.SendError](err); ok {
		reason, _, _ = strings.Cut(reason, ", affected message ID") // it differs each time, which would fill the log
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
