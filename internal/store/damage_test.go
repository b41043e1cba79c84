package store

import (
	"bytes"
	"database/sql"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/internal/record"
	"rigfloor/internal/test/proptest"
)

const walName = fileName + "-wal"

// life is what a store was given, and the folders that it left.
type life struct {
	records []*record.Record
	acked   int // by the cursor mqtt
	state   map[string]string
	left    map[string]folder // by how it ended
}

func live(t *testing.T) life {
	dir := t.TempDir()
	l := life{state: map[string]string{}, left: map[string]folder{}, acked: 5}
	work := func(s *Store, rounds int) {
		for range rounds {
			n := len(l.records)
			rs := mixed(n, n+10, n%7*12)
			key, value := fmt.Sprint("tong/", n%40), fmt.Sprintf(`{"zero":{"offset":%d.25}}`, n)
			l.records, l.state[key] = append(l.records, rs...), value
			s.Put(key, []byte(value), rs[:5]...)
			save(t, s)
			save(t, s, rs[5:]...) // records alone, which the ledger does not see
		}
	}
	s := open(t, dir, roomy)
	follow(t, s, "influxdb", record.Series).SetAside(rec(record.Tong, 0, 0), "refused")
	mqtt := follow(t, s, "mqtt", record.Summary)
	s.Put("gone", make([]byte, 2000))
	work(s, 8)
	_, err := mqtt.Next(patient(t), l.acked)
	must(t, err)
	mqtt.Ack(l.acked)
	s.Delete("gone")
	must(t, s.Close())
	s = open(t, dir, roomy)
	work(s, 4)
	settled(t, s)
	l.left["killed"] = copyOf(t, dir)
	_, err = s.db.write.Exec("PRAGMA wal_checkpoint(PASSIVE)")
	must(t, err)
	l.left["killed after a checkpoint"] = copyOf(t, dir)
	must(t, s.Close())
	l.left["stopped"] = copyOf(t, dir)
	return l
}

func stateOf(s *Store) map[string]string {
	state := map[string]string{}
	for _, key := range s.Keys("") {
		value, _ := s.Get(key)
		state[key] = string(value)
	}
	return state
}

// harm draws one change to a file; nil deletes it.
func harm(t *rapid.T, b []byte) []byte {
	b = append([]byte{}, b...)
	how := rapid.SampledFrom([]string{"bit", "byte", "bit", "block", "bit", "cut", "byte", "grow", "empty", "delete"}).Draw(t, "how")
	// Hashed, since rapid favours small numbers. The start of a file still gets its share.
	at := int(digest("at", rapid.SliceOfN(rapid.Byte(), 8, 8).Draw(t, "where")) >> 8 % uint64(max(1, len(b))))
	if rapid.IntRange(0, 7).Draw(t, "start") == 7 {
		at %= 2 * pageSize
	}
	switch {
	case how == "delete":
		return nil
	case how == "grow" || len(b) == 0:
		return append(b, rapid.SliceOfN(rapid.Byte(), 1, 600).Draw(t, "junk")...)
	case how == "empty":
		return b[:0]
	case how == "cut":
		return b[:at]
	case how == "block":
		clear(b[at:min(len(b), at+rapid.IntRange(1, 4096).Draw(t, "length"))])
	case how == "byte":
		b[at] = rapid.Byte().Draw(t, "value")
	default:
		b[at] ^= 1 << rapid.IntRange(0, 7).Draw(t, "bit")
	}
	return b
}

// Whatever befalls one file, the store opens with the right saved values, gives
// no altered record, goes on working, and has all its records or says that it is damaged.
func TestAnyDamageIsHarmlessOrNoticed(t *testing.T) {
	t.Parallel()
	l := live(t)
	proptest.Check(t, func(rt *rapid.T) {
		f := l.left[rapid.SampledFrom(slices.Sorted(maps.Keys(l.left))).Draw(rt, "end")]
		name := rapid.SampledFrom(append([]string{fileName, walName, fileName}, slices.Sorted(maps.Keys(f))...)).Draw(rt, "file")
		tb := &scoped{TB: t, rapid: rt}
		defer tb.end()
		l.check(tb, f.with(name, harm(rt, f[name])))
	})
}

// scoped lets one case of a property use the helpers, and clean up after itself.
type scoped struct {
	testing.TB
	rapid    *rapid.T
	cleanups []func()
}

func (s *scoped) Fatal(args ...any)                 { s.rapid.Fatal(args...) }
func (s *scoped) Fatalf(format string, args ...any) { s.rapid.Fatalf(format, args...) }
func (s *scoped) Cleanup(f func())                  { s.cleanups = append(s.cleanups, f) }

func (s *scoped) TempDir() string {
	dir := s.TB.TempDir()
	s.Cleanup(func() { must(s.TB, os.RemoveAll(dir)) })
	return dir
}

