package e2e

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os/exec"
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
	certs := peertest.NewCerts(t)
	for name, text := range map[string]string{"hash": string(hash), "right": "\ufeff" + secret + "\r\n", "wrong": "guess"} {
		peertest.WriteFile(t, dir, name, text)
	}
	daemon := startDaemon(t, dir, fmt.Sprintf(`site: s
http: {listen: %q, tls: {cert_file: %q, key_file: %q}, users: [{name: office, role: viewer, password_hash_file: hash}]}
buses: [{name: b, port: absent, baud: 9600, devices: [{name: d, slave: 1, channels: [{name: c, address: 0, type: int16}]}]}]
`, addr, certs.ServerCertFile, certs.ServerKeyFile))
	daemon.Await("HTTP", func() bool { return peertest.Listening(addr) })
	for _, c := range []struct {
		args, says string
		status     int
	}{
		{"", "--ca-file", 1},
		{"--ca-file ISSUER", "--user", 2},
		{"--ca-file ISSUER --user office --password-file DIR/wrong", "wrong user or password", 2},
		{"--ca-file ISSUER --user office --password-file DIR/right", "no well", 0},
		{"--ca-file ISSUER --user office --password-file DIR/right done w grease", "viewer", 2},
	} {
		p := peertest.Start(t, binary, strings.Fields("upkeep --url https://"+addr+" "+strings.NewReplacer("DIR", dir, "ISSUER", certs.CAFile).Replace(c.args))...)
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
