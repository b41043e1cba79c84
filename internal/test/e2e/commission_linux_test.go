//go:build !ppc64 && !ppc64le

package e2e

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"rigfloor/internal/test/peertest"
)

// finish runs a command to its end, which must have the given status.
func finish(t *testing.T, status int, line string) *peertest.Process {
	t.Helper()
	p := peertest.Start(t, binary, strings.Fields(line)...)
	if got := p.Wait(); got != status {
		t.Fatalf("%s: exit %d, want %d\n%s", line, got, status, p.Stderr())
	}
	return p
}

func says(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

// fussyLine puts pymodbus on a line where a request gets through only if hears
// says so of its slave and the port's settings, which a pseudo-terminal alone ignores.
func fussyLine(t *testing.T, hears func(slave byte, line *unix.Termios) bool, registers ...peertest.Register) (port string) {
	near, far := peertest.StartSerialPair(t), peertest.StartSerialPair(t)
	peertest.StartPymodbusRTU(t, far.Slave, registers...)
	var wg sync.WaitGroup
	t.Cleanup(wg.Wait)
	open := func(path string) *os.File {
		f, err := os.OpenFile(path, os.O_RDWR|unix.O_NOCTTY, 0)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = f.Close() })
		return f
	}
	settings, master, slaves := int(open(near.Master).Fd()), open(near.Slave), open(far.Master)
	wg.Go(func() { _, _ = io.Copy(master, slaves) })
	wg.Go(func() {
		for request := make([]byte, 8); ; {
			if _, err := io.ReadFull(master, request); err != nil {
				return
			}
			if request[1] != 3 {
				t.Errorf("not a read of a register: % X", request)
			}
			if line, err := unix.IoctlGetTermios(settings, unix.TCGETS2); err == nil && hears(request[0], line) {
				_, _ = slaves.Write(request)
			}
		}
	})
	return near.Master
}

func TestScanFindsEachSlaveAtItsOwnSetting(t *testing.T) {
	t.Parallel()
	port := fussyLine(t, func(slave byte, line *unix.Termios) bool {
		parity, odd := line.Iflag&unix.INPCK != 0, line.Cflag&unix.PARODD != 0
		return slave == 2 && line.Ospeed == 19200 && parity && !odd || slave == 200 && line.Ospeed == 9600 && odd
	}, peertest.Register{Slave: 2}, peertest.Register{Slave: 200, Address: 50})
	scan := finish(t, 0, "scan --slaves 2,200 --baud 9600,19200 --timeout 1s --json --port "+port)
	const want = `[{"slave":2,"baud":19200,"parity":"even","result":"answers"},{"slave":200,"baud":9600,"parity":"odd","result":"refuses"}]`
	if got := strings.TrimSpace(scan.Stdout()); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	_, next, _ := strings.Cut(scan.Stderr(), "Next: rigfloor ")
	says(t, finish(t, 0, next+" --count 1").Stdout(), "Slave 2, holding 0")
	says(t, finish(t, 1, "scan --slaves 2 --baud 4800 --parity none --port "+port).Stderr(), "no slave answered")
}

