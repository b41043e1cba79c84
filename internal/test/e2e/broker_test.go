package e2e

import (
	"context"
	"fmt"
	"net"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"rigfloor/internal/test/peertest"
)

func TestEmbeddedBrokerWithALoginAndTLS(t *testing.T) {
	t.Parallel()
	dir, cells, certs, addr := t.TempDir(), startYard(t), peertest.NewCerts(t), peertest.FreeAddr(t)
	host, port, _ := net.SplitHostPort(addr)
	client := func(program string, args ...string) (string, error) {
		ctx, cancel := context.WithTimeout(t.Context(), peertest.Patience)
		defer cancel()
		args = append([]string{"-h", host, "-p", port, "-q", "1"}, args...)
		out, err := exec.CommandContext(ctx, peertest.Require(t, "mosquitto_"+program), args...).CombinedOutput()
		return string(out), err
	}
	as := func(password string, args ...string) []string {
		return append([]string{"--cafile", certs.CAFile, "-u", "scada", "-P", password}, args...)
	}
	reads := func(password, topic, want string) {
		t.Helper()
		if out, err := client("sub", as(password, "-t", topic, "-C", "1")...); err != nil || !strings.Contains(out, want) {
			t.Fatalf("reading %s: %v: %s", topic, err, out)
		}
	}
	refused := func(who string, args ...string) {
		t.Helper()
		if out, err := client("pub", append(args, "-r", "-t", "note", "-m", who)...); err == nil {
			t.Errorf("a client %s was let in: %s", who, out)
		}
	}

	peertest.WriteFile(t, dir, "mqtt.password", "hunter-one\n")
	daemon := startDaemon(t, dir, yardSite("yard",
		fmt.Sprintf("mqtt: {listen: %q, username: scada, password_file: mqtt.password, tls: {cert_file: %q, key_file: %q}}",
			addr, certs.ServerCertFile, certs.ServerKeyFile), "tcp://"+cells.Addr, "busy"))
	reads("hunter-one", "rigfloor/yard/busy/live", "torque_ftlbf")
	if out, err := client("pub", as("hunter-one", "-r", "-t", "note", "-m", "kept")...); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	refused("with a mistyped password", as("hunter-on")...)
	refused("without a login", "--cafile", certs.CAFile)
	refused("without TLS", "-u", "scada", "-P", "hunter-one")

	peertest.WriteFile(t, dir, "mqtt.password", "hunter-two\r\n")
	daemon.Signal(syscall.SIGHUP)
	awaitLogged(daemon, "reloaded", 1)
	refused("with the old password", as("hunter-one")...)
	reads("hunter-two", "rigfloor/yard/busy/live", "torque_ftlbf")
	reads("hunter-two", "note", "kept")

	daemon.Stop()
	if log := daemon.Stdout() + daemon.Stderr(); strings.Contains(log, "hunter") || !strings.Contains(log, "authentication error") {
		t.Errorf("the log should tell of refusals, and hold no password:\n%s", log)
	}
}