func (s *scoped) end() {
	for _, f := range slices.Backward(s.cleanups) {
		f()
	}
}

func (l life) check(t testing.TB, f folder) Stats {
	dir := f.write(t)
	s, err := Open(dir, roomy, nil)
	if version := f[fileName][min(60, len(f[fileName])):]; err != nil && strings.Contains(err.Error(), "newer rigfloor") && !bytes.HasPrefix(version, []byte{0, 0, 0, formatVersion}) {
		return Stats{}
	}
	must(t, err)
	t.Cleanup(func() { s.Close() })
	if got := stateOf(s); !maps.Equal(got, l.state) { // before any check has run
		t.Fatalf("the state is %v, want %v", got, l.state)
	}
	st, fresh := settled(t, s), mixed(1000, 1010, 0)
	save(t, s, fresh...)
	want := slices.Concat(l.records, fresh)
	wantMQTT := only(want, func(c record.Class) bool { return c > record.Series })[l.acked:]
	got, gotMQTT := drain(t, follow(t, s, "influxdb", record.Series)), drain(t, follow(t, s, "mqtt", record.Summary))
	rejected, err := s.Rejected(t.Context())
	must(t, err)
	if st.Salvaged == "" {
		same(t, got, want)
		same(t, gotMQTT, wantMQTT)
		if len(rejected) != 1 || rejected[0].Reason != "refused" || st.Dropped != (marks{}) {
			t.Fatalf("rejected %v; %+v", rejected, st)
		}
	}
	among(t, got, want)
	among(t, gotMQTT, wantMQTT)
	same(t, got[len(got)-len(fresh):], fresh)
	same(t, history(t, s, Query{Kind: record.Makeup, Name: "a"}), class(got, record.Event))
	same(t, history(t, s, Query{Kind: record.Stroke, Name: "a"}), class(got, record.Summary))
	if dropped := s.Stats().Dropped; dropped[0]+dropped[1]+dropped[2] < int64(len(want)-len(got)-l.acked) {
		t.Fatalf("%d records of %d are left, and %v are counted as lost", len(got), len(want), dropped)
	}
	s.DamageTold(st)
	must(t, s.Close())
	if again := settled(t, open(t, dir, roomy)); again.Damages > 0 {
		t.Fatalf("damaged again: %+v", again)
	}
	return st
}

// among wants got to be want with some left out.
func among(t testing.TB, got, want []*record.Record) {
	t.Helper()
	for _, r := range got {
		i := slices.IndexFunc(want, func(w *record.Record) bool { return reflect.DeepEqual(r, w) })
		if i < 0 {
			t.Fatalf("%+v is altered, doubled or out of order", r)
		}
		want = want[i+1:]
	}
}

func flipped(b []byte, at int) []byte {
	b = bytes.Clone(b)
	b[at] ^= 4
	return b
}

// Damage that SQLite takes for a sound file.
func TestChangedOrLostRowsAreNoticed(t *testing.T) {
	t.Parallel()
	l := live(t)
	for _, change := range []string{
		"UPDATE state SET value = '{}' WHERE key = 'tong/0'", "UPDATE state SET key = 'tong/1' WHERE key = 'tong/0'",
		"DELETE FROM state WHERE key = 'tong/0'", "UPDATE cursors SET events = 11", "DELETE FROM cursors", "DELETE FROM ledger",
		"DELETE FROM events WHERE id = 1", "DELETE FROM events WHERE id = 5", "DELETE FROM events WHERE id = 12",
		"UPDATE events SET name = 'b' WHERE id = 5", "UPDATE summaries SET age = 1e9 WHERE id = 12",
		"UPDATE rejected SET reason = 'taken'", "DROP INDEX events_by_time", "PRAGMA user_version = 1",
	} {
		dir := l.left["stopped"].write(t)
		db, err := sql.Open("sqlite", filepath.Join(dir, fileName))
		must(t, err)
		_, err = db.Exec(change)
		must(t, err)
		must(t, db.Close())
		if st := l.check(t, copyOf(t, dir)); st.Salvaged == "" || st.Damage != FileDamaged {
			t.Errorf("after %s: %+v", change, st)
		}
	}
}

func TestDamagedStateWithNoMirrorIsDroppedAndSaidToBe(t *testing.T) {
	l := live(t)
	f := l.left["stopped"].with(mirrorName, nil)
	bad := bytes.ReplaceAll(f[fileName], []byte("110.25"), []byte("510.25"))
	s := open(t, f.with(fileName, bad).write(t), roomy)
	if st := settled(t, s); len(s.Keys("")) > 0 || st.Damage != StateLost || st.Salvaged == "" {
		t.Errorf("%v; %+v", stateOf(s), st)
	}
	same(t, drain(t, follow(t, s, "influxdb", record.Series)), l.records)
}