func TestReadShowsWhatPymodbusEncoded(t *testing.T) {
	t.Parallel()
	served, address := []peertest.Register{{Table: "coil", Address: 3, Value: 1}, {Table: "coil", Address: 4}}, 0
	for _, c := range []struct {
		kind, literal string
		size          int
	}{
		{"uint16", "65025", 1}, {"int16", "-12345", 1}, {"uint32", "4261478915", 2}, {"int32", "-123456789", 2},
		{"uint64", "18302912567984850439", 4}, {"int64", "-72623859790382857", 4}, {"float32", "-1234.5625", 2}, {"float64", "0.3333333333333333", 4},
	} {
		for _, order := range []string{"ABCD", "CDAB", "BADC", "DCBA"} {
			served = append(served, peertest.Register{Address: address, Type: c.kind, Order: order, Literal: c.literal})
			address += c.size
		}
	}
	wire := peertest.StartSerialPair(t)
	peertest.StartPymodbusRTU(t, wire.Slave, served...)
	read := "read --baud 115200 --port " + wire.Master
	type value struct {
		Address     int
		Type, Order string
		Value       json.Number
	}
	var got struct{ Values []value }
	if err := json.Unmarshal([]byte(finish(t, 0, fmt.Sprint(read, " --json --count ", address)).Stdout()), &got); err != nil {
		t.Fatal(err)
	}
	for _, r := range served[2:] {
		if !slices.Contains(got.Values, value{r.Address, r.Type, r.Order, json.Number(r.Literal)}) {
			t.Errorf("%+v is not shown", r)
		}
	}
	watch := finish(t, 0, read+" --type uint16 --order ABCD --polls 3 --interval 10ms --trace")
	if strings.Count(watch.Stdout(), "FE01  0: ABCD=65025\n") != 3 {
		t.Errorf("three polls: %s", watch.Stdout())
	}
	says(t, watch.Stderr(), "> 01 03 00 00 00 01 84 0A\n", "< 01 03 02 FE 01 ")
	says(t, finish(t, 0, read+" --table coil --address 3").Stdout(), ": 1 0\n")
	says(t, finish(t, 1, read+" --address 40001").Stderr(), "illegal data address", "try 0")
	says(t, finish(t, 1, read+" --slave 9").Stderr(), "slave 9: no answer")
}

const cellSite = `site: bench
profiles: [{name: cell, channels: [{name: pull, address: 4, type: int32, order: CDAB, unit: lbf, scale: 9, max: 20000}]}]
buses:
  - name: line
    port: %s
    baud: 115200
    devices:
      - name: cell
        slave: 1
        profile: cell
        channels:
          %s
`

func TestCalibrationIsMeasuredPastedAndReadBack(t *testing.T) {
	t.Parallel()
	wire, dir := peertest.StartSerialPair(t), t.TempDir()
	cell := peertest.StartPymodbusRTU(t, wire.Slave, peertest.Register{
		Address: 4, Type: "int32", Order: "CDAB", Points: []peertest.Point{{Value: 4000}, {At: 1, Value: 84000}},
	})
	site := peertest.WriteFile(t, dir, "site.yaml", fmt.Sprintf(cellSite, wire.Master, "- {name: pull}"))
	says(t, finish(t, 1, "read cell --config "+site).Stdout(), "out_of_range")

	typed := filepath.Join(dir, "typed")
	keys := holdPipe(t, typed)
	p := startReading(t, typed, "calibrate cell.pull --samples 3 --interval 20ms --config "+site)
	for i, load := range []string{"0", "44.482216153 kN"} {
		if i > 0 {
			cell.Play()
			// The slave takes the signal in its own time, so repeat the load until it shows.
			p.Await("the load", func() bool {
				prompts := strings.Count(p.Stderr(), "Load ")
				fmt.Fprintf(keys, "%s\nundo\n", load)
				p.Await("a prompt", func() bool { return strings.Count(p.Stderr(), "Load ") == prompts+2 })
				return strings.Contains(p.Stderr(), `"84000=`)
			})
		}
		p.Await("a prompt", func() bool { return strings.HasSuffix(p.Stderr(), fmt.Sprintf("Load %d: ", i+1)) })
		fmt.Fprintln(keys, load)
		p.Await("a point", func() bool { return strings.HasSuffix(p.Stderr(), fmt.Sprintf("Load %d: ", i+2)) })
	}
	if fmt.Fprintln(keys); p.Wait() != 0 {
		t.Fatal(p.Stderr())
	}
	says(t, p.Stdout(), "scale: 0.125, offset: -500}")
	peertest.WriteFile(t, dir, "site.yaml", fmt.Sprintf(cellSite, wire.Master, strings.ReplaceAll(p.Stdout(), "\n", "\n          ")))
	says(t, finish(t, 0, "read cell.pull --config "+site).Stdout(), "cell.pull  10000 lbf")
}

