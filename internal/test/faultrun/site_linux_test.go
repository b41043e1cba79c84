package faultrun

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rigfloor/configs"
	"rigfloor/internal/test/peertest"
)

const siteHead = `
site: trial
data_dir: %q
http: {listen: %q}
mqtt: {url: %q, live_interval: 50ms}
influxdb: {url: %q, bucket: rig}
`

// floorSection ends in the list of buses.
const floorSection = `
tongs:
  - name: tong
    load: cell.pull
    arm: 1 ft
    min_pull: 100ms
    settle: 300ms
    max_gap: 1s
    connection: {type: trial, low: 20000 ft*lbf, high: 30000 ft*lbf}
buses:
  - name: floor
    port: %q
    baud: 115200
    timeout: 100ms
    devices:
      - {name: cell, slave: 1, interval: 20ms, channels: [{name: pull, address: 0, type: uint32, unit: lbf}]}
`

// noisyBus makes two requests whose replies look alike, so that a late one fits the other.
const noisyBus = `
  - name: %[1]s
    port: %[2]q
    baud: 115200
    timeout: 20ms
    devices:
      - name: %[1]s
        slave: 1
        interval: 0s
        channels: [{name: a, address: 10, type: uint32}, {name: b, address: 20, type: uint32}]
`

var channels = map[string]uint16{"a": 10, "b": 20}

const (
	noisyLines   = 3
	sequenceBits = 24
)

// labelled makes a value that names its register and its place in the line's log.
func labelled(r request, sequence int, _ time.Time) uint32 {
	return uint32(r.address)<<sequenceBits | uint32(sequence)
}

const (
	jointEvery = 1100 * time.Millisecond
	pullFor    = 400 * time.Millisecond
	settle     = 300 * time.Millisecond
)

// jointTorques repeat. The rests leave series to the group commit alone.
var jointTorques = []uint32{22000, 10000, 32000, 22000, 10000, 0, 0, 0}

// joints gives each pull a torque of its own, so that a peak names its joint.
func joints(start time.Time) func(request, int, time.Time) uint32 {
	return func(_ request, _ int, now time.Time) uint32 {
		n := int(now.Sub(start) / jointEvery)
		torque := jointTorques[n%len(jointTorques)]
		if torque == 0 || now.Sub(start)%jointEvery >= pullFor {
			return 0
		}
		return torque + uint32(n)
	}
}

// life is one process of the daemon.
type life struct{ from, to time.Time }

func (l life) holds(t time.Time) bool { return !t.Before(l.from) && !t.After(l.to) }

// rig is the daemon and all that surrounds it.
type rig struct {
	*testing.T
	random  *rand.Rand
	disk    string // holds the data folders
	http    string
	floor   *line
	noisy   []*line
	pad     *line
	wells   []well
	hook    *webhook
	annex   *annex
	broker  *peertest.Mosquitto
	sub     *peertest.Subscriber
	db      *peertest.InfluxDB
	daemon  *peertest.Process
	stalls  *stalls
	born    time.Time
	lives   []life // those that have ended
	outages map[string]int
}

func newRig(t *testing.T, binary, disk string) *rig {
	dir := t.TempDir()
	r := &rig{T: t, random: rand.New(rand.NewPCG(*seed, 0)), disk: disk, outages: map[string]int{}}
	r.db = peertest.StartInfluxDB(t, peertest.InfluxDBOptions{})
	r.broker = peertest.StartMosquitto(t, peertest.MosquittoOptions{
		Persistence: true, Config: []string{"autosave_on_changes false", "autosave_interval 0"},
	})
	r.sub = r.broker.Subscribe(t, "rigfloor/#")
	r.stalls = watchStalls(t, disk)
	r.http = peertest.FreeAddr(t)

	newLine := func(name string, faultShare float64, value func(request, int, time.Time) uint32) *line {
		l := &line{name: name, path: filepath.Join(dir, name), faultShare: faultShare, value: value}
		l.random = rand.New(rand.NewPCG(*seed, r.random.Uint64()))
		l.plug(t)
		return l
	}
	r.floor = newLine("cell", 0.01, joints(time.Now()))
	r.wells, r.hook = newWells(t), newWebhook(t)
	r.pad = newLine("pad", 0.002, dynamometers(r.wells))
	design, err := configs.Files.ReadFile(wellFile)
	must(t, err)
	peertest.WriteFile(t, dir, wellFile, string(design))
	r.startAnnex(binary, dir, newLine("annex", 0.01, joints(time.Now())))
	var site strings.Builder
	fmt.Fprintf(&site, siteHead, r.dataDir(), r.http, r.broker.URL, r.db.URL)
	fmt.Fprintf(&site, notifySection, r.hook.addr)
	site.WriteString(padWells)
	fmt.Fprintf(&site, floorSection, r.floor.path)
	fmt.Fprintf(&site, padBus, r.pad.path)
	for i := range noisyLines {
		l := newLine(fmt.Sprint("noisy", i), 0.04, labelled)
		r.noisy = append(r.noisy, l)
		fmt.Fprintf(&site, noisyBus, l.name, l.path)
	}
	r.born = time.Now()
	r.daemon = peertest.Start(t, binary, "run", "--config", peertest.WriteFile(t, dir, "site.yaml", site.String()))
	return r
}

func (r *rig) dataDir() string { return filepath.Join(r.disk, "box", "data") }

func (r *rig) transactions() (n int) {
	for _, l := range r.noisy {
		n += len(l.replies())
	}
	return n
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
