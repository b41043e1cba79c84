package peertest

import (
	"net"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestMosquittoChecksCredentialsAndKeepsRetainedMessages(t *testing.T) {
	t.Parallel()
	pub := Require(t, "mosquitto_pub")
	m := StartMosquitto(t, MosquittoOptions{Username: "rig", Password: "secret", ClientCerts: true, Persistence: true})
	host, port, err := net.SplitHostPort(m.Addr)
	must(t, err)
	publish := func(credentials ...string) error {
		return run(pub, append(credentials,
			"-h", host, "-p", port, "--cafile", m.Certs.CAFile, "-q", "1", "-r", "-t", "a/b", "-m", "7")...)
	}
	if publish("-u", "rig", "-P", "secret") == nil {
		t.Error("published without a certificate")
	}
	if publish("--cert", m.Certs.ClientCertFile, "--key", m.Certs.ClientKeyFile) == nil {
		t.Error("published without a password")
	}
	must(t, publish("-u", "rig", "-P", "secret", "--cert", m.Certs.ClientCertFile, "--key", m.Certs.ClientKeyFile))

	m.Stop()
	m.Restart()
	got := m.Subscribe(t, "a/#").Wait("a/b", 1)[0]
	if !got.Retained || Decode[int](t, got) != 7 {
		t.Errorf("after a restart got %+v, want a retained 7", got)
	}
}

func TestInfluxDBTakesV2WritesAndSurvivesAKill(t *testing.T) {
	t.Parallel()
	db := StartInfluxDB(t, InfluxDBOptions{Username: "rig", Password: "it's", TLS: true})
	write := func(token string) int {
		req, err := http.NewRequest(http.MethodPost, db.URL+"/api/v2/write?bucket="+db.Database,
			strings.NewReader(`m,name=a x=1.5,ok=true 1000000001`))
		must(t, err)
		req.Header.Set("Authorization", "Token "+token)
		resp, err := db.client.Do(req)
		must(t, err)
		defer resp.Body.Close()
		return resp.StatusCode
	}
	if status := write("rig:wrong"); status != http.StatusUnauthorized {
		t.Errorf("a wrong token got status %d", status)
	}
	if status := write(db.Token); status != http.StatusNoContent {
		t.Fatalf("the right token got status %d", status)
	}
	db.Pause()
	db.Resume()
	db.Restart()
	row := db.WaitRows(t, "SELECT x, ok, absent FROM m GROUP BY *", 1)[0]
	if row.Number("x") != 1.5 || !row.Flag("ok") || row.Text("name") != "a" || row.Has("absent") ||
		!row.Time().Equal(time.Unix(1, 1)) {
		t.Errorf("got %v", row)
	}
}

func TestInfluxDBVersions(t *testing.T) {
	for version, want := range map[string]bool{"v1.6.7": false, "v1.8.10": true, "v1.11.8": true, "v2.7.1": false, "": false} {
		if got := takesV2Writes(version); got != want {
			t.Errorf("takesV2Writes(%q) = %t", version, got)
		}
	}
}

var mbpollValue = regexp.MustCompile(`(?m)^\[\d+\]:\s+(\S+)`)

// mbpoll reads once and returns the values, joined by spaces.
func mbpoll(t *testing.T, args string, target ...string) string {
	t.Helper()
	out, err := exec.Command(Require(t, "mbpoll"), append(strings.Fields("-1 -0 -o 10 "+args), target...)...).CombinedOutput()
	if err != nil {
		t.Fatalf("mbpoll %s: %v: %s", args, err, out)
	}
	var values []string
	for _, m := range mbpollValue.FindAllSubmatch(out, -1) {
		values = append(values, string(m[1]))
	}
	return strings.Join(values, " ")
}

func TestPymodbusEncodesOverSerial(t *testing.T) {
	t.Parallel()
	line := StartSerialPair(t)
	line.Restart()
	StartPymodbusRTU(t, line.Slave,
		Register{Address: 0, Type: "uint32", Value: 0x0A0B0C0D},
		Register{Address: 2, Type: "uint32", Order: "CDAB", Value: 0x0A0B0C0D},
		Register{Address: 4, Type: "uint32", Order: "BADC", Value: 0x0A0B0C0D},
		Register{Address: 6, Type: "uint32", Order: "DCBA", Value: 0x0A0B0C0D},
		Register{Slave: 2, Table: "input", Address: 9, Type: "int64", Literal: "-9223372036854775807"},
		Register{Slave: 2, Table: "input", Address: 13, Type: "float32", Literal: "inf"},
		Register{Table: "coil", Address: 3, Value: 1},
		Register{Table: "discrete", Address: 3},
	)
	for args, want := range map[string]string{
		"-t 4:hex -r 0 -c 8":      "0x0A0B 0x0C0D 0x0C0D 0x0A0B 0x0B0A 0x0D0C 0x0D0C 0x0B0A",
		"-t 3:hex -r 9 -c 6 -a 2": "0x8000 0x0000 0x0000 0x0001 0x7F80 0x0000",
		"-t 0 -r 3":               "1",
		"-t 1 -r 3":               "0",
	} {
		if got := mbpoll(t, "-m rtu -b 115200 -P none "+args, line.Master); got != want {
			t.Errorf("mbpoll %s read %s, want %s", args, got, want)
		}
	}
}

func TestPymodbusPlaysOnlyWhenTold(t *testing.T) {
	t.Parallel()
	slave := StartPymodbusTCP(t, Register{Points: []Point{{0, 5}, {time.Millisecond, 9}}})
	host, port, err := net.SplitHostPort(slave.Addr)
	must(t, err)
	read := func() string { return mbpoll(t, "-r 0 -p "+port, host) }
	if got := read(); got != "5" {
		t.Errorf("before Play read %s, want 5", got)
	}
	slave.Play()
	Eventually(t, "the last point", func() bool { return read() == "9" })
	slave.Restart()
	if got := read(); got != "5" {
		t.Errorf("after Restart read %s, want 5", got)
	}
}
