package notify

import (
	"errors"
	"net"
	"net/smtp"
	"strconv"
	"strings"
	"testing"

	"rigfloor/alarms/notify"
	"rigfloor/internal/test/peertest"
)

func mailTo(addr string, certs *peertest.Certs, security notify.Security, to ...string) Settings {
	host, port, _ := net.SplitHostPort(addr)
	n, _ := strconv.Atoi(port)
	return Settings{Name: "mail", TLS: certs.ClientConfig(), Password: peertest.SMTPPassword, Email: notify.Email{
		Host: host, Port: n, Security: security, Username: peertest.SMTPUser, From: "Rig <rig@example.com>", To: to,
	}}
}

func TestMailArrivesOverEitherKindOfTLS(t *testing.T) {
	certs := peertest.NewCerts(t)
	for _, security := range []notify.Security{notify.StartTLS, notify.ImplicitTLS} {
		addr := peertest.FreeAddr(t)
		server := peertest.StartSMTP(t, addr, certs, security == notify.ImplicitTLS)
		good := mailTo(addr, certs, security, "ops@example.com")
		wrong, untrusting := good, good
		wrong.Password, untrusting.TLS = "guess", nil
		o := Test(t.Context(), "cañón\r\nBcc: x@example.com", []Settings{good, wrong, untrusting})
		if !o[0].OK || !strings.Contains(o[1].Answer, "535") || !strings.Contains(o[2].Answer, "certificate") {
			t.Fatalf("%+v", o)
		}
		if m := server.Mails(); len(m) != 1 || m[0].Header.Get("Bcc") != "" || !strings.HasPrefix(m[0].Subject, "[TEST] cañón") || !strings.Contains(m[0].Body, "from cañón") {
			t.Errorf("%+v", m)
		}
	}
}

func TestMailNeverFallsBackToPlainText(t *testing.T) {
	addr := peertest.FreeAddr(t)
	server := peertest.StartSMTP(t, addr, nil, false)
	strict := mailTo(addr, peertest.NewCerts(t), notify.StartTLS, "ops@example.com")
	plain := strict
	plain.Email.Security, plain.Email.Username = notify.Unencrypted, ""
	if o := Test(t.Context(), "yard", []Settings{strict, plain}); !strings.Contains(o[0].Answer, "STARTTLS") || !o[1].OK || len(server.Mails()) != 1 {
		t.Errorf("%+v", o)
	}
}

func TestABadAddressCostsTheOthersNothing(t *testing.T) {
	addr, certs := peertest.FreeAddr(t), peertest.NewCerts(t)
	server := peertest.StartSMTP(t, addr, certs, false)
	s, err := mailTo(addr, certs, notify.StartTLS, "nobody@example.com", "ops@example.com").Sender()
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		_, err := s.Send(t.Context(), notify.Message{Notices: []notify.Notice{{Kind: notify.Raised}}})
		if r, ok := errors.AsType[*notify.RefusalError](err); !ok || !r.Final || !strings.Contains(r.Reason, "nobody@example.com") {
			t.Errorf("%#v", err)
		}
	}
	if m := server.Mails(); len(m) != 1 || m[0].To[0] != "ops@example.com" {
		t.Errorf("%+v", m)
	}
}

func TestAStrictRelayIsGreetedInFull(t *testing.T) {
	addr := peertest.FreeAddr(t)
	server := peertest.StartSMTP(t, addr, nil, false)
	bare, err := smtp.Dial(addr)
	if err != nil {
		t.Fatal(err)
	}
	defer bare.Close()
	if err := bare.Hello("rig7"); err == nil || !strings.Contains(err.Error(), "504") {
		t.Fatalf("the relay is not strict: %v", err)
	}
	to := mailTo(addr, peertest.NewCerts(t), notify.Unencrypted, "ops@example.com")
	to.Email.Username = ""
	for _, to.Email.Helo = range []string{"", "rig7.example.com", "10.0.0.7"} {
		if o := Test(t.Context(), "yard", []Settings{to}); !o[0].OK {
			t.Fatalf("%+v", o)
		}
	}
	if m := server.Mails(); m[1].Helo != "rig7.example.com" || m[2].Helo != "[10.0.0.7]" || m[0].Header.Get("X-Rigfloor-Id") == "" {
		t.Errorf("%+v", m)
	}
}

func TestAWordyRefusalIsCutShort(t *testing.T) {
	addr, certs := peertest.FreeAddr(t), peertest.NewCerts(t)
	peertest.StartSMTP(t, addr, certs, false)
	o := Test(t.Context(), "yard", []Settings{mailTo(addr, certs, notify.StartTLS, "wordy@example.com")})[0]
	if o.OK || len(o.Answer) > 500 || !strings.Contains(o.Answer, "550") {
		t.Errorf("%d bytes: %.600s", len(o.Answer), o.Answer)
	}
}
