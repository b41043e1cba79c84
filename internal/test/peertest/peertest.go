// Package peertest runs the programs that tests hold rigfloor against:
// Mosquitto, InfluxDB, pymodbus and socat. Each listens on loopback only and
// ends with the test that started it.
//
// A missing peer skips the test, or fails it when CI=true.
package peertest

import (
	"flag"
	"fmt"
	"go/build"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"
	"time"
)

// Patience bounds every wait. It is long because only a failing test waits it out.
const Patience = 60 * time.Second

// Require returns the path of a program found in GOPATH/bin, on PATH or in /usr/sbin.
func Require(t testing.TB, program string) string {
	t.Helper()
	requireLinux(t)
	// GOPATH comes first: a distribution's influxd may be too old.
	var candidates []string
	for _, dir := range filepath.SplitList(build.Default.GOPATH) {
		candidates = append(candidates, filepath.Join(dir, "bin", program))
	}
	for _, candidate := range append(candidates, program, filepath.Join("/usr/sbin", program)) {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	Missing(t, program+" is not in GOPATH/bin, on PATH or in /usr/sbin")
	return ""
}

func requireLinux(t testing.TB) {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("tests against real peers run on Linux only")
	}
}

// Missing skips the test for want of a peer, or fails it when CI=true.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s, and CI=true requires it; see docs/development/testing.md", reason)
	}
	t.Skipf("%s; see docs/development/testing.md", reason)
}

// ModuleRoot returns the directory that holds go.mod.
func ModuleRoot(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	must(t, err)
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			t.Fatal("no go.mod above the working directory")
		}
		dir = parent
	}
}

// SharedData returns the path of rel under ../shared/data, beside the module.
// That data is not distributed, so its absence skips the test even in CI.
func SharedData(t testing.TB, rel string) string {
	t.Helper()
	path := filepath.Join(ModuleRoot(t), "..", "shared", "data", filepath.FromSlash(rel))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("reference data is absent: %v", err)
	}
	return path
}

// SideBySide lets n parallel tests run at once, unless -parallel says otherwise.
// Go's default is one a core, which is too few for tests that mostly wait. Call it in TestMain.
func SideBySide(n int) {
	if err := flag.Set("test.parallel", strconv.Itoa(n)); err != nil {
		panic(err)
	}
}

// FreeAddr returns a loopback HOST:PORT that is the test's own until it ends, even while nothing listens there.
func FreeAddr(t testing.TB) string {
	t.Helper()
	// These lie below the ports that the system hands to clients and to listeners on port 0.
	const first, last = 20000, 32767
	var err error
	for range 1000 {
		addr := net.JoinHostPort("127.0.0.1", strconv.Itoa(first+rand.IntN(last-first)))
		if err = claim(t, addr); err == nil {
			return addr
		}
	}
	t.Fatalf("no port is free: %v", err)
	return ""
}

// claim holds the UDP port of the same number, which tests in other processes can see.
func claim(t testing.TB, addr string) error {
	held, err := net.ListenPacket("udp", addr)
	if err != nil {
		return err
	}
	t.Cleanup(func() { held.Close() })
	l, err := net.Listen("tcp", addr)
	if err != nil {
		return err
	}
	return l.Close()
}

// Eventually waits for done to return true, and fails the test after Patience.
// what names the thing awaited.
func Eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	if !poll(done) {
		t.Fatalf("waited %v for %s", Patience, what)
	}
}

func poll(done func() bool) bool {
	deadline := time.Now().Add(Patience)
	for pause := 5 * time.Millisecond; !done(); pause = min(2*pause, 100*time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
		time.Sleep(pause)
	}
	return true
}

// Listening reports whether addr accepts a TCP connection.
func Listening(addr string) bool {
	conn, err := net.DialTimeout("tcp", addr, time.Second)
	if err != nil {
		return false
	}
	conn.Close()
	return true
}

// answers reports whether a GET of url has that status.
func answers(client *http.Client, url string, status int) bool {
	reply, err := client.Get(url)
	return err == nil && reply.Body.Close() == nil && reply.StatusCode == status
}

// WriteFile writes a file that only its owner can read, and returns its path.
func WriteFile(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// DeleteInUse deletes a folder that a running program writes to. It moves the folder
// first, since a file made halfway through a deletion would fail it.
func DeleteInUse(dir string) error {
	doomed := dir + ".doomed"
	err := os.Rename(dir, doomed)
	if err == nil {
		// A write that had already found the folder can still land in it.
		poll(func() bool { err = os.RemoveAll(doomed); return err == nil })
	}
	return err
}

// Build builds rigfloor into dir, as it is released, and returns its path.
func Build(dir string) (string, error) {
	return goBuild(filepath.Join(dir, "rigfloor"), "rigfloor/cmd/rigfloor")
}

// goBuild builds every program as rigfloor is released, so that they share the build cache.
func goBuild(binary, pkg string) (string, error) {
	cmd := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, pkg)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%s does not build: %w\n%s", filepath.Base(binary), err, out)
	}
	return binary, nil
}

// run runs a setup command to its end.
func run(path string, args ...string) error {
	if out, err := exec.Command(path, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w: %s", filepath.Base(path), err, out)
	}
	return nil
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