// holdPipe makes a named pipe, which does not end before the test.
func holdPipe(t *testing.T, path string) *os.File {
	if err := unix.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	return f
}

// startReading starts a command with a file as its standard input.
func startReading(t *testing.T, input, line string) *peertest.Process {
	return peertest.Start(t, "/bin/sh", append([]string{"-c", `exec "$@" <"$0"`, input, binary}, strings.Fields(line)...)...)
}

func simOnEveryLink(t *testing.T) (serial, rtu, tcp string) {
	p := peertest.Start(t, binary, "sim", "--json", "--rtu-listen", "127.0.0.1:0", "--tcp-listen", "127.0.0.1:0")
	var said struct{ Ports map[string]string }
	p.Await("the ports", func() bool { return json.Unmarshal([]byte(p.Stdout()), &said) == nil })
	return said.Ports["serial"], said.Ports["rtu_over_tcp"], said.Ports["tcp"]
}

func TestToolsRefuseAPortThatTheDaemonHolds(t *testing.T) {
	t.Parallel()
	serial, rtu, tcp := simOnEveryLink(t)
	for _, port := range []string{serial, rtu, tcp} {
		dir, addr := t.TempDir(), peertest.FreeAddr(t)
		daemon := startDaemon(t, dir, fmt.Sprintf(cellSite, port, "- {name: pull, address: 0, type: float32, order: ABCD, scale: 1}")+"http: {listen: "+addr+"}")
		refused := func(line string) {
			says(t, finish(t, 1, line).Stderr(), port, "in use by another program", "stop it first")
		}
		daemon.Await("the link", func() bool { return linkIsUp(addr) })
		site := " cell.pull --config " + filepath.Join(dir, "site.yaml")
		refused("scan --port " + port)
		refused("read" + site)
		refused("calibrate" + site)
		if port == tcp {
			finish(t, 0, "read --share"+site)
		}
		daemon.Stop()
		if found := finish(t, 0, "scan --slaves 1-3 --first --timeout 2s --port "+port).Stdout(); strings.Count(found, "answers\n") != 3 {
			t.Errorf("%s: %s", port, found)
		}
	}
}

func linkIsUp(addr string) bool {
	resp, err := http.Get("http://" + addr + "/metrics")
	if err != nil {
		return false
	}
	defer resp.Body.Close()
	metrics, _ := io.ReadAll(resp.Body)
	return regexp.MustCompile(`rigfloor_bus_up\{.*\} 1`).Match(metrics)
}

func TestSignalsStopCommandsThatWait(t *testing.T) {
	t.Parallel()
	serial, _, _ := simOnEveryLink(t)
	pipe := filepath.Join(t.TempDir(), "pipe")
	keys := holdPipe(t, pipe)
	line := " --baud 9600 --port " + serial
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		for _, c := range []struct {
			line, ready, out string
			status           int
		}{
			{"scan --slaves 8-9 --timeout 1h" + line, "Found slave 8", "8      9600", 1},
			{"read --slave 9 --timeout 1h --trace" + line, "> 09", "", 1},
			{"read --watch" + line, "ADDRESS", "", 0},
			{"calibrate --type int16" + line, "Load 1", "", 1},
			{"hash-password", "", "", 1}, // it never looks at the signal
		} {
			p := startReading(t, pipe, c.line)
			if c.ready == "" {
				fmt.Fprint(keys, "half a passw")
			}
			p.Await(c.line, func() bool {
				unread, _ := unix.IoctlGetInt(int(keys.Fd()), unix.TIOCINQ)
				return unread == 0 && strings.Contains(p.Stderr()+p.Stdout(), c.ready)
			})
			if p.Signal(signal); p.Wait() != c.status {
				t.Errorf("%s on %v: exit %d: %s", c.line, signal, p.Wait(), p.Stderr())
			}
			says(t, p.Stdout(), c.out)
		}
	}
}
