package e2e

import (
	"net"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

func startDemo(t *testing.T, mqttAddr string, args ...string) *peertest.Process {
	return peertest.Start(t, binary, append([]string{"demo", "--data", t.TempDir(), "--mqtt-listen", mqttAddr, "--http-listen", "127.0.0.1:0"}, args...)...)
}

func TestDemoShowsItsWorkAndServesMosquittoSub(t *testing.T) {
	t.Parallel()
	client, addr := peertest.Require(t, "mosquitto_sub"), peertest.FreeAddr(t)
	demo := startDemo(t, addr)
	demo.Await("the broker", func() bool { return strings.Contains(demo.Stdout(), "mosquitto_sub") })
	host, port, _ := net.SplitHostPort(addr)
	sub := peertest.Start(t, client, "-h", host, "-p", port, "-v", "-t", "rigfloor/#")

	for _, line := range []string{"make-up", "stroke", "ALARM    over_torque", "cut      OK"} {
		demo.Await(line, func() bool { return strings.Contains(demo.Stdout(), line) })
	}
	for _, topic := range []string{"status", "makeup/live", "makeup/makeup", "w5910/stroke", "w5910/card", "makeup/alarm-event", "tapper/live", "tapper/cut"} {
		sub.Await(topic, func() bool { return strings.Contains(sub.Stdout(), "rigfloor/demo/"+topic+" {") })
	}
	if code := demo.Stop(); code != 0 {
		t.Errorf("exit %d", code)
	}
}

func TestDemoNamesABusyPort(t *testing.T) {
	t.Parallel()
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	demo := startDemo(t, taken.Addr().String())
	if code, said := demo.Wait(), demo.Stderr(); code != 1 || !strings.Contains(said, taken.Addr().String()) || !strings.Contains(said, "--mqtt-listen") {
		t.Errorf("exit %d: %s", code, said)
	}
}
