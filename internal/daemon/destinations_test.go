package daemon

import (
	"context"
	"crypto/tls"
	"fmt"
	"slices"
	"testing"
	"time"

	"go.uber.org/zap/zaptest"

	"rigfloor/engine/phrase"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
	"rigfloor/internal/test/peertest"
)

// probe is a destination of the test's own.
type probe struct {
	takes    output.Takes
	stopping func()
}

func (*probe) Spec() output.Spec                             { return output.Spec{Name: "probe", WhenLost: phrase.Raw("Nothing.")} }
func (p *probe) Compared() (output.Destination, *tls.Config) { return p, nil }
func (p *probe) Open(output.Env) (output.Sender, error)      { return p, nil }
func (p *probe) Takes() output.Takes                         { return p.takes }
func (*probe) Status() output.Status                         { return output.Status{Connected: true} }

func (p *probe) Run(ctx context.Context) {
	if <-ctx.Done(); p.stopping != nil {
		p.stopping()
	}
}

// fed is a daemon whose records, all named "fed", come from the test.
type fed struct {
	*daemon
	t *testing.T
}

func newFed(t *testing.T) fed {
	o := Options{Log: zaptest.NewLogger(t)}
	d := &daemon{Options: o, buses: newBuses(o.Log)}
	var err error
	if d.store, err = store.Open(t.TempDir(), mustLoad(t, fmt.Sprintf(unplugged, "127.0.0.1:0")).Store, o.Log); err != nil {
		t.Fatal(err)
	}
	d.core = startCore(d.store, d.buses.readings, o)
	t.Cleanup(func() {
		d.finish()
		d.store.Close()
	})
	return fed{d, t}
}

// run starts or reloads a site with these sections and destinations.
func (f fed) run(sections string, more ...output.Destination) {
	f.t.Helper()
	site := mustLoad(f.t, fmt.Sprintf(unplugged, "127.0.0.1:0")+sections)
	site.Destinations = append(site.Destinations, more...)
	if err := f.apply(site); err != nil {
		f.t.Fatal(err)
	}
}

func (f fed) feed(kinds ...record.Kind) {
	f.core.do(func() {
		for _, kind := range kinds {
			f.core.record(&record.Record{Kind: kind, Name: "fed", Time: time.Now()})
		}
	})
}

// stored reads the kinds that are on disk through a new cursor, which starts at the oldest.
func (f fed) stored() (kinds []record.Kind) {
	f.t.Helper()
	if err := f.store.Sync(f.t.Context()); err != nil {
		f.t.Fatal(err)
	}
	cursor, err := f.store.Follow("test", record.Series)
	if err != nil {
		f.t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(f.t.Context(), 10*time.Second)
	defer cancel()
	records, err := cursor.Next(ctx, 1000)
	if err != nil {
		f.t.Fatal(err)
	}
	for _, r := range records {
		if r.Name == "fed" {
			kinds = append(kinds, r.Kind)
		}
	}
	return kinds
}

func wantKinds(t *testing.T, got []record.Kind, want ...record.Kind) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestADestinationTakesStrokesAsTheyHappen(t *testing.T) {
	var live, results []record.Kind
	f := newFed(t)
	into := func(kinds *[]record.Kind) func(*record.Record) {
		return func(r *record.Record) {
			if r.Name == "fed" { // the unplugged bus gives gaps of its own
				*kinds = append(*kinds, r.Kind)
			}
		}
	}
	f.run("", &probe{takes: output.Takes{Live: into(&live), Result: into(&results)}})
	f.feed(record.Well, record.Stroke, record.Card, record.Device, record.Makeup)
	f.run("")
	f.feed(record.Well, record.Stroke) // after it has left
	wantKinds(t, live, record.Well, record.Device)
	wantKinds(t, results, record.Stroke, record.Card, record.Makeup)
}

func TestASiteWithoutInfluxDBStoresAllButSeries(t *testing.T) {
	f := newFed(t)
	f.run("mqtt: {url: tcp://" + peertest.FreeAddr(t) + "}")
	f.feed(record.Device, record.Stroke, record.Well, record.Card, record.Tong, record.Makeup, record.Health, record.Alarm)
	wantKinds(t, f.stored(), record.Stroke, record.Card, record.Makeup, record.Alarm)
}

func downInfluxDB(t *testing.T, bucket string) string {
	return fmt.Sprintf("influxdb: {url: http://%s, bucket: %s}", peertest.FreeAddr(t), bucket)
}

func TestSeriesAreStoredForAnInfluxDBThatIsDownRestartedOrRemoved(t *testing.T) {
	f := newFed(t)
	f.run(downInfluxDB(t, "old"), &probe{stopping: func() { f.feed(record.Tong) }})
	f.feed(record.Device)
	f.run(downInfluxDB(t, "new"))
	f.feed(record.Well)
	f.run("")
	f.feed(record.HotTap)
	wantKinds(t, f.stored(), record.Device, record.Tong, record.Well, record.HotTap)
}

func TestSeriesAreStoredFromTheStartOfAReloadThatAddsInfluxDB(t *testing.T) {
	f := newFed(t)
	f.run("", &probe{stopping: func() { f.feed(record.Tong) }}) // before any destination starts
	f.feed(record.Device)
	f.run(downInfluxDB(t, "rig"))
	f.feed(record.Well)
	wantKinds(t, f.stored(), record.Tong, record.Well)
}

func TestAReloadComparesSettingsAndTLSByContent(t *testing.T) {
	certs, others := peertest.NewCerts(t), peertest.NewCerts(t)
	load := func(ca, password string) []output.Destination {
		login := fmt.Sprintf("username: rig, password: %s, tls: {ca_file: %s}", password, ca)
		site, err := Load(peertest.WriteFile(t, t.TempDir(), "site.yaml", fmt.Sprintf(unplugged+`
mqtt: {url: ssl://127.0.0.1, sparkplug: {group: g, node: n}, %[2]s}
influxdb: {url: https://127.0.0.1, bucket: rig, %[2]s}
notify: {name: mail, email: a@example.com, from: b@example.com, smtp: smtp://127.0.0.1, %[2]s}`, "127.0.0.1:0", login)))
		if err != nil || len(site.Destinations) != 4 {
			t.Fatal(site, err)
		}
		return site.Destinations
	}
	again, newCA, newPassword := load(certs.CAFile, "a"), load(others.CAFile, "a"), load(certs.CAFile, "b")
	for i, d := range load(certs.CAFile, "a") {
		if !output.Same(d, again[i]) || output.Same(d, newCA[i]) || output.Same(d, newPassword[i]) {
			t.Errorf("%s is restarted without a change, or not after one", d.Spec().Name)
		}
	}
}
