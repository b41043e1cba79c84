//go:build linux

package main

import (
	"bufio"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"rigfloor/configs"
	"rigfloor/internal/test/peertest"
)

// site is a folder for one daemon, with a broker and a database of its own.
type site struct {
	t      *trial
	dir    string
	broker *peertest.Mosquitto
	db     *peertest.InfluxDB
	line   *line // of the gauges or the demo
	daemon *peertest.Process
	http   string // empty unless withHTTP was called
}

// newBareSite has neither broker nor database.
func newBareSite(t *trial) *site {
	s := &site{t: t, dir: t.TempDir()}
	t.must(os.CopyFS(s.dir, configs.Files))
	return s
}

func newSite(t *trial) *site {
	s := newBareSite(t)
	s.broker = peertest.StartMosquitto(t, peertest.MosquittoOptions{})
	s.db = peertest.StartInfluxDB(t, peertest.InfluxDBOptions{})
	return s
}

func (s *site) dataDir() string { return filepath.Join(s.dir, "data") }

// withMQTT, withInfluxDB and withHTTP each return a line of the site file.
func (s *site) withMQTT(liveInterval time.Duration) string {
	return fmt.Sprintf("mqtt: {url: %q, live_interval: %v}\n", s.broker.URL, liveInterval)
}

func (s *site) withInfluxDB() string {
	if s.db == nil {
		return ""
	}
	return fmt.Sprintf("influxdb: {url: %q, bucket: %s}\n", s.db.URL, s.db.Database)
}

func (s *site) withHTTP() string {
	s.http = peertest.FreeAddr(s.t)
	return fmt.Sprintf("http: {listen: %q}\n", s.http)
}

// start runs the daemon on a site file made of these parts.
func (s *site) start(parts ...string) {
	file := peertest.WriteFile(s.t, s.dir, "site.yaml", strings.Join(parts, ""))
	s.daemon = peertest.Start(s.t, s.t.binary, "run", "--config", file)
	if s.http != "" {
		s.daemon.Await("the daemon to listen", func() bool { return peertest.Listening(s.http) })
	}
}

// metric adds up the daemon's series that start with prefix.
func (s *site) metric(prefix string) (sum float64) {
	resp, err := (&http.Client{Timeout: peertest.Patience}).Get("http://" + s.http + "/metrics")
	s.t.must(err)
	defer resp.Body.Close()
	found := false
	for lines := bufio.NewScanner(resp.Body); lines.Scan(); {
		if line := lines.Text(); strings.HasPrefix(line, "rigfloor_"+prefix) {
			value, err := strconv.ParseFloat(line[strings.LastIndexByte(line, ' ')+1:], 64)
			s.t.must(err)
			sum, found = sum+value, true
		}
	}
	if !found {
		s.t.Fatalf("the daemon has no metric rigfloor_%s", prefix)
	}
	return sum
}

// stored counts the values of a field that InfluxDB has for a period.
func (s *site) stored(measurement, field string, p period) int {
	rows := s.db.Query(s.t, fmt.Sprintf("SELECT count(%q) FROM %q WHERE time >= %d AND time < %d",
		field, measurement, p.from.UnixNano(), p.to.UnixNano()))
	if len(rows) == 0 {
		return 0
	}
	return int(rows[0].Number("count"))
}

// expect waits until count gives what the slaves served. A poll at either end of
// the period may be stamped outside it, so each device may be two short.
func (t *trial) expect(what string, served, devices int, count func() int) {
	if served == 0 {
		t.Fatalf("%s: nothing was polled", what)
	}
	deadline := time.Now().Add(peertest.Patience)
	for got := count(); got < max(1, served-2*devices); got = count() {
		if time.Now().After(deadline) {
			t.Fatalf("%s: %d of %d arrived", what, got, served)
		}
		t.sleep(250 * time.Millisecond)
	}
}
