package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

// The backup steps of docs/guides/running-a-box.md, with a temporary folder for the root.
func TestBackupsRestoreOnAnotherBox(t *testing.T) {
	t.Parallel()
	tar, sqlite := peertest.Require(t, "tar"), peertest.Require(t, "sqlite3")
	must := func(program string, args ...string) {
		if p := peertest.Start(t, program, args...); p.Wait() != 0 {
			t.Fatalf("%s %q: %s", program, args, p.Stderr())
		}
	}
	box, cells := t.TempDir(), startYard(t)
	site := func(settings string) string { return yardSite("yard", settings, "tcp://"+cells.Addr, "busy") }
	daemon := startDaemon(t, box, site(mqttAt("tcp://"+peertest.FreeAddr(t))))
	cells.Play()
	saved := awaitMoreMakeups(t, box, 1)

	fromSnapshot, fromArchive := t.TempDir(), t.TempDir()
	if err := os.Mkdir(filepath.Join(fromSnapshot, "data"), 0o750); err != nil {
		t.Fatal(err)
	}
	must(sqlite, "-readonly", filepath.Join(box, "data", "store.db"), "VACUUM INTO '"+filepath.Join(fromSnapshot, "data", "store.db")+"'")
	savedLater := awaitMoreMakeups(t, box, 1)
	daemon.Stop()
	archive := filepath.Join(t.TempDir(), "backup.tar.gz")
	must(tar, "-C", box, "-czf", archive, "site.yaml", "data")
	must(tar, "-C", fromArchive, "-xzf", archive)

	for dir, want := range map[string][]string{fromSnapshot: saved, fromArchive: savedLater} {
		held := storedIDs(t, dir, record.Makeup, "busy")
		if len(held) < len(want) || !slices.Equal(held[:len(want)], want) {
			t.Errorf("the backup holds %v, want %v", held, want)
		}
		broker := peertest.StartMosquitto(t, peertest.MosquittoOptions{})
		sub := broker.Subscribe(t, "rigfloor/#")
		restored := startDaemon(t, dir, site(mqttAt(broker.URL)))
		all := awaitMoreMakeups(t, dir, 1)
		awaitIDs(t, sub, "rigfloor/yard/busy/makeup", all) // the backlog too
		restored.Stop()
		if slices.Contains(storedIDs(t, box, record.Makeup, "busy"), all[len(all)-1]) {
			t.Errorf("the restored box gave the id %s again", all[len(all)-1])
		}
	}
}
