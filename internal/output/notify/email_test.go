package notify

import (
	"errors"
	"net"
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
