package peertest

import (
	"crypto/tls"
	"io"
	"log"
	"mime"
	"mime/quotedprintable"
	"net"
	"net/mail"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

// The login that an encrypted SMTP server wants.
const (
	SMTPUser     = "rig"
	SMTPPassword = "hunter2"
)

// Mail is a message that an SMTP server took, decoded.
type Mail struct {
	To            []string
	Header        mail.Header
	Subject, Body string
	Helo          string
}

// SMTP is a running emersion/go-smtp server. It has no mailbox for addresses that start with "nobody",
// and takes 2 MB to say so of those that start with "wordy".
// Like a strict relay, it answers 504 to a greeting that is neither a full name nor an address.
type SMTP struct {
	mu    sync.Mutex
	mails []Mail
}

// StartSMTP serves on addr with STARTTLS, or with implicit TLS. Without certs it is an open, plain relay.
func StartSMTP(t testing.TB, addr string, certs *Certs, implicit bool) *SMTP {
	t.Helper()
	s := &SMTP{}
	server := smtp.NewServer(smtp.BackendFunc(func(c *smtp.Conn) (smtp.Session, error) {
		if !strings.ContainsAny(c.Hostname(), ".:") {
			return nil, &smtp.SMTPError{Code: 504, Message: "Helo command rejected: need fully-qualified hostname"}
		}
		return &smtpSession{server: s, helo: c.Hostname(), admitted: certs == nil}, nil
	}))
	server.Domain, server.ErrorLog = "localhost", log.New(io.Discard, "", 0)
	l, err := net.Listen("tcp", addr)
	must(t, err)
	if certs != nil {
		pair, err := tls.LoadX509KeyPair(certs.ServerCertFile, certs.ServerKeyFile)
		must(t, err)
		server.TLSConfig = &tls.Config{Certificates: []tls.Certificate{pair}}
	}
	if implicit {
		l = tls.NewListener(l, server.TLSConfig)
	}
	go func() { _ = server.Serve(l) }() // it ends with Close
	t.Cleanup(func() { server.Close(); l.Close() })
	return s
}

// Mails returns what has arrived.
func (s *SMTP) Mails() []Mail {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.mails)
}

type smtpSession struct {
	server   *SMTP
	helo     string
	admitted bool
	to       []string
}

func (*smtpSession) AuthMechanisms() []string { return []string{sasl.Plain} }
func (*smtpSession) Logout() error            { return nil }
func (s *smtpSession) Reset()                 { s.to = nil }

func (s *smtpSession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if s.admitted = user == SMTPUser && password == SMTPPassword; !s.admitted {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *smtpSession) Mail(string, *smtp.MailOptions) error {
	if !s.admitted {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (s *smtpSession) Rcpt(to string, _ *smtp.RcptOptions) error {
	if strings.HasPrefix(to, "nobody") {
		return &smtp.SMTPError{Code: 550, Message: "no such mailbox"}
	}
	if strings.HasPrefix(to, "wordy") {
		return &smtp.SMTPError{Code: 550, Message: strings.Repeat("no ", 700_000)}
	}
	s.to = append(s.to, to)
	return nil
}

func (s *smtpSession) Data(r io.Reader) error {
	m, err := mail.ReadMessage(r)
	if err != nil {
		return err
	}
	body, err := io.ReadAll(quotedprintable.NewReader(m.Body))
	if err != nil {
		return err
	}
	subject, err := new(mime.WordDecoder).DecodeHeader(m.Header.Get("Subject"))
	s.server.mu.Lock()
	defer s.server.mu.Unlock()
	s.server.mails = append(s.server.mails, Mail{s.to, m.Header, subject, string(body), s.helo})
	return err
}
