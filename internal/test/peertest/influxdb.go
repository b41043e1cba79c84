package peertest

import (
	"debug/buildinfo"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// InfluxDBOptions configure a server.
type InfluxDBOptions struct {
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
	db := &InfluxDB{Addr: FreeAddr(t), Database: "rig", client: &http.Client{Transport: transport, Timeout: Patience}}
	db.URL = "http://" + db.Addr
	config := fmt.Sprintf(influxConfig, FreeAddr(t), dir, db.Addr, o.Username != "")
	if o.TLS {
		db.URL, db.Certs = "https://"+db.Addr, NewCerts(t)
		transport.TLSClientConfig = db.Certs.ClientConfig()
		config += fmt.Sprintf("https-enabled = true\nhttps-certificate = %q\nhttps-private-key = %q\n",
			db.Certs.ServerCertFile, db.Certs.ServerKeyFile)
	}
	ping := func() bool { return answers(db.client, db.URL+"/ping", http.StatusNoContent) }
	db.Process = Start(t, path, "run", "-config", WriteFile(t, dir, "influxdb.conf", config)).readyWhen(ping)
	if o.Username != "" {
		password := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(o.Password)
		db.Query(t, fmt.Sprintf("CREATE USER %q WITH PASSWORD '%s' WITH ALL PRIVILEGES", o.Username, password))
		db.Token = o.Username + ":" + o.Password
	}
	db.Query(t, fmt.Sprintf("CREATE DATABASE %q", db.Database))
	return db
}

var versionPattern = regexp.MustCompile(`v\d+\.\d+\.\d+`)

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
	var minor int
	_, err := fmt.Sscanf(version, "v1.%d", &minor)
	return err == nil && minor >= 8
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

// Row is one row of a query. Reading a column that is absent or of another type fails the test.
type Row struct {
	t       testing.TB
	columns map[string]json.RawMessage
}

// Has reports whether the column has a value.
func (r Row) Has(name string) bool { return r.columns[name] != nil }

// Columns lists the columns that have a value.
func (r Row) Columns() []string { return slices.Sorted(maps.Keys(r.columns)) }

// Number returns a numeric column.
func (r Row) Number(name string) float64 { r.t.Helper(); return column[float64](r, name) }

// Text returns a tag or a string field.
func (r Row) Text(name string) string { r.t.Helper(); return column[string](r, name) }

// Flag returns a boolean column.
func (r Row) Flag(name string) bool { r.t.Helper(); return column[bool](r, name) }

// Time returns the row's time.
func (r Row) Time() time.Time { r.t.Helper(); return column[time.Time](r, "time") }

// String lists the columns.
func (r Row) String() string { return fmt.Sprintf("%s", r.columns) }

func column[T any](r Row, name string) T {
	r.t.Helper()
	var v T
	if err := json.Unmarshal(r.columns[name], &v); err != nil {
		r.t.Fatalf("no %T named %s in %v", v, name, r)
	}
	return v
}

type influxAnswer struct {
	Error   string
	Results []struct {
		Error  string
		Series []struct {
			Tags    map[string]json.RawMessage
			Columns []string
			Values  [][]json.RawMessage
		}
	}
}

func (a influxAnswer) rows(t testing.TB) ([]Row, error) {
	if a.Error != "" {
		return nil, errors.New(a.Error)
	}
	var rows []Row
	for _, result := range a.Results {
		if result.Error != "" {
			return nil, errors.New(result.Error)
		}
		for _, series := range result.Series {
			for _, values := range series.Values {
				row := Row{t, map[string]json.RawMessage{}}
				maps.Copy(row.columns, series.Tags)
				for i, value := range values {
					if string(value) != "null" {
						row.columns[series.Columns[i]] = value
					}
				}
				rows = append(rows, row)
			}
		}
	}
	return rows, nil
}
