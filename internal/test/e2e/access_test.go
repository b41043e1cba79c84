package e2e

import (
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/test/peertest"
	"rigfloor/internal/web/api"
)

func TestASwitchAndAZeroSurviveAKill(t *testing.T) {
	t.Parallel()
	addr := peertest.FreeAddr(t)
	demo, client := startDemo(t, peertest.FreeAddr(t), "--http-listen", addr), api.Client{URL: "http://" + addr}
	body := json.RawMessage(`{"by": "driller", "connection": "collars"}`)
	for _, action := range []string{"connection", "zero"} {
		demo.Await("a slack line for "+action, func() bool { return api.Post(t.Context(), client, body, "tongs", "makeup", action) == nil })
	}
	demo.Restart()
	demo.Await("HTTP", func() bool { return peertest.Listening(addr) })
	if tong, err := api.Get[tong.State](t.Context(), client, "tongs", "makeup"); err != nil || tong.Connection != "collars" || tong.ZeroBy != "driller" {
		t.Errorf("after a kill: %+v, %v", tong, err)
	}
	body = json.RawMessage(`{"by": "driller", "connection": "casing"}`)
	if r, ok := errors.AsType[*api.Refusal](api.Post(t.Context(), client, body, "tongs", "makeup", "connection")); !ok || r.Status != http.StatusBadRequest || !strings.Contains(r.Message, "slim-pipe") {
		t.Errorf("an unknown connection: %v", r)
	}
}

// loopbackCertificate borrows the one that httptest serves.
func loopbackCertificate(t *testing.T) (cert, key []byte) {
	t.Helper()
	server := httptest.NewTLSServer(nil)
	defer server.Close()
	der, err := x509.MarshalPKCS8PrivateKey(server.TLS.Certificates[0].PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der})
}

func TestTheCommandLineLogsInOverTLS(t *testing.T) {
	t.Parallel()
	const secret = "contraseña larga"
	hasher := exec.CommandContext(t.Context(), binary, "hash-password")
	hasher.Stdin = strings.NewReader(secret + "\n")
	hash, err := hasher.Output()
	if err != nil {
		t.Fatal(err)
	}
	dir, addr := t.TempDir(), peertest.FreeAddr(t)
	cert, key := loopbackCertificate(t)
	for name, data := range map[string][]byte{"crt": cert, "key": key, "hash": hash, "right": []byte("\ufeff" + secret + "\r\n"), "wrong": []byte("guess")} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	daemon := startDaemon(t, dir, fmt.Sprintf(`site: s
http: {listen: %q, tls: {cert_file: crt, key_file: key}, users: [{name: office, role: viewer, password_hash_file: hash}]}
buses: [{name: b, port: absent, baud: 9600, devices: [{name: d, slave: 1, channels: [{name: c, address: 0, type: int16}]}]}]
`, addr))
	daemon.Await("HTTP", func() bool { return peertest.Listening(addr) })
	for _, c := range []struct {
		args, says string
		status     int
	}{
		{"", "--ca-file", 1},
		{"--ca-file DIR/crt", "--user", 2},
		{"--ca-file DIR/crt --user office --password-file DIR/wrong", "wrong user or password", 2},
		{"--ca-file DIR/crt --user office --password-file DIR/right", "no well", 0},
		{"--ca-file DIR/crt --user office --password-file DIR/right done w grease", "viewer", 2},
	} {
		p := peertest.Start(t, binary, strings.Fields("upkeep --url https://"+addr+" "+strings.ReplaceAll(c.args, "DIR", dir))...)
		if status := p.Wait(); status != c.status || !strings.Contains(p.Stdout()+p.Stderr(), c.says) {
			t.Errorf("%s: exit %d: %s%s", c.args, status, p.Stdout(), p.Stderr())
		}
	}
	if strings.Contains(daemon.Stderr(), secret) {
		t.Error("the password is in the log")
	}
}

func TestTheDemoStaysOnLoopback(t *testing.T) {
	t.Parallel()
	p := startDemo(t, peertest.FreeAddr(t), "--http-listen", "192.0.2.1:8080")
	if status := p.Wait(); status != 2 || !strings.Contains(p.Stderr(), "http.users") {
		t.Errorf("exit %d: %s", status, p.Stderr())
	}
}
