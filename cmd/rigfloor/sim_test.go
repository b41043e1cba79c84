package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

func simArgs(more ...string) []string {
	return append([]string{"sim", "--rtu-listen", "127.0.0.1:0", "--tcp-listen", ":0"}, more...)
}

func TestSimPrintsCommandsThatMbpollRuns(t *testing.T) {
	mbpoll := peertest.Require(t, "mbpoll")
	link := filepath.Join(t.TempDir(), "my rig")
	// As a killed simulator would leave it.
	if err := os.Symlink("/dev/pts/999999", link); err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	defer printed.Close()
	status := make(chan int, 1)
	go func() {
		status <- execute(ctx, simArgs("--link", link), stdout, os.Stderr)
		stdout.Close()
	}()
	lines := bufio.NewScanner(printed)
	for ran := 0; ran < 2; {
		if !lines.Scan() {
			t.Fatalf("only %d mbpoll commands were printed", ran)
		}
		if args, ok := strings.CutPrefix(lines.Text(), "  mbpoll "); ok {
			ran++
			out, err := exec.Command("sh", "-c", shellWord(mbpoll)+" -1 -o 10 "+args).CombinedOutput()
			if err != nil || !bytes.Contains(out, []byte("[0]:")) {
				t.Errorf("mbpoll %s: %v\n%s", args, err, out)
			}
		}
	}
	stop()
	_, _ = io.Copy(io.Discard, printed)
	if code := <-status; code != 0 {
		t.Errorf("exit status %d", code)
	}
	if _, err := os.Lstat(link); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the link outlived the simulator: %v", err)
	}
}

func TestSimJSON(t *testing.T) {
	var out bytes.Buffer
	code := execute(t.Context(), simArgs("--json", "--duration", "1ms"), &out, io.Discard)
	var got struct {
		Ports     simPorts
		Registers []struct{ Slave int }
	}
	err := json.Unmarshal(out.Bytes(), &got)
	if code != 0 || err != nil || len(got.Registers) != 12 || got.Registers[11].Slave != 8 || !strings.HasPrefix(got.Ports.TCP, "tcp://127.0.0.1:") {
		t.Errorf("exit status %d, %v: %s", code, err, &out)
	}
}

func TestSimRefusals(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("--link needs Linux")
	}
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	file := peertest.WriteFile(t, t.TempDir(), "notes", "keep")
	for _, c := range []struct {
		flag, value string
		status      int
		message     string
	}{
		{"--tcp-listen", taken.Addr().String(), exitFailure, "already in use by another program; stop that program, or choose another address with --tcp-listen"},
		{"--rtu-listen", "5020", exitBadInput, "not HOST:PORT"},
		{"--rtu-listen", "127.0.0.1:70000", exitBadInput, "not HOST:PORT"},
		{"--link", file, exitBadInput, "already exists"},
		{"--link", filepath.Join(t.TempDir(), "none", "rig"), exitBadInput, "a folder that you can write to"},
		{"--fault", "sand", exitBadInput, "use one of pump_off, normal, fluid_pound"},
		{"--duration", "-1s", exitBadInput, "negative"},
	} {
		var stderr bytes.Buffer
		status := execute(t.Context(), simArgs("--duration", "1ms", c.flag, c.value), io.Discard, &stderr)
		if status != c.status || !strings.Contains(stderr.String(), c.message) {
			t.Errorf("%s %s: exit status %d, %s", c.flag, c.value, status, &stderr)
		}
	}
	if kept, _ := os.ReadFile(file); string(kept) != "keep" {
		t.Error("--link replaced a file")
	}
}
