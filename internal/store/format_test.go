package store

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/store/pack"
)

var writeFixture = flag.String("write-fixture", "", "write the present format's fixture to this new file")

// fixtureRecords is what each fixture in testdata holds. It must never change.
func fixtureRecords() []*record.Record {
	rs := mixed(0, 20, 2)
	for i := range 4 {
		pull := float64(float32(5000) + float32(i)/3)
		r := &record.Record{Kind: record.Tong, Name: "llave-ñ", Time: epoch.Add(time.Duration(i) * 20000123)}
		r.AddNumber("pull_lbf", pull)
		r.AddNumber("torque_ftlbf", pull*math.Pi)
		r.AddNumber("count", float64(71+i)*0.1)
		r.Bad = []record.Gap{{Key: "turns", Reason: "timeout"}}
		rs = append(rs, r)
	}
	alarm := &record.Record{Kind: record.Alarm, Name: "a", Alarm: "over_torque", ID: "e1", Time: epoch}
	alarm.AddText("state", "unacknowledged")
	alarm.AddFlag("active", true)
	return append(rs, alarm, &record.Record{Kind: record.Card, Name: "w", ID: "c1", Time: epoch, Curve: &record.Curve{
		Key: "points", Offsets: []time.Duration{0, 50e6, 101e6},
		Columns: []record.Column{{Key: "a", Values: []float64{math.E, 1.5, -7}}, {Key: "b", Values: []float64{math.E * 2, 3, math.Inf(1)}}},
	}})
}

func makeFixture(t *testing.T, to string) {
	dir, rs := t.TempDir(), fixtureRecords()
	s := open(t, dir, roomy)
	follow(t, s, "influxdb", record.Series).SetAside(rs[0], "refused")
	mqtt := follow(t, s, "mqtt", record.Summary)
	s.Put("key", []byte("value"), rs...)
	_, err := mqtt.Next(patient(t), 2)
	must(t, err)
	mqtt.Ack(2)
	must(t, s.Close())
	b, err := os.ReadFile(s.path)
	must(t, err)
	must(t, os.WriteFile(to, b, 0o644))
}

func fixture(t *testing.T, version int, change func([]byte)) (dir string, content []byte) {
	content, err := os.ReadFile(fmt.Sprintf("testdata/v%d.db", version))
	must(t, err)
	change(content)
	dir = t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, fileName), content, 0o600))
	return dir, content
}

func TestEveryFormatOpensWhole(t *testing.T) {
	if *writeFixture != "" {
		makeFixture(t, *writeFixture)
	}
	for version := 1; version <= formatVersion; version++ {
		dir, _ := fixture(t, version, func([]byte) {})
		reader, err := OpenReadOnly(dir)
		must(t, err)
		same(t, history(t, reader, Query{Kind: record.Makeup}), class(mixed(0, 20, 2), record.Event))
		must(t, reader.Close())
		s := open(t, dir, roomy)
		settled(t, s)
		migrated := copyOf(t, dir).write(t)
		checkFixture(t, s)
		checkFixture(t, open(t, migrated, roomy))
	}
}

// A kill leaves some first part of the log, and a power cut may tear its end.
func TestMigrationSurvivesAKillAtAnyInstant(t *testing.T) {
	dir, old := fixture(t, 1, func([]byte) {})
	s := stepped(t, dir)
	c := s.take(false, true)
	c.prepare(s.db.write, s.saved, s.legacy)
	must(t, c.end())
	wal := copyOf(t, dir)[fileName+"-wal"]
	s.checkpoint()
	moved := copyOf(t, dir)[fileName]
	if bytes.Equal(old, moved) || len(wal) < frameSize {
		t.Fatal("nothing was migrated")
	}
	for n := 0; n < len(wal); n += frameSize / 2 {
		checkFixture(t, open(t, folder{fileName: old, fileName + "-wal": wal[:n]}.write(t), roomy))
	}
	for n := 0; n <= len(old); n += 4 * pageSize { // and during the checkpoint
		checkFixture(t, open(t, folder{fileName: slices.Concat(moved[:n], old[n:]), fileName + "-wal": wal}.write(t), roomy))
	}
}

func checkFixture(t *testing.T, s *Store) {
	t.Helper()
	defer s.Close()
	want := fixtureRecords()
	settled(t, s)
	same(t, drain(t, follow(t, s, "influxdb", record.Series)), want)
	same(t, drain(t, follow(t, s, "mqtt", record.Summary)), only(want, func(c record.Class) bool { return c > record.Series })[2:])
	same(t, history(t, s, Query{Kind: record.Card, Name: "w"}), want[len(want)-1:])
	rejected, err := s.Rejected(t.Context())
	must(t, err)
	value, _ := s.Get("key")
	if st := s.Stats(); string(value) != "value" || len(rejected) != 1 || st.SetAside != 1 || st.Salvaged != "" {
		t.Errorf("state %q, rejected %v, %+v", value, rejected, st)
	}
}

func TestARowWithoutASumIsUnpackedOnce(t *testing.T) {
	alarm := fixtureRecords()[len(fixtureRecords())-2]
	r := row{1, 1, 7, pack.Nanos(alarm.Time), 0, int64(alarm.Kind), alarm.Name, pack.Encode([]pack.Item{{Seq: 7, Record: alarm}}), nil}
	cost := func(values []any) float64 {
		return testing.AllocsPerRun(10, func() {
			if read, ok := rowOf(values); !ok || onlyRecord(read.items()).ID != alarm.ID {
				t.Fatalf("read %+v", read)
			}
		})
	}
	summed := r.columns()
	if old, present := cost(summed[:len(summed)-1]), cost(summed); old > present {
		t.Errorf("%v allocations in format 1, and %v in the present one", old, present)
	}
}

func TestNewerFormatIsRefusedUnharmed(t *testing.T) {
	const userVersionAt = 63 // in SQLite's file header
	dir, before := fixture(t, formatVersion, func(b []byte) { b[userVersionAt] = formatVersion + 1 })
	_, err := Open(dir, roomy, nil)
	_, readErr := OpenReadOnly(dir)
	for _, err := range []error{err, readErr} {
		if err == nil || !strings.Contains(err.Error(), "newer rigfloor") {
			t.Errorf("got %v", err)
		}
	}
	if after, err := os.ReadFile(filepath.Join(dir, fileName)); err != nil || !bytes.Equal(before, after) {
		t.Errorf("the file changed (%v)", err)
	}
}
