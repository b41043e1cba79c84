package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"
	"time"

	"go.uber.org/zap"

	"rigfloor/configs"
	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/record"
	"rigfloor/internal/sim"
	"rigfloor/internal/store"
	"rigfloor/internal/test/peertest"
)

// manualSite has the names that the manual uses, and only addresses of the test's own.
const manualSite = `site: laguna
data_dir: '%[1]s'
http: {listen: 127.0.0.1:0%[2]s}
notify: [{name: control-room, webhook: '%[3]s'}]
buses:
  - name: floor
    port: %[4]s
    timeout: 500ms
    devices:
      - {name: cell, slave: 1, interval: 50ms, channels: [{name: pull, address: 0, type: float32, unit: lbf}]}
      - {name: dyno, slave: 2, interval: 50ms, channels: [{name: load, address: 0, type: int32, order: CDAB, scale: 0.1, unit: lbf}]}
      - {name: beam, slave: 3, interval: 50ms, channels: [{name: position, address: 0, type: int16, scale: 0.01, unit: in}]}
      - {name: gauge, slave: 4, channels: [{name: pressure, address: 0, type: float32, unit: psi}]}
      - {name: meter, slave: 5, channels: [{name: flow, address: 0, type: int16, scale: 0.1, unit: L/min}]}
tongs: [{name: makeup, load: cell.pull, arm: 4 ft, connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}}]
wells: [{name: w5910, load: dyno.load, position: beam.position, design: '%[5]s/well-5910.yaml'}]
hottaps: [{name: tapper, pressure: gauge.pressure, flow: meter.flow, design: '%[5]s/hottap-tbl-0664.yaml'}]
`

// manualRig is what the manual's commands are aimed at.
type manualRig struct {
	configs, packagedSite string
	webhook               string
	openURL, securedURL   string // of a daemon without users, and of one with users and TLS
	data                  string // the first daemon's
}

// startManualRig also moves to a scratch folder that holds the files which the manual names.
func startManualRig(t *testing.T) *manualRig {
	t.Helper()
	root := peertest.ModuleRoot(t)
	receiver := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	t.Cleanup(receiver.Close)
	r := &manualRig{
		configs: filepath.Join(root, "configs"), packagedSite: filepath.Join(root, "deploy", "deb", "site.yaml"),
		webhook: receiver.URL, data: t.TempDir(),
	}
	enterScratchCheckout(t)
	site := r.writeSite(t, ".", r.data, "")
	storeAStroke(t, site)
	r.openURL = startDaemon(t, site)

	certs := peertest.NewCerts(t)
	copyFile(t, certs.CAFile, "rig7.crt")
	peertest.WriteFile(t, ".", "office.txt", examplePassword)
	login := fmt.Sprintf(", tls: {cert_file: '%s', key_file: '%s'}, users: [{name: office, role: viewer, password_hash: '%s'}]",
		certs.ServerCertFile, certs.ServerKeyFile, exampleHash(t))
	r.securedURL = startDaemon(t, r.writeSite(t, t.TempDir(), t.TempDir(), login))
	return r
}

// writeSite gives the site slaves of its own, since commissioning commands refuse a port in use.
func (r *manualRig) writeSite(t *testing.T, dir, data, moreHTTP string) string {
	t.Helper()
	return peertest.WriteFile(t, dir, "site.yaml", fmt.Sprintf(manualSite, data, moreHTTP, r.webhook, startSlaves(t), r.configs))
}

func startSlaves(t *testing.T) (port string) {
	t.Helper()
	file, err := wellfile.Load(configs.Files, "well-5910.yaml")
	if err != nil {
		t.Fatal(err)
	}
	slaves, err := sim.New(file.Well, 1, time.Now)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(slaves.Wait)
	addr, err := slaves.ServeRTUOverTCP(t.Context(), "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	return "rtu+tcp://" + addr
}

// storeAStroke spares the wait for the first one, by which a report finds the well.
func storeAStroke(t *testing.T, siteFile string) {
	t.Helper()
	site, err := daemon.Load(siteFile)
	if err != nil {
		t.Fatal(err)
	}
	s, err := store.Open(site.DataDir, site.Store, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	stroke := &record.Record{Kind: record.Stroke, Name: "w5910", ID: record.NewID(), Time: time.Now().Add(-time.Minute)}
	stroke.AddNumber("spm", 12)
	s.Append(stroke)
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
}

func startDaemon(t *testing.T, siteFile string) (url string) {
	t.Helper()
	site, err := daemon.Load(siteFile)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	started, ended := make(chan daemon.Addresses, 1), make(chan struct{})
	go func() {
		defer close(ended)
		defer close(started)
		if err := daemon.Run(ctx, site, daemon.Options{Log: zap.NewNop(), Started: func(a daemon.Addresses) { started <- a }}); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() {
		stop()
		<-ended
	})
	if url = (<-started).HTTP; url == "" {
		t.Fatal("the daemon serves no HTTP")
	}
	return url
}
