package broker

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"
	"pgregory.net/rapid"

	"rigfloor/internal/test/peertest"
	"rigfloor/internal/test/proptest"
)

// Of the records in a history, the subscriber has had the first few and is owed the rest.
const had, made = 3, 9

// history runs a broker for a subscriber that then stays away. Its ledger is
// some records behind.
func history(t failer, dataDir string, s *source, padding int) *keeper {
	k := mustKeep(t, dataDir, maxHeld, s, zap.NewNop())
	scada := subscriber(t, k, "scada", 1)
	subscriber(t, k, "exact", 2).leave()
	s.publish(t, k, had, padding)
	scada.upTo(t, had)
	await(t, scada.Publish("other/state", 1, true, "kept")) // it follows the acknowledgements
	scada.leave()
	s.publish(t, k, 3, padding)
	k.tend(time.Now())
	s.publish(t, k, made-had-3, padding)
	return k
}

// endings returns the data folder as a kill leaves it, and as a clean stop does.
func endings(t *testing.T, padding int) map[string]string {
	dir := t.TempDir()
	k := history(t, dir, &source{}, padding)
	killed := snapshot(t, dir)
	k.close()
	return map[string]string{"killed": killed, "stopped": dir}
}

// spoil does one thing to a file, or removes a folder.
func spoil(t *rapid.T, path string) {
	raw, err := os.ReadFile(path)
	how := "removed"
	if err == nil && len(raw) > 0 {
		how = rapid.SampledFrom([]string{"changed", "emptied", "cut", "zeroed", "removed"}).Draw(t, "how")
	}
	switch at := int(rapid.Uint32().Draw(t, "where")*2654435761>>1) % max(len(raw), 1); how {
	case "removed":
		must(t, os.RemoveAll(path))
		return
	case "changed":
		raw[at] ^= 1 << rapid.IntRange(0, 7).Draw(t, "bit")
	case "emptied":
		raw = nil
	case "cut":
		raw = raw[:at]
	case "zeroed":
		clear(raw[at:])
	}
	must(t, os.WriteFile(path, raw, 0o600))
}

// drawFile favours the blocks, which are few but hold what matters.
func drawFile(t *rapid.T, dir string) string {
	paths := filesIn(t, dir)
	if rapid.Bool().Draw(t, "a block") {
		paths = slices.DeleteFunc(paths, func(p string) bool { return !strings.HasSuffix(p, ".blk") })
	}
	path := paths[int(rapid.Uint32().Draw(t, "file")*2654435761>>8)%len(paths)]
	t.Log(path)
	return filepath.Join(dir, path)
}

// checkNothingOwed has the publisher and then both subscribers come back.
func checkNothingOwed(t failer, k *keeper, s *source) {
	t.Helper()
	s.publish(t, k, 1, 0)
	for id, from := range map[string]int64{"scada": had, "exact": 0} {
		c := connect(t, k, id, false)
		if !c.present {
			t.Fatalf("%s has lost its session", id)
		}
		if got := firstArrivals(c.upTo(t, s.made), from); !slices.Equal(got, numbers(from+1, s.made)) {
			t.Fatalf("%s got %v", id, got)
		}
	}
}

func TestWhateverHappensToAFileNoRecordIsLost(t *testing.T) {
	t.Parallel()
	ends := endings(t, 700)
	proptest.Check(t, func(rt *rapid.T) {
		dir := t.TempDir()
		must(rt, os.CopyFS(dir, os.DirFS(ends[rapid.SampledFrom([]string{"killed", "stopped"}).Draw(rt, "ending")])))
		spoil(rt, drawFile(rt, dir))

		s := &source{made: made, sent: made}
		k := mustKeep(rt, dir, maxHeld, s, zap.NewNop())
		checkNothingOwed(rt, k, s)
		// What other clients have published cannot be sent again.
		if s.damage != "" {
			_, err := os.Stat(s.damage)
			must(rt, err)
		} else if n := streamStates(k.server)[retainedStream].State.Msgs; n != 2 {
			rt.Fatalf("%d of 2 retained messages are left, and nothing said so", n)
		}
	})
}

