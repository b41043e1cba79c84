package influx

import (
	"crypto/tls"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

func wantCount(t *testing.T, db *peertest.InfluxDB, name string, want float64) {
	t.Helper()
	rows := db.Query(t, fmt.Sprintf(`SELECT count(n) FROM device WHERE "name" = '%s'`, name))
	if len(rows) != 1 || rows[0].Number("count") != want {
		t.Errorf("%s: %v, want %v points", name, rows, want)
	}
}

func TestRecordsReadBackAsWritten(t *testing.T) {
	t.Parallel()
	db := peertest.StartInfluxDB(t, peertest.InfluxDBOptions{})
	const name, text = `pozo ñ,a="1"`, "6\" pipe,\tC:\\tmp\\"
	poll := &record.Record{Kind: record.Device, Name: name, Time: epoch,
		Fields: []record.Field{{Key: "count", Number: 65535}, {Key: "big", Number: 1e21}, {Key: "nan", Number: math.NaN()}},
		Bad:    []record.Gap{{Key: "a", Reason: "timeout"}, {Key: "b", Reason: "no data"}}}
	makeup, points := card(5), card(4)
	makeup.Kind = record.Makeup
	points.Curve.Offsets[2] = points.Curve.Offsets[1]
	points.Curve.Columns[0].Values[3] = math.Inf(1)
	records := []*record.Record{poll, makeup, points, {Kind: record.Tong, Name: "empty", Time: epoch}}
	for _, alarm := range []string{"no_data", "over_torque"} {
		r := &record.Record{Kind: record.Alarm, Name: "tong", Alarm: alarm, ID: alarm, Time: epoch}
		r.AddFlag("active", true)
		r.AddText("message", "x\n"+text)
		records = append(records, r)
	}
	s := newSite(t, at(db), append(records, records...)...) // a resend changes nothing
	if s.drain(t); len(s.queue.Aside()) > 0 {
		t.Fatalf("refused: %v", s.logs.All())
	}

	if r := db.Query(t, "SELECT * FROM device"); len(r) != 1 || r[0].Text("name") != name || r[0].Text("site") != "laguna" ||
		r[0].Number("count") != 65535 || r[0].Number("big") != 1e21 || r[0].Has("nan") ||
		r[0].Text("bad") != "a: timeout; b: no data" || !r[0].Time().Equal(epoch) {
		t.Errorf("device: %v", r)
	}
	for _, r := range db.Query(t, "SHOW FIELD KEYS FROM device") {
		if r.Text("fieldKey") != "bad" && r.Text("fieldType") != "float" {
			t.Errorf("not a float: %v", r)
		}
	}
	if r := db.Query(t, "SELECT * FROM makeup"); len(r) != 1 || r[0].Text("id") != "c1" {
		t.Errorf("makeup: %v", r)
	}
	if r := db.Query(t, "SELECT * FROM card WHERE id = 'c1'"); len(r) != 4 || r[0].Number("point_count") != 4 || r[2].Number("load_lbf") != 2 ||
		r[3].Has("load_lbf") || !r[3].Time().Equal(epoch.Add(3*time.Millisecond)) {
		t.Errorf("card: %v", r)
	}
	if r := db.Query(t, "SELECT * FROM alarm GROUP BY alarm"); len(r) != 2 || r[1].Text("alarm") != "over_torque" ||
		!r[1].Flag("active") || r[1].Text("message") != "x "+text {
		t.Errorf("alarm: %v", r)
	}
}

func TestOutageAndHangLoseNothing(t *testing.T) {
	t.Parallel()
	db := peertest.StartInfluxDB(t, peertest.InfluxDBOptions{})
	s := newSite(t, at(db), samples("cell", 0, 10)...)
	s.client.timeout = 2 * time.Second
	s.start(t)
	for i, fault := range []struct{ begin, end func() }{{db.Kill, db.Restart}, {db.Pause, db.Resume}} {
		peertest.Eventually(t, "delivery", s.queue.Empty)
		fault.begin()
		s.queue.Add(samples("cell", 10+15*i, 15)...)
		peertest.Eventually(t, "the fault to show", s.failed)
		fault.end()
	}
	peertest.Eventually(t, "delivery", s.queue.Empty)
	wantCount(t, db, "cell", 40)
}

func TestPointsThatInfluxDBCannotTakeAreSetAside(t *testing.T) {
	t.Parallel()
	db := peertest.StartInfluxDB(t, peertest.InfluxDBOptions{})
	db.Query(t, "ALTER RETENTION POLICY autogen ON rig DURATION 1d SHARD DURATION 1h")
	newSite(t, at(db), samples("cell", 0, 1)...).drain(t)

	s := newSite(t, at(db))
	for i := range 100 {
		conflict, old := samples("conflict", i, 1)[0], samples("cell", i, 1)[0]
		conflict.Fields[0].Type = record.Text
		old.Time = old.Time.Add(-72 * time.Hour)
		if s.queue.Add(samples("cell", i, 1)[0], conflict); i%50 == 0 {
			s.queue.Add(old)
		}
	}
	reserved := samples("cell", 100, 1)[0]
	reserved.AddNumber("time", 1)
	s.queue.Add(reserved, samples(`cell\`, 0, 1)[0])
	s.drain(t)
	wantCount(t, db, "cell", 100)
	if status := s.Status(); status.Sent != 100 || status.Rejected != 104 || len(s.queue.Aside()) != 104 || s.logs.Len() > 6 {
		t.Errorf("status %+v, log %v", status, s.logs.All())
	}
}

// certificateGate asks for a client certificate, which InfluxDB 1.8 cannot.
func certificateGate(t *testing.T, db *peertest.InfluxDB) string {
	target, _ := url.Parse(db.URL)
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.Transport = &http.Transport{TLSClientConfig: db.Certs.ClientConfig(), DisableKeepAlives: true}
	gate := httptest.NewUnstartedServer(http.StripPrefix("/influx", proxy))
	cert, err := tls.LoadX509KeyPair(db.Certs.ServerCertFile, db.Certs.ServerKeyFile)
	if err != nil {
		t.Fatal(err)
	}
	gate.TLS = &tls.Config{Certificates: []tls.Certificate{cert}, MinVersion: tls.VersionTLS12,
		ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: db.Certs.ClientConfig().RootCAs}
	gate.StartTLS()
	t.Cleanup(gate.Close)
	return gate.URL + "/influx"
}

func TestTokensAndCertificates(t *testing.T) {
	t.Parallel()
	db := peertest.StartInfluxDB(t, peertest.InfluxDBOptions{Username: "rig", Password: "s3cret", TLS: true})
	good, gate := db.Certs.ClientConfig(), certificateGate(t, db)
	anonymous := &tls.Config{RootCAs: good.RootCAs, MinVersion: tls.VersionTLS12}
	const token = "rig:s3cret"
	for name, c := range map[string]struct {
		cfg  Settings
		want string // in the error; empty for success
	}{
		"token":                 {Settings{URL: db.URL, Bucket: "rig", Token: token, TLS: anonymous}, ""},
		"password in the URL":   {Settings{URL: "https://rig:s3cret@" + db.Addr, Bucket: "rig", TLS: good}, ""},
		"client certificate":    {Settings{URL: gate, Bucket: "rig", Token: token, TLS: good}, ""},
		"no client certificate": {Settings{URL: gate, Bucket: "rig", Token: token, TLS: anonymous}, "https://"},
		"wrong password":        {Settings{URL: "https://rig:s3cret2@" + db.Addr, Bucket: "rig", TLS: good}, "401"},
		"no such database":      {Settings{URL: db.URL, Bucket: "typo", Token: token, TLS: good}, "404"},
		"unknown authority":     {Settings{URL: db.URL, Bucket: "rig", Token: token}, "unknown authority"},
		"HTTP on the TLS port":  {Settings{URL: "http://" + db.Addr, Bucket: "rig", Token: token}, "http://"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t, c.cfg, samples(name, 0, 3)...)
			s.start(t)
			peertest.Eventually(t, "an outcome", func() bool { return s.failed() || s.queue.Empty() })
			if err := s.Status().Err(); s.queue.Empty() != (c.want == "") || !strings.Contains(err, c.want) {
				t.Errorf("error %q, want %q", err, c.want)
			}
			if said := fmt.Sprint(s.logs.All(), s.Status()); strings.Contains(said, "s3cret") {
				t.Errorf("the password shows in %s", said)
			}
			if c.want == "" {
				wantCount(t, db, name, 3)
			}
		})
	}
}

// BenchmarkDrain writes a backlog of two-field samples to a real server.
func BenchmarkDrain(b *testing.B) {
	db := peertest.StartInfluxDB(b, peertest.InfluxDBOptions{})
	const points = 100_000
	done := 0
	for b.Loop() {
		records := samples("cell", done, points)
		for i, r := range records {
			r.AddNumber("load_lbf", 15000*math.Sin(float64(i)))
		}
		newSite(b, at(db), records...).drain(b)
		done += points
	}
	b.ReportMetric(float64(done)/b.Elapsed().Seconds(), "points/s")
}
