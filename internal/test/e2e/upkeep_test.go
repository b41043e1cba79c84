package e2e

import (
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

func TestAServiceMarkedDoneSurvivesAKill(t *testing.T) {
	t.Parallel()
	addr := peertest.FreeAddr(t)
	demo := startDemo(t, peertest.FreeAddr(t), "--http-listen", addr)
	upkeep := func(args ...string) (int, string) {
		demo.Await("HTTP", func() bool { return peertest.Listening(addr) })
		p := peertest.Start(t, binary, append([]string{"upkeep", "--url", "http://" + addr}, args...)...)
		return p.Wait(), p.Stdout() + p.Stderr()
	}
	if code, said := upkeep("done", "w5910", "paint"); code != 2 || !strings.Contains(said, "grease") {
		t.Errorf("exit %d: %s", code, said)
	}
	if code, said := upkeep("done", "w5910", "grease", "--by", "night shift"); code != 0 {
		t.Fatalf("exit %d: %s", code, said)
	}
	demo.Restart()
	if _, said := upkeep(); !strings.Contains(said, "by night shift") {
		t.Errorf("after a kill: %s", said)
	}
	if code, said := upkeep("undo", "w5910", "grease"); code != 0 {
		t.Fatalf("exit %d: %s", code, said)
	}
	demo.Restart()
	if _, said := upkeep(); strings.Contains(said, "by night shift") {
		t.Errorf("after an undo and a kill: %s", said)
	}
	if code, said := upkeep("undo", "w5910", "grease"); code != 2 || !strings.Contains(said, "no mark") {
		t.Errorf("exit %d: %s", code, said)
	}
}
