package peertest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// SerialPair is two pseudo-terminals joined like the ends of a cable. Stop
// removes both paths, as unplugging an adapter does, and Restart brings them back.
type SerialPair struct {
	*Process
	Master, Slave string // paths for the Modbus master and its slaves
}

// StartSerialPair starts socat and waits for both ends.
func StartSerialPair(t testing.TB) *SerialPair {
	t.Helper()
	path := Require(t, "socat")
	// t.TempDir would put the test's name, commas and all, into socat's address.
	dir, err := os.MkdirTemp("", "pty")
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(dir)) })
	s := &SerialPair{Master: filepath.Join(dir, "master"), Slave: filepath.Join(dir, "slave")}
	s.Process = Start(t, path, "-d", "-d", "pty,raw,echo=0,link="+s.Master, "pty,raw,echo=0,link="+s.Slave)
	// The links prove nothing: a killed socat leaves them behind.
	s.readyWhen(announces(&s.stderr, "starting data transfer loop"))
	return s
}

// announces returns a check that is true once for each new appearance of text in out.
func announces(out *output, text string) func() bool {
	seen := 0
	return func() bool {
		before := seen
		seen = strings.Count(out.String(), text)
		return seen > before
	}
}
