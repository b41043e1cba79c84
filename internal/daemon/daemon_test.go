package daemon

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"go.uber.org/goleak"
	"go.uber.org/zap/zaptest"

	"rigfloor/internal/health"
	"rigfloor/internal/test/peertest"
)

// unplugged is a site whose only port does not exist.
const unplugged = `
site: test
http: {listen: %q}
buses:
  - name: floor
    port: /dev/rigfloor-no-such-port
    baud: 9600
    timeout: 20ms
    devices: [{name: cell, slave: 1, interval: 50ms, channels: [{name: count, address: 0, type: int16}]}]
`

// harness runs a daemon in the test's process.
type harness struct {
	t      *testing.T
	dir    string
	site   atomic.Pointer[string]
	reload chan os.Signal
	stop   func()
}

func start(t *testing.T, site string) *harness {
	h := &harness{t: t, dir: t.TempDir(), reload: make(chan os.Signal)}
	h.site.Store(&site)
	load := func() (*Site, error) {
		file := filepath.Join(h.dir, "site.yaml")
		if err := os.WriteFile(file, []byte(*h.site.Load()), 0o600); err != nil {
			return nil, err
		}
		return Load(file)
	}
	first, err := load()
	if err != nil {
		t.Fatal(err)
	}
	h.stop = spawn(func(ctx context.Context) {
		if err := Run(ctx, first, Options{Log: zaptest.NewLogger(t), Reload: h.reload, Load: load}); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(h.stop)
	return h
}

func (h *harness) change(site string) {
	h.site.Store(&site)
	h.reload <- syscall.SIGHUP
}

func (h *harness) awaitHealth(addr, what string, done func(code int, r health.Report) bool) {
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	peertest.Eventually(h.t, what, func() bool {
		resp, err := client.Get("http://" + addr + "/healthz")
		if err != nil {
			return false
		}
		defer resp.Body.Close()
		var r health.Report
		return json.NewDecoder(resp.Body).Decode(&r) == nil && done(resp.StatusCode, r)
	})
}

func TestAnUnpluggedBusIsDownButFeedsTheWatchdog(t *testing.T) {
	socket := filepath.Join(t.TempDir(), "notify")
	systemd, err := net.ListenPacket("unixgram", socket)
	if err != nil {
		t.Skip("no Unix sockets:", err)
	}
	defer systemd.Close()
	t.Setenv("NOTIFY_SOCKET", socket)
	var ready, fed atomic.Int64
	go func() {
		buf := make([]byte, 100)
		for n, _, err := systemd.ReadFrom(buf); err == nil; n, _, err = systemd.ReadFrom(buf) {
			switch string(buf[:n]) {
			case "READY=1":
				ready.Add(1)
			case "WATCHDOG=1":
				fed.Add(1)
			}
		}
	}()

	addr := peertest.FreeAddr(t)
	h := start(t, fmt.Sprintf(unplugged, addr))
	h.awaitHealth(addr, "down", func(code int, r health.Report) bool {
		return code == http.StatusServiceUnavailable && r.Status == health.Down && r.Buses[0].Devices[0].Errors["link_down"] > 0
	})
	before := fed.Load()
	peertest.Eventually(t, "the watchdog to be fed", func() bool { return ready.Load() == 1 && fed.Load() > before })
}

func TestReloadMovesServicesAndLeaksNothing(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	first, second := peertest.FreeAddr(t), peertest.FreeAddr(t)
	h := start(t, fmt.Sprintf(unplugged, first))
	h.awaitHealth(first, "the start", func(int, health.Report) bool { return true })

	// The new port is busy at first, which must not end the daemon.
	taken, err := net.Listen("tcp", second)
	if err != nil {
		t.Fatal(err)
	}
	changed := strings.Replace(fmt.Sprintf(unplugged, second), "floor", "pad", 1) + fmt.Sprintf("mqtt: {url: tcp://%s}\n", peertest.FreeAddr(t))
	h.change(changed)
	h.change(changed) // taken once the first is done
	taken.Close()
	h.awaitHealth(second, "the new site", func(_ int, r health.Report) bool {
		return len(r.Buses) == 1 && r.Buses[0].Name == "pad" && len(r.Destinations) == 1
	})
	if peertest.Listening(first) {
		t.Error("the old port is still open")
	}
	h.stop()
}
