//go:build linux

package main

import (
	_ "embed"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"rigfloor/internal/test/peertest"
)

//go:embed peers/loop.c
var loopSource string

// buildLoop compiles the bare libmodbus loop into dir.
func buildLoop(dir string) (string, error) {
	program := filepath.Join(dir, "libmodbus-loop")
	cc := exec.Command("gcc", "-O2", "-o", program, "-x", "c", "-", "-lmodbus")
	cc.Stdin = strings.NewReader(loopSource)
	if out, err := cc.CombinedOutput(); err != nil {
		reason, _, _ := strings.Cut(string(out)+err.Error(), "\n")
		return "", fmt.Errorf("no libmodbus loop: install gcc, libc6-dev and libmodbus-dev (%s)", reason)
	}
	return program, nil
}

func startLoop(t *trial, program string, l *line, registers int, interval time.Duration) *peertest.Process {
	loop := peertest.Start(t, program, l.port, strconv.Itoa(l.Baud), strconv.Itoa(registers),
		fmt.Sprint(l.Gap().Nanoseconds()), fmt.Sprint(interval.Nanoseconds()))
	l.awaitPolls(loop)
	return loop
}

// Where Debian's collectd-core puts its files.
const (
	collectdProgram = "/usr/sbin/collectd"
	collectdPlugins = "/usr/lib/collectd"
)

func findCollectd() error {
	for _, file := range []string{collectdProgram, collectdPlugins + "/modbus.so", collectdPlugins + "/mqtt.so"} {
		if _, err := os.Stat(file); err != nil {
			return fmt.Errorf("no collectd: install collectd-core, libmodbus5 and libmosquitto1 (%s is absent)", file)
		}
	}
	return nil
}

const collectdConfig = `Hostname "bench"
FQDNLookup false
BaseDir %[1]q
PIDFile "%[1]s/pid"
Interval %[2]g
LoadPlugin modbus
LoadPlugin mqtt
<Plugin modbus>
%[3]s<Host "bench">
Device %[4]q
Baudrate %[5]d
Interval %[2]g
<Slave 1>
Instance "gauges"
%[6]s</Slave>
</Host>
</Plugin>
<Plugin mqtt>
<Publish "broker">
Host %[7]q
Port %[8]q
QoS 0
</Publish>
</Plugin>
`

// startCollectd has collectd read the gauges and publish each value.
func startCollectd(t *trial, l *line, broker *peertest.Mosquitto) *peertest.Process {
	var data, collect strings.Builder
	for gauge := range gauges {
		fmt.Fprintf(&data, "<Data \"p%[1]d\">\nRegisterBase %[2]d\nRegisterType Float\nRegisterCmd ReadHolding\nType gauge\nInstance \"p%[1]d\"\n</Data>\n", gauge, 2*gauge)
		fmt.Fprintf(&collect, "Collect \"p%d\"\n", gauge)
	}
	host, port, err := net.SplitHostPort(broker.Addr)
	t.must(err)
	dir := t.TempDir()
	file := peertest.WriteFile(t, dir, "collectd.conf",
		fmt.Sprintf(collectdConfig, dir, gaugeInterval.Seconds(), &data, l.port, l.Baud, &collect, host, port))
	collectd := peertest.Start(t, collectdProgram, "-f", "-C", file)
	l.awaitPolls(collectd)
	return collectd
}

// collectdValues counts the values of the last gauge that collectd published for a period.
func collectdValues(sub *peertest.Subscriber, p period) (n int) {
	for _, m := range sub.Messages(fmt.Sprintf("collectd/bench/modbus-gauges/gauge-p%d", gauges-1)) {
		var seconds, value float64
		_, err := fmt.Sscanf(string(m.Payload), "%f:%f", &seconds, &value)
		if err == nil && p.has(time.UnixMilli(int64(1000*seconds))) && isGaugeValue(gauges-1, value) {
			n++
		}
	}
	return n
}
