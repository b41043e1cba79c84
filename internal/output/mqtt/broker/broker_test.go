package broker

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"rigfloor/internal/output"
	"rigfloor/internal/output/mqtt"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

func mustStart(t *testing.T, dir string, log *zap.Logger) *Broker {
	t.Helper()
	b, err := Start(Door{Listen: ":0"}, dir, &source{}, log)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

// mosquitto runs mosquitto_pub or mosquitto_sub and returns its sorted lines.
func mosquitto(t *testing.T, b *Broker, program string, args ...string) []string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), peertest.Patience)
	defer cancel()
	host, port, _ := strings.Cut(strings.TrimPrefix(b.URL(), "tcp://"), ":")
	args = append([]string{"-h", host, "-p", port, "-q", "1"}, args...)
	out, err := exec.CommandContext(ctx, peertest.Require(t, "mosquitto_"+program), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("mosquitto_%s: %v: %s", program, err, out)
	}
	return slices.Sorted(strings.SplitSeq(strings.TrimSpace(string(out)), "\n"))
}

func publisher(t *testing.T, site string, q output.Queue, urls ...string) *mqtt.Publisher {
	t.Helper()
	p, err := mqtt.Settings{Site: site, Broker: &mqttconn.Settings{URLs: urls}}.Open(output.Env{Queue: q, Log: zap.NewNop()})
	if err != nil {
		t.Fatal(err)
	}
	return p.(*mqtt.Publisher)
}

func TestMosquittoSubReadsRetainedStateAcrossARestart(t *testing.T) {
	dir := t.TempDir()
	core, logs := observer.New(zap.InfoLevel)
	b := mustStart(t, dir, zap.New(core))
	const removed = "rigfloor/pad.7/old.1/alarm/no_data"
	mosquitto(t, b, "pub", "-r", "-t", removed, "-m", "old")
	sub := peertest.Subscribe(t, b.URL(), "rigfloor/pad.7/#", peertest.SubscriberOptions{})

	// NATS divides its subjects at dots.
	names := []string{".w", "a..b", "pozo-ñ_1", "w.", "w5.9"}
	q := outputtest.NewQueue()
	p := publisher(t, "pad.7", q, b.URL())
	var want []string
	for _, name := range names {
		p.Alarm(&record.Record{Kind: record.Alarm, Name: name, Alarm: "no_data"})
		q.Add(&record.Record{Kind: record.Stroke, Name: name, ID: name})
		want = append(want, "1 rigfloor/pad.7/"+name+"/alarm/no_data")
	}
	stop := outputtest.Run(t, p.Run)
	for _, name := range names {
		sub.Wait("rigfloor/pad.7/"+name+"/stroke", 1)
	}
	sub.WaitFor(removed, func(m peertest.Message) bool { return len(m.Payload) == 0 })
	stop()
	b.Close()

	k := mustKeep(t, dir, maxHeld, &source{}, zap.New(core))
	b = &Broker{url: k.door.URL()}
	got := mosquitto(t, b, "sub", "-t", "rigfloor/pad.7/+/alarm/+", "-F", "%r %t", "-C", "5")
	if !slices.Equal(got, want) {
		t.Errorf("retained %q, want %q", got, want)
	}
	if got := mosquitto(t, b, "sub", "-t", "rigfloor/+/status", "-C", "1"); !strings.Contains(got[0], `"online":false`) {
		t.Errorf("status %q", got)
	}
	if logs.Len() > 0 || k.server.Addr() != nil || k.server.MonitorAddr() != nil {
		t.Errorf("log %v, NATS listener %v", logs.All(), k.server.Addr())
	}
}

func TestBusyPortIsNamedAndCostsNoState(t *testing.T) {
	dir := t.TempDir()
	addr := strings.TrimPrefix(mustStart(t, dir, zap.NewNop()).URL(), "tcp://")
	if _, err := Start(Door{Listen: addr}, dir, &source{}, zap.NewNop()); !errors.Is(err, syscall.EADDRINUSE) || !strings.Contains(err.Error(), addr) {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(filepath.Join(dir, "broker")); err != nil {
		t.Error(err)
	}
}

func TestStartsOnDamagedState(t *testing.T) {
	spoil := func(suffix, content string) func(string) error {
		return func(dir string) error {
			return filepath.WalkDir(dir, func(path string, d fs.DirEntry, err error) error {
				if err != nil || d.IsDir() || !strings.HasSuffix(path, suffix) {
					return err
				}
				return os.WriteFile(path, []byte(content), 0o600)
			})
		}
	}
	garbage := strings.Repeat("\xfe\x01garbage", 100)
	for name, damage := range map[string]func(string) error{
		"every file garbled": spoil("", garbage),
		"every file empty":   spoil("", ""),
		"messages garbled":   spoil(".blk", garbage),
		"a file for the folder": func(dir string) error {
			return errors.Join(os.RemoveAll(dir), os.WriteFile(dir, nil, 0o600))
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			b := mustStart(t, dir, zap.NewNop())
			mosquitto(t, b, "pub", "-r", "-t", "state", "-m", "before")
			b.Close()
			if err := damage(filepath.Join(dir, "broker")); err != nil {
				t.Fatal(err)
			}
			b = mustStart(t, dir, zap.NewNop())
			mosquitto(t, b, "pub", "-r", "-t", "state", "-m", "after")
			if got := mosquitto(t, b, "sub", "-t", "state", "-C", "1"); got[0] != "after" {
				t.Errorf("got %q", got)
			}
		})
	}
}

func TestAbsentSubscriberCannotFillTheStore(t *testing.T) {
	const held = 100 << 10
	k := mustKeep(t, t.TempDir(), held, &source{}, zap.NewNop())
	b := &Broker{url: k.door.URL()}
	session := []string{"-c", "-i", "away", "-t", "cards"}
	mosquitto(t, b, "sub", append(session, "-E")...)
	mosquitto(t, b, "pub", "-t", "cards", "-m", strings.Repeat("x", 10<<10), "--repeat", "100")
	info, err := k.server.Jsz(nil)
	if err != nil || info.Bytes < held/2 || info.Bytes > 2*held {
		t.Errorf("holding %d bytes, %v", info.Bytes, err)
	}
	if got := mosquitto(t, b, "sub", append(session, "-C", "1", "-F", "%l")...); got[0] != "10240" {
		t.Errorf("on its return the subscriber got %q", got)
	}
}