// After a power cut the mirror may be behind, so the log must tell by itself.
func TestBrokenLogIsNoticedAndItsLaterCommitsAreKept(t *testing.T) {
	l := live(t)
	f := l.left["killed"].with(mirrorName, l.left["stopped"][mirrorName][:50])
	for _, at := range []int{18, walHeader + 3*frameSize + 17} { // the log's salt, and a frame's checksum
		s := open(t, f.with(walName, flipped(f[walName], at)).write(t), roomy)
		if st := settled(t, s); st.Salvaged == "" || st.Damage != StateLost {
			t.Errorf("%+v", st)
		}
		same(t, history(t, s, Query{Kind: record.Makeup}), class(l.records, record.Event))
	}
}

// A commit that a power cut tore was never promised, whichever of its blocks are missing.
func TestTornLastWriteIsNoDamage(t *testing.T) {
	dir, rs := t.TempDir(), mixed(0, 40, 30)
	s := open(t, dir, roomy)
	follow(t, s, "d", record.Series)
	save(t, s, rs[:20]...)
	settled(t, s)
	before := copyOf(t, dir)
	s.Put("key", []byte("value"), rs[20:]...)
	save(t, s)
	wal, mirror := copyOf(t, dir)[walName], before[mirrorName]
	old, from, to := before[walName], 0, len(wal) // the last commit's bytes
	for from < len(old) && wal[from] == old[from] {
		from++
	}
	for to <= len(old) && wal[to-1] == old[to-1] {
		to--
	}
	if to-from < 10*frameSize {
		t.Fatalf("the commit lies from %d to %d", from, to)
	}
	for at := from + 100; at < to; at += 1500 {
		holed := bytes.Clone(wal)
		copy(holed[at:], bytes.Repeat([]byte{0xff}, pageSize))
		for _, torn := range [][]byte{wal[:at], slices.Concat(wal[:at], old[min(at, len(old)):]), holed} {
			s := open(t, before.with(walName, torn).with(mirrorName, mirror[:at%len(mirror)]).write(t), roomy)
			if st := settled(t, s); st.Damages > 0 || len(s.Keys("")) > 0 {
				t.Fatalf("torn at %d: %+v", at, st)
			}
			same(t, drain(t, follow(t, s, "d", record.Series)), rs[:20])
			must(t, s.Close())
		}
	}
}

func TestDamageStandsUntilItIsToldAndItsFileIsMoved(t *testing.T) {
	dir := live(t).left["killed"].with(walName, nil).write(t)
	s := open(t, dir, roomy)
	aside := settled(t, s).Salvaged
	must(t, s.Close()) // as when a port is busy, before any alarm
	s = open(t, dir, roomy)
	st := s.Stats()
	if aside == "" || st.Salvaged != aside {
		t.Fatalf("set aside %q, and then %+v", aside, st)
	}
	other := filepath.Join(dir, "other.damaged")
	must(t, os.WriteFile(other, nil, 0o600))
	s.NoteDamage(other)
	if st := s.Stats(); st.Salvaged != aside || st.BrokerAside != other {
		t.Errorf("the broker's damage hides the store's, or is hidden: %+v", st)
	}
	s.DamageTold(s.Stats())
	for _, c := range []struct{ move, stands string }{{other, aside}, {aside, ""}} {
		must(t, os.Remove(c.move))
		save(t, s)
		if save(t, s); s.Stats().Salvaged != c.stands || s.Stats().BrokerAside != "" {
			t.Errorf("without %s: %+v", c.move, s.Stats())
		}
	}
}

func TestBrokerDamageIsNotTheStores(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir, roomy)
	s.NoteDamage(dir)
	must(t, s.Close())
	if st := open(t, dir, roomy).Stats(); st.Damage != BrokerDamaged || st.Salvaged != dir || st.Salvaging {
		t.Errorf("%+v", st)
	}
}

func FuzzMirror(f *testing.F) {
	im := newImage()
	im.state["key"] = []byte("value")
	im.Digest = im.contentDigest()
	f.Add(slices.Concat(seal(im.whole()), seal(change{Head: marks{1, 2, 3}})))
	f.Fuzz(func(t *testing.T, b []byte) {
		if im := parseMirror(b); im != nil {
			if again := parseMirror(seal(im.whole())); again == nil || again.Digest != im.Digest || again.Head != im.Head {
				t.Fatalf("%+v came back as %+v", im, again)
			}
		}
	})
}

func FuzzLog(f *testing.F) {
	f.Add(bytes.Repeat([]byte{0x37, 0x7f, 6, 0x82}, 400))
	f.Fuzz(func(t *testing.T, b []byte) {
		frames, _ := readFrames(bytes.NewReader(b))
		if len(frames) != max(0, len(b)-walHeader)/frameSize || len(frames) < 2 && walBroken(bytes.NewReader(b)) {
			t.Fatalf("%d frames in %d bytes", len(frames), len(b))
		}
	})
}