func TestAKillOrAStopIsNoDamage(t *testing.T) {
	for ending, dir := range endings(t, 0) {
		s := &source{made: made, sent: made}
		k := mustKeep(t, dir, maxHeld, s, zap.NewNop())
		if want := map[string]int64{"killed": made - 3, "stopped": made}[ending]; s.damage != "" || s.sent != want {
			t.Errorf("%s: damage %q, and sending goes on after record %d, not %d", ending, s.damage, s.sent, want)
		}
		if ending == "stopped" {
			if got := connect(t, k, "scada", false).upTo(t, made); !slices.Equal(got, numbers(had+1, made)) {
				t.Errorf("after a stop the subscriber got %v", got)
			}
		}
	}
}

func TestAFolderWithoutALedgerIsTakenAsItIs(t *testing.T) {
	dir := endings(t, 0)["stopped"]
	must(t, os.Remove(filepath.Join(dir, "broker.ledger")))
	s := &source{made: made, sent: made}
	k := mustKeep(t, dir, maxHeld, s, zap.NewNop())
	if s.damage != "" || s.sent != made {
		t.Errorf("%+v", s)
	}
	checkNothingOwed(t, k, s)
}

func TestLostSessionsAreNoticedWithoutALedger(t *testing.T) {
	t.Parallel()
	for ending, sound := range endings(t, 0) {
		for how, lose := range map[string]func(string) error{
			"spared":  func(string) error { return nil },
			"emptied": func(path string) error { return os.Truncate(path, 0) },
			"removed": os.Remove,
		} {
			dir := snapshot(t, sound)
			files := streamsIn(filepath.Join(dir, "broker"), 0)[0]
			blocks, err := files.blocks()
			must(t, errors.Join(err, os.Remove(filepath.Join(dir, "broker.ledger"))))
			for _, b := range blocks {
				must(t, lose(files.blockPath(b.Number)))
			}
			s := &source{made: made, sent: made}
			k := mustKeep(t, dir, maxHeld, s, zap.NewNop())
			if present := connect(t, k, "scada", false).present; present != (how == "spared") || present != (s.damage == "") {
				t.Errorf("%s and %s: session present: %v; damage: %q", ending, how, present, s.damage)
			}
			k.shutDown()
		}
	}
}

func TestASessionThatCannotBeRestoredIsNotPresent(t *testing.T) {
	dir, s := t.TempDir(), &source{}
	k := history(t, dir, s, 0)
	c := connect(t, k, "scada", false)
	await(t, c.Subscribe("newer/#", 1, nil)) // which the ledger has not seen
	c.leave()
	dir = snapshot(t, dir)
	must(t, os.RemoveAll(streamsIn(filepath.Join(dir, "broker"), 0)[0].messages()))

	k = mustKeep(t, dir, maxHeld, s, zap.NewNop())
	if c = subscriber(t, k, "scada", 1); c.present || s.damage == "" {
		t.Errorf("session present: %v; damage: %q", c.present, s.damage)
	}
	s.publish(t, k, 1, 0)
	c.upTo(t, s.made)
}

func TestALostBlockAmongManyIsSentAgain(t *testing.T) {
	t.Parallel()
	for ending, dir := range endings(t, 3<<19) {
		held := streamsIn(filepath.Join(dir, "broker"), 0)[1]
		blocks, err := held.blocks()
		if err != nil || len(blocks) < 2 {
			t.Fatal(blocks, err)
		}
		must(t, os.Remove(held.blockPath(blocks[0].Number)))
		s := &source{made: made, sent: made}
		k := mustKeep(t, dir, maxHeld, s, zap.NewNop())
		if s.sent != 0 || ending == "stopped" && s.damage == "" {
			t.Errorf("%s: %+v", ending, s)
		}
		k.shutDown()
	}
}

