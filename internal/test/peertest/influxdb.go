package peertest

import (
	"debug/buildinfo"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// InfluxDBOptions configure a server.
type InfluxDBOptions struct {
	Database           string // created at the start; "rig" if empty
	Username, Password string // required of clients, if set
	TLS                bool
}

// InfluxDB is a running InfluxDB 1.8.
type InfluxDB struct {
	*Process
	Addr     string // HOST:PORT
	URL      string
	Database string // the bucket, to a v2 client
	Token    string // "user:password", or empty without authentication
	Certs    *Certs // nil without TLS

	client *http.Client
}

const influxConfig = `reporting-disabled = true
bind-address = %[1]q
[meta]
dir = "%[2]s/meta"
[data]
dir = "%[2]s/data"
wal-dir = "%[2]s/wal"
query-log-enabled = false
[monitor]
store-enabled = false
[logging]
level = "warn"
suppress-logo = true
[http]
bind-address = %[3]q
log-enabled = false
auth-enabled = %[4]t
`

// StartInfluxDB starts a server and creates its database.
func StartInfluxDB(t testing.TB, o InfluxDBOptions) *InfluxDB {
	t.Helper()
	path := Require(t, "influxd")
	if version := influxVersion(path); !takesV2Writes(version) {
		Missing(t, fmt.Sprintf("%s has version %q; InfluxDB 1.8 or a later 1.x is needed", path, version))
	}
	dir := t.TempDir()
	transport := &http.Transport{DisableKeepAlives: true}
	db := &InfluxDB{Addr: FreeAddr(t), Database: o.Database, client: &http.Client{Transport: transport, Timeout: Patience}}
	db.URL = "http://" + db.Addr
	if db.Database == "" {
		db.Database = "rig"
	}
	config := fmt.Sprintf(influxConfig, FreeAddr(t), dir, db.Addr, o.Username != "")
	if o.TLS {
		db.URL, db.Certs = "https://"+db.Addr, NewCerts(t)
		transport.TLSClientConfig = db.Certs.ClientConfig()
		config += fmt.Sprintf("https-enabled = true\nhttps-certificate = %q\nhttps-private-key = %q\n",
			db.Certs.ServerCertFile, db.Certs.ServerKeyFile)
	}
	db.Process = startReady(t, db.ping, path, "run", "-config", WriteFile(t, dir, "influxdb.conf", config))
	if o.Username != "" {
		password := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(o.Password)
		db.Query(t, fmt.Sprintf("CREATE USER %q WITH PASSWORD '%s' WITH ALL PRIVILEGES", o.Username, password))
		db.Token = o.Username + ":" + o.Password
	}
	db.Query(t, fmt.Sprintf("CREATE DATABASE %q", db.Database))
	return db
}

var versionPattern = regexp.MustCompile(`v(\d+)\.(\d+)\.\d+`)

func influxVersion(path string) string {
	// Built by go install, influxd calls its own version "unknown".
	if info, err := buildinfo.ReadFile(path); err == nil && versionPattern.MatchString(info.Main.Version) {
		return info.Main.Version
	}
	out, _ := exec.Command(path, "version").Output()
	return versionPattern.FindString(string(out))
}

// takesV2Writes reports whether a version has both the 1.x configuration and the 2.x write API.
func takesV2Writes(version string) bool {
	m := versionPattern.FindStringSubmatch(version)
	if m == nil || m[1] != "1" {
		return false
	}
	minor, err := strconv.Atoi(m[2])
	return err == nil && minor >= 8
}

func (db *InfluxDB) ping() bool {
	resp, err := db.client.Get(db.URL + "/ping")
	if err != nil {
		return false
	}
	defer resp.Body.Close()
	return resp.StatusCode == http.StatusNoContent
}

// Query runs InfluxQL and returns the rows of every series, each with its GROUP BY tags.
func (db *InfluxDB) Query(t testing.TB, query string) []Row {
	t.Helper()
	form := url.Values{"db": {db.Database}, "q": {query}}
	if user, password, ok := strings.Cut(db.Token, ":"); ok {
		form.Set("u", user)
		form.Set("p", password)
	}
	resp, err := db.client.Post(db.URL+"/query?"+form.Encode(), "", nil)
	must(t, err)
	defer resp.Body.Close()
	var answer influxAnswer
	must(t, json.NewDecoder(resp.Body).Decode(&answer))
	rows, err := answer.rows(t)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return rows
}

// WaitRows repeats a query until it gives at least n rows, and returns them.
func (db *InfluxDB) WaitRows(t testing.TB, query string, n int) []Row {
	t.Helper()
	var rows []Row
	if !poll(func() bool { rows = db.Query(t, query); return len(rows) >= n }) {
		t.Fatalf("waited %v for %d rows of %s; got %d", Patience, n, query, len(rows))
	}
	return rows
}
