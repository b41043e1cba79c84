package release

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

const (
	// captureTime outlasts the simulator's first cut, which is the last record to come.
	captureTime = 45 * time.Second
	// round is how often requests and commands are repeated, so that none has to succeed first time.
	round = 2 * time.Second
)

var (
	daemonGoldens = []string{"mqtt", "sparkplug", "influx", "http", "prometheus", "alarms"}

	// metricFact picks out what the metric site has to say beyond the oilfield one.
	metricFact = regexp.MustCompile(`_(kn|knm|mm|mpa|kw|m3d)\b| in (kN|mm|MPa)|/log(in|out) `)

	// byChance matches what a run shows only after a late poll, or only until the
	// device "doomed" dies. A golden that held it would be flaky.
	byChance = regexp.MustCompile(strings.Join([]string{
		`[. ](doubt|warning) =`,
		`/doomed/live`,
		`\.problems\[`,
		`\.bad\.([^f]|f[^a])`, // but for the channel "faulty"
		`(tong|well|hottap|makeup|stroke|card|cut) field bad`,
		`(makeup|stroke|card|cut)( gives)? \$(\[\])?\.bad`,
	}, "|"))
)

// TestDaemon runs a site in each system of units, until all that was released has been seen.
func TestDaemon(t *testing.T) {
	t.Parallel()
	seen, released := map[string]*facts{}, map[string][]string{}
	for _, name := range daemonGoldens {
		seen[name], released[name] = &facts{}, readGolden(t, name)
	}
	simulator, _ := startSimulator(t)
	oilfield := startSite(t, "oilfield", simulator, seen)
	metric := startSite(t, "metric", simulator, seen)

	incomplete := func(name string) bool { return len(seen[name].lacks(released[name])) > 0 }
	for start := time.Now(); time.Since(start) < patience; time.Sleep(round / 8) {
		oilfield.mustBeRunning(t)
		metric.mustBeRunning(t)
		if !slices.ContainsFunc(daemonGoldens, incomplete) && (*newRelease == "" || time.Since(start) > captureTime) {
			break
		}
	}
	for _, name := range daemonGoldens {
		t.Run(name, func(t *testing.T) { hold(t, name, seen[name]) })
	}
}

// site is a running daemon, and where its facts go.
type site struct {
	name string // also its system of units
	seen map[string]*facts
	*process
}

func (s *site) notes(golden string) note {
	return func(format string, args ...any) {
		fact := fmt.Sprintf(format, args...)
		if s.name == "metric" {
			if !metricFact.MatchString(fact) {
				return
			}
			fact = "metric: " + fact
		}
		if *newRelease == "" || !byChance.MatchString(fact) {
			s.seen[golden].add("%s", fact)
		}
	}
}

func startSite(t *testing.T, name, simulator string, seen map[string]*facts) *site {
	s := &site{name: name, seen: seen}
	doomedPort, doomed := startSimulator(t)
	node := &sparkplugWatcher{site: name, add: s.notes("sparkplug"), killDoomed: doomed.stop}
	topics := topicWatcher{site: name, add: s.notes("mqtt"), addAlarm: s.notes("alarms")}
	b := startBroker(t, func(m message) {
		if strings.HasPrefix(m.topic, "spBv1.0/") {
			node.take(m)
		} else {
			topics.take(m)
		}
	})
	api := apiWatcher{address: freeAddress(t), add: s.notes("http"), addMetric: s.notes("prometheus")}
	users := ""
	if name == "metric" { // one site shows logins, and the other the signing of actions without one
		api.login, users = true, fmt.Sprintf(", users: [{name: %s, role: operator, password_hash: '%s'}]", operator, hashPassword(t))
	}

	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/site")))
	file := filepath.Join(dir, "site.yaml")
	template, err := os.ReadFile(file)
	must(t, err)
	values := map[string]string{
		"NAME": name, "SIMULATOR": simulator, "DOOMED": doomedPort, "BROKER": b.address,
		"INFLUX": startInflux(t, s.notes("influx")), "HTTP": api.address + users,
	}
	must(t, os.WriteFile(file, []byte(os.Expand(string(template), func(key string) string { return values[key] })), 0o600))
	s.process = start(t, "run", "--config", file)

	var rounds sync.WaitGroup
	t.Cleanup(rounds.Wait)
	rounds.Go(func() {
		for ctx := t.Context(); ctx.Err() == nil; {
			api.visit(ctx)
			topics.command(b)
			node.askRebirth(b)
			select {
			case <-ctx.Done():
			case <-time.After(round):
			}
		}
	})
	return s
}

// freeAddress avoids the range from which systems hand out ports, so that no
// other test is given this one before the daemon binds it.
func freeAddress(t *testing.T) string {
	for range 100 {
		if l, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", 20000+rand.IntN(10000))); err == nil {
			defer l.Close()
			return l.Addr().String()
		}
	}
	t.Fatal("no port is free")
	return ""
}

// process is a run of the binary that ends with the test.
type process struct {
	cmd  *exec.Cmd
	log  string
	stop context.CancelFunc
	done chan struct{}
}

func start(t *testing.T, args ...string) *process {
	ctx, stop := context.WithCancel(t.Context())
	p := &process{command(ctx, t, args...), filepath.Join(t.TempDir(), "log"), stop, make(chan struct{})}
	log, err := os.Create(p.log)
	must(t, err)
	defer log.Close()
	p.cmd.Stdout, p.cmd.Stderr = log, log
	must(t, p.cmd.Start())
	go func() {
		_ = p.cmd.Wait() // it is killed, unless mustBeRunning finds it gone
		close(p.done)
	}()
	t.Cleanup(func() {
		<-p.done
		if t.Failed() && args[0] == "run" {
			printed := p.printed(t)
			t.Logf("the end of the daemon's log:\n%s", printed[max(0, len(printed)-2000):])
		}
	})
	return p
}

func (p *process) printed(t *testing.T) string {
	text, err := os.ReadFile(p.log)
	must(t, err)
	return string(text)
}

func (p *process) mustBeRunning(t *testing.T) {
	select {
	case <-p.done:
		t.Fatalf("%v ended early:\n%s", p.cmd, p.printed(t))
	default:
	}
}

// startSimulator returns its Modbus TCP port, as a site file writes it.
func startSimulator(t *testing.T) (string, *process) {
	// The duration ends a simulator that a killed test leaves behind.
	p := start(t, "sim", "--json", "--fault", "normal", "--rtu-listen", "", "--tcp-listen", "127.0.0.1:0", "--duration", "15m")
	for start := time.Now(); time.Since(start) < patience; time.Sleep(20 * time.Millisecond) {
		p.mustBeRunning(t)
		for line := range strings.Lines(p.printed(t)) {
			var served struct{ Ports struct{ TCP string } }
			if json.Unmarshal([]byte(line), &served) == nil && served.Ports.TCP != "" {
				return served.Ports.TCP, p
			}
		}
	}
	t.Fatalf("the simulator named no port:\n%s", p.printed(t))
	return "", nil
}
