package daemon

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"rigfloor/alarms/notify"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/board"
	"rigfloor/internal/output"
	"rigfloor/internal/output/influx"
	"rigfloor/internal/test/peertest"
)

// hook takes the notices of config_refused, which a test can raise at will.
type hook struct {
	url string
	mu  sync.Mutex
	got []string
}

func startHook(t *testing.T) *hook {
	h := &hook{}
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var n notify.Notice
		if json.NewDecoder(r.Body).Decode(&n) == nil && n.Alarm == "config_refused" {
			h.mu.Lock()
			defer h.mu.Unlock()
			h.got = append(h.got, r.URL.Path+" "+string(n.Kind))
		}
	}))
	t.Cleanup(server.Close)
	h.url = server.URL
	return h
}

func (h *hook) notices() []string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Sorted(slices.Values(h.got))
}

func (h *hook) await(t *testing.T, want ...string) {
	t.Helper()
	peertest.Eventually(t, fmt.Sprint(want), func() bool { return slices.Equal(h.notices(), want) })
}

func (f fed) refuse() { f.core.do(func() { f.core.health.Loaded(time.Now(), "a fault") }) }

// unwatchable is an asset that passes its reader, and then cannot be watched.
type unwatchable struct{}

func (unwatchable) Watch(time.Time, *monitor.Base) (monitor.Watcher, error) {
	return nil, fmt.Errorf("it cannot be watched")
}

func TestARefusedReloadChangesNothing(t *testing.T) {
	h, f := startHook(t), newFed(t)
	f.run("notify: {name: desk, webhook: " + h.url + "/desk}")
	f.refuse()
	h.await(t, "/desk raised")
	shelve := board.Command{Key: board.Key{Name: "cell", Alarm: "no_data"}, Verb: board.Shelve, By: "ana", Reason: "repair", Duration: "1h"}
	if _, err := f.Operate(t.Context(), shelve); err != nil {
		t.Fatal(err)
	}
	peertest.Eventually(t, "the receiver's memory", func() bool { return len(f.store.Keys("notify/desk/daemon/")) > 0 })
	site, services, buses := f.site, slices.Clone(f.services), slices.Clone(f.buses.running)

	// It shares nothing with the site that runs.
	other := strings.NewReplacer("floor", "pad", "cell", "gauge").Replace(fmt.Sprintf(unplugged, peertest.FreeAddr(t))) +
		"max_shelve: 1m\nnotify: {name: other, webhook: " + h.url + "/other}\ninfluxdb: {url: http://" + peertest.FreeAddr(t) + ", bucket: rig}\n"
	faults := map[string]*Site{}
	for _, part := range []string{"destination", "asset", "bus"} {
		faults[part] = mustLoad(t, other)
	}
	faults["destination"].Destinations = append(faults["destination"].Destinations, influx.Settings{})
	faults["asset"].Assets = []monitor.Asset{{Kind: &monitor.Kind{Noun: "thing"}, Name: "x", Settings: unwatchable{}}}
	faults["bus"].Buses[0].Devices[0].Slave = -1
	for part, faulty := range faults {
		if f.apply(faulty) == nil {
			t.Fatalf("a faulty %s was taken", part)
		}
		if f.site != site || f.reported.Load() != site || !slices.Equal(f.services, services) || !slices.Equal(f.buses.running, buses) {
			t.Errorf("a faulty %s restarted something", part)
		}
		if f.store.WantsSeries() || len(f.store.Keys("notify/other")) > 0 || len(f.store.Keys("notify/desk/daemon/")) == 0 {
			t.Errorf("a faulty %s left a cursor, or changed the receivers' memory", part)
		}
		if !slices.ContainsFunc(f.Alarms(), func(a board.Alarm) bool { return a.Name == "cell" && a.State == "shelved" }) {
			t.Errorf("a faulty %s ended a shelving", part)
		}
		f.core.do(func() {
			if f.core.board.MaxShelve != site.MaxShelve {
				t.Errorf("a faulty %s changed max_shelve", part)
			}
		})
	}
	f.run("notify: {name: desk, webhook: " + h.url + "/desk}")
	h.await(t, "/desk cleared", "/desk raised")
}

func TestReceiversAndHornsWaitForNoOtherDestinationInAReload(t *testing.T) {
	h, f := startHook(t), newFed(t)
	const alerts = "horns: {name: siren, bus: floor, slave: 9, coil: 0, assets: daemon, while: %s}\nnotify: [{name: desk, webhook: %s}%s]"
	stopping, release, reloaded := make(chan struct{}), make(chan struct{}), make(chan error)
	f.run(fmt.Sprintf(alerts, "active", h.url+"/old", ""), &probe{stopping: func() {
		close(stopping)
		<-release
	}})
	changed := mustLoad(t, fmt.Sprintf(unplugged, "127.0.0.1:0")+fmt.Sprintf(alerts, "unacknowledged", h.url+"/new", ", {name: added, webhook: "+h.url+"/added}"))
	go func() { reloaded <- f.apply(changed) }()
	defer func() {
		close(release)
		if err := <-reloaded; err != nil {
			t.Error(err)
		}
	}()
	<-stopping
	f.refuse()
	h.await(t, "/added raised", "/new raised")
	peertest.Eventually(t, "the horn", func() bool { return f.buses.coils.Wanted("siren") })
}

func TestHealthListsDestinationsInTheOrderOfTheSite(t *testing.T) {
	f := newFed(t)
	f.run("notify: {name: desk, webhook: " + startHook(t).url + "}\n" + downInfluxDB(t, "rig"))
	var names []string
	for _, d := range f.snapshot().Destinations {
		names = append(names, d.Name)
	}
	if !slices.EqualFunc(names, f.site.Specs(), func(name string, s output.Spec) bool { return name == s.Name }) {
		t.Error(names)
	}
}
