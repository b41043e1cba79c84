package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"rigfloor/internal/test/peertest"
)

type recorderLine interface {
	io.ReadCloser
	SetReadDeadline(time.Time) error
}

// recorder returns a function that reads the next WITS packet, and gives its one line.
func recorder(t *testing.T, line recorderLine, err error) (next func() string) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = line.Close() })
	in := bufio.NewReader(line)
	return func() string {
		t.Helper()
		_ = line.SetReadDeadline(time.Now().Add(peertest.Patience))
		var lines [3]string
		for i := range lines {
			if lines[i], err = in.ReadString('\n'); err != nil {
				t.Fatalf("after %q: %v", lines, err)
			}
		}
		if lines[0] != "&&\r\n" || !strings.HasSuffix(lines[1], "\r\n") || lines[2] != "!!\r\n" {
			t.Fatalf("not a WITS packet: %q", lines)
		}
		return strings.TrimSuffix(lines[1], "\r\n")
	}
}

func expectItem(t *testing.T, next func() string, want string) {
	t.Helper()
	if got := next(); got != want {
		t.Fatalf("the recorder got %q, want %q", got, want)
	}
}

// The busy tong pulls 5,000 lbf on 4 ft, which is 20 kft-lbf or 27.116 kN·m.
func TestWITSToARecorderThatConnects(t *testing.T) {
	t.Parallel()
	dir, cells, addr := t.TempDir(), startYard(t), peertest.FreeAddr(t)
	site := func(settings string) string {
		return yardSite("yard", fmt.Sprintf("wits: {listen: %q, %s}", addr, settings), "tcp://"+cells.Addr, "busy")
	}
	dial := func() func() string {
		conn, err := net.Dial("tcp", addr)
		return recorder(t, conn, err)
	}
	daemon := startDaemon(t, dir, site("tongs: BUSY"))
	awaitLogged(daemon, "no recorder has connected", 1)
	reload := func(text string, times int) {
		peertest.WriteFile(t, dir, "site.yaml", text)
		daemon.Signal(syscall.SIGHUP)
		awaitLogged(daemon, "reloaded", times)
	}
	dial() // and never read
	next := dial()
	cells.Play()
	expectItem(t, next, "032020.000")

	// A change elsewhere in the file keeps the connection.
	reload(strings.Replace(site("tongs: BUSY"), "arm:", "role: breakout, arm:", 1), 1)
	for item := next(); item != "032120.000"; item = next() {
		if item != "032020.000" {
			t.Fatalf("the recorder got %q", item)
		}
	}

	reload(site("tripping: true, units: metric"), 2)
	awaitLogged(daemon, "no recorder has connected", 2)
	expectItem(t, dial(), "062427.116")
	if code := daemon.Stop(); code != 0 {
		t.Errorf("exit %d", code)
	}
}

func TestWITSCallsARecorderAndSendsNoOldOrDoubtfulPeak(t *testing.T) {
	t.Parallel()
	dir, cells, addr := t.TempDir(), startYard(t), peertest.FreeAddr(t)
	settings := fmt.Sprintf("wits: {connect: %q, no_value: -9999, codes: {makeup: 0140}, heartbeat: {line: 0111-9999, every: 1h}}", addr)
	daemon := startDaemon(t, dir, yardSite("yard", settings, "tcp://"+cells.Addr, "stuck"))
	awaitLogged(daemon, "connection refused", 1)
	l, err := net.Listen("tcp", addr)
	if err != nil {
		t.Fatal(err)
	}
	defer l.Close()
	accept := func() (net.Conn, func() string) {
		_ = l.(*net.TCPListener).SetDeadline(time.Now().Add(peertest.Patience))
		conn, err := l.Accept()
		next := recorder(t, conn, err)
		expectItem(t, next, "0111-9999")
		return conn, next
	}
	conn, next := accept()
	awaitLogged(daemon, "over_torque", 1)
	cells.Play() // the daemon started in this pull, so its 36 kft-lbf may not be the peak
	expectItem(t, next, "0140-9999")

	_ = conn.Close()
	conn, _ = accept()
	daemon.Stop()
	if rest, _ := io.ReadAll(conn); len(rest) > 0 {
		t.Errorf("a returning recorder was sent %q", rest)
	}
}

func TestWITSOverSerialOutlastsUnplugging(t *testing.T) {
	t.Parallel()
	dir, cells, cable := t.TempDir(), startYard(t), peertest.StartSerialPair(t)
	panel := peertest.StartPymodbusTCP(t, peertest.Register{Table: "discrete", Value: 1})
	plugIn := func() func() string {
		f, err := os.OpenFile(cable.Slave, os.O_RDWR|syscall.O_NOCTTY, 0)
		return recorder(t, f, err)
	}
	next := plugIn()
	site := strings.Replace(yardSite("yard", "wits: {port: "+cable.Master+", tripping: panel.trip}", "tcp://"+cells.Addr, "busy"), "buses:\n",
		"buses:\n  - {name: cabin, port: 'tcp://"+panel.Addr+"', devices: [{name: panel, slave: 1, interval: 50ms, channels: [{name: trip, table: discrete, address: 0}]}]}\n", 1)
	daemon := startDaemon(t, dir, site)
	awaitLogged(daemon, cable.Master, 1)
	cells.Play()
	expectItem(t, next, "062420.000")

	cable.Stop()
	awaitLogged(daemon, "no recorder is reached", 1)
	awaitMoreMakeups(t, dir, 1)
	cable.Restart()
	expectItem(t, plugIn(), "062420.000")
}
