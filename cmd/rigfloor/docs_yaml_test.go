package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/crypto/bcrypt"

	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/test/peertest"
)

// The parts of a site that an example may take for granted.
const (
	exampleBus = `buses:
  - name: floor
    port: /dev/ttyUSB0
    baud: 115200
`
	exampleDevices = exampleBus + `    devices:
      - {name: cell, slave: 1, channels: [{name: pull, address: 0, type: float32, unit: lbf}, {name: load, address: 2, type: float32, unit: lbf}]}
      - {name: beam, slave: 2, channels: [{name: position, address: 0, type: int16, unit: in}, {name: angle, address: 1, type: int16, unit: deg}]}
      - {name: pack, slave: 3, channels: [{name: pressure, address: 0, type: int16, unit: psi}, {name: flow, address: 1, type: int16, unit: gpm}]}
      - {name: crank, slave: 4, channels: [{name: closed, table: discrete, address: 0}]}
      - {name: cabin, slave: 5, channels: [{name: trip, table: discrete, address: 0}]}
`
	exampleTong = `tongs:
  - name: makeup
    load: cell.pull
    arm: 4 ft
`
	exampleWell = `wells:
  - name: w5910
    load: cell.load
    position: beam.position
    design: well-5910.yaml
`
	exampleRods = `speed: 12 spm
pump: {depth: 7500 ft, plunger: 1-1/4 in}
rods: [{diameter: 7/8 in, length: 7500 ft}]
fluid: {specific_gravity: 1.0}
`
)

// exampleHome is the file that an example belongs at the end of.
type exampleHome struct {
	before string
	indent int
	load   func(path string) error
}

func asSite(path string) error {
	_, err := daemon.Load(path)
	return err
}

func asWell(path string) error {
	_, _, err := wellfile.LoadOrWish(path)
	return err
}

var (
	topKey    = regexp.MustCompile(`(?m)^(\w+):`)
	namedFile = regexp.MustCompile(`(\w+)_(file|env): ([\w./$-]+)`)
)

// homeOf goes by the example's first key. Any other is taken for a section of a site file.
func homeOf(example string) exampleHome {
	const site = "site: laguna\n"
	var first string
	if key := topKey.FindStringSubmatch(example); key != nil {
		first = key[1]
	}
	switch first {
	case "site":
		return exampleHome{"", 0, asSite}
	case "profiles", "buses":
		return exampleHome{site, 0, asSite}
	case "devices":
		return exampleHome{site + exampleBus, 4, asSite}
	case "channels":
		return exampleHome{site + exampleDevices + "      - name: sensor\n        slave: 9\n", 8, asSite}
	case "connection":
		return exampleHome{site + exampleDevices + exampleTong, 4, asSite}
	case "alarms":
		return exampleHome{site + exampleDevices + exampleWell, 4, asSite}
	case "password_file":
		return exampleHome{site + exampleDevices + "mqtt:\n  url: ssl://broker.example.com\n  username: laguna\n", 2, asSite}
	case "wits":
		return exampleHome{site + exampleDevices + exampleTong + "    connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}\n", 0, asSite}
	case "notify":
		return exampleHome{site + exampleDevices + exampleWell, 0, asSite}
	case "speed", "production":
		return exampleHome{"", 0, asWell}
	case "unit":
		return exampleHome{exampleRods, 0, asWell}
	}
	return exampleHome{site + exampleDevices, 0, asSite}
}

// Loading opens no port, so the addresses in the examples stay as they are.
func TestManualConfigExamplesLoad(t *testing.T) {
	pages := readManual(t)
	enterScratchCheckout(t)
	t.Chdir("configs")
	t.Setenv("CREDENTIALS_DIRECTORY", t.TempDir())
	loaded := 0
	for _, p := range pages {
		for _, example := range p.blocksOf("yaml") {
			loaded++
			t.Run(p.name(), func(t *testing.T) {
				supplySecrets(t, example)
				home := homeOf(example)
				file := home.before
				for line := range strings.Lines(example) {
					file += strings.Repeat(" ", home.indent) + line
				}
				if err := home.load(peertest.WriteFile(t, ".", "example.yaml", file)); err != nil {
					t.Errorf("%v\n%s", err, file)
				}
			})
		}
	}
	if t.Logf("%d examples", loaded); loaded < 20 {
		t.Errorf("found only %d examples", loaded)
	}
}

// supplySecrets makes the files and variables that an example names.
func supplySecrets(t *testing.T, example string) {
	t.Helper()
	certs := peertest.NewCerts(t)
	pems := map[string]string{"ca": certs.CAFile, "cert": certs.ServerCertFile, "key": certs.ServerKeyFile}
	for _, m := range namedFile.FindAllStringSubmatch(example, -1) {
		kind, form, name := m[1], m[2], m[3]
		secret := examplePassword
		switch kind {
		case "webhook":
			secret = "https://example.com/hook"
		case "password_hash":
			secret = exampleHash(t)
		}
		switch {
		case form == "env":
			t.Setenv(name, secret)
		case pems[kind] != "":
			copyFile(t, pems[kind], name)
		default:
			peertest.WriteFile(t, "", os.ExpandEnv(name), secret)
		}
	}
}

const examplePassword = "a password for the manual"

func exampleHash(t *testing.T) string {
	t.Helper()
	hash, err := bcrypt.GenerateFromPassword([]byte(examplePassword), bcrypt.DefaultCost)
	if err != nil {
		t.Fatal(err)
	}
	return string(hash)
}