func TestDamageUnderARunningBrokerIsMended(t *testing.T) {
	t.Parallel()
	heldBlock := func(k *keeper) string {
		blocks, _ := k.disk.streams[1].blocks()
		return k.disk.streams[1].blockPath(blocks[len(blocks)-1].Number)
	}
	for name, damage := range map[string]func(*keeper) error{
		"data folder deleted":   func(k *keeper) error { return peertest.DeleteInUse(filepath.Dir(k.disk.dir)) },
		"broker folder deleted": func(k *keeper) error { return peertest.DeleteInUse(k.disk.dir) },
		"block emptied":         func(k *keeper) error { return os.Truncate(heldBlock(k), 0) },
		"block removed":         func(k *keeper) error { return os.Remove(heldBlock(k)) },
		"byte changed": func(k *keeper) error {
			raw, _ := os.ReadFile(heldBlock(k))
			return os.WriteFile(heldBlock(k), bytes.Replace(raw, []byte("\r\n\r\n5"), []byte("\r\n\r\n4"), 1), 0o600)
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := &source{}
			k := history(t, filepath.Join(t.TempDir(), "data"), s, 0)
			must(t, damage(k))
			now := time.Now()
			peertest.Eventually(t, "the damage to be noticed", func() bool {
				now = now.Add(time.Minute)
				k.tend(now)
				return s.damage != ""
			})
			if checkNothingOwed(t, k, s); s.reports != 1 {
				t.Errorf("it was reported %d times", s.reports)
			}
		})
	}
}

func TestADiskThatRefusesWritesIsNoDamage(t *testing.T) {
	if _, err := os.Stat(memoryFolder); err != nil {
		t.Skip(err)
	}
	root, s := t.TempDir(), &source{}
	disk, away := filepath.Join(root, "disk"), filepath.Join(root, "away")
	history(t, filepath.Join(disk, "data"), s, 0).close()
	// A file in the folder's place refuses even root.
	must(t, errors.Join(os.Rename(disk, away), os.WriteFile(disk, nil, 0o600)))
	k := mustKeep(t, filepath.Join(disk, "data"), maxHeld, s, zap.NewNop())
	t.Cleanup(k.close)
	s.publish(t, k, 2, 0)

	must(t, errors.Join(os.Remove(disk), os.Rename(away, disk)))
	k.tend(time.Now())
	if checkNothingOwed(t, k, s); s.damage != "" {
		t.Errorf("damage in %s", s.damage)
	}
}

func TestTheLedgerIsWrittenOnlyForThoseWhoAreOwed(t *testing.T) {
	s, now := &source{}, time.Now()
	k := mustKeep(t, t.TempDir(), maxHeld, s, zap.NewNop())
	writes := func(seconds int) (n int) {
		for range seconds {
			was := k.disk.ledger
			s.publish(t, k, 1, 0)
			now, k.unsaved = now.Add(time.Second), true
			if k.tend(now); k.disk.ledger != was {
				n++
			}
		}
		return n
	}
	if n := writes(30); n != 1 { // for the first retained message
		t.Errorf("%d ledgers in 30 s with no subscriber", n)
	}
	subscriber(t, k, "scada", 1).leave()
	if n := writes(30); n != 3 {
		t.Errorf("%d ledgers in 30 s with a subscriber", n)
	}
	k.tend(now.Add(time.Minute))
	k.tend(now.Add(2 * time.Minute))
	s.publish(t, k, 1, 0)
	if k.tend(now.Add(2*time.Minute + time.Second)); k.disk.ledger.Sent != s.Position() {
		t.Error("the first record after a lull waits for its ledger")
	}
}

func FuzzReadEntries(f *testing.F) {
	sum := newSum("fuzz")
	f.Add(appendEntry(nil, sum, entry{sequence: 7, subject: []byte("a.b"), body: []byte("text")}, time.Unix(1, 0)))
	f.Add(bytes.Repeat([]byte{0x80}, 40))
	f.Fuzz(func(t *testing.T, raw []byte) {
		_ = readEntries(bytes.NewReader(raw), sum, func(e entry) { // most inputs are refused
			if !bytes.Contains(raw, e.subject) || !bytes.Contains(raw, e.body) {
				t.Errorf("%+v is not in the file", e)
			}
		})
	})
}
