//go:build linux

package main

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"rigfloor/internal/output/sparkplug/pb"
	"rigfloor/internal/test/peertest"
)

// The demo's well and tong, each as a site of its own.
var meteredAssets = map[string]string{
	"well": `
      - {name: dyno, slave: 2, interval: 50ms, channels: [{name: load, address: 0, type: int32, order: CDAB, scale: 0.1, unit: lbf}]}
      - {name: beam, slave: 3, interval: 50ms, channels: [{name: position, address: 0, type: int16, scale: 0.01, unit: in}]}
wells: [{name: w5910, load: dyno.load, position: beam.position, design: well-5910.yaml}]`,
	"tong": `
      - {name: cell, slave: 1, interval: 20ms, channels: [{name: pull, address: 0, type: float32, unit: lbf}]}
tongs: [{name: makeup, load: cell.pull, arm: 4 ft, settle: 2s, max_gap: 1s, connection: {type: NC50, od: 6-5/8 in, id: 3-1/4 in}}]`,
}

const meteredSite = `site: %[1]s
mqtt: {url: "tcp://%[2]s", live_interval: %[3]s, sparkplug: {group: north, node: %[1]s}}
%[4]s
buses:
  - name: pad
    port: tcp://%[5]s
    timeout: 2s
    devices:%[6]s
`

// meteredSites have targets in bytes a second: the first release's figures and a quarter.
// InfluxDB gets every sample whatever the interval, so one run has gzip and the other none.
var meteredSites = []struct {
	asset, interval         string
	gzip                    bool
	json, sparkplug, influx float64
}{
	{"well", "200ms", true, 9000, 4100, 5100}, {"well", "10s", false, 5400, 530, 21600},
	{"tong", "200ms", true, 3100, 2250, 3000}, {"tong", "10s", false, 750, 140, 11500},
}

// measureBandwidth gives the figures of docs/reference/fleets.md.
func measureBandwidth(t *trial) {
	peers, slaves := newSite(t), peertest.FreeAddr(t)
	sub := peers.broker.Subscribe(t, "#")
	sim := peertest.Start(t, t.binary, "sim", "--rtu-listen", "", "--tcp-listen", slaves)
	sim.Await("the simulator", func() bool { return peertest.Listening(slaves) })
	var toBroker, toDB []*meter
	for i, c := range meteredSites {
		toBroker, toDB = append(toBroker, startMeter(t, peers.broker.Addr)), append(toDB, startMeter(t, peers.db.Addr))
		influx := fmt.Sprintf("influxdb: {url: \"http://%s\", bucket: %s, gzip: %t}", toDB[i].addr, peers.db.Database, c.gzip)
		newBareSite(t).start(fmt.Sprintf(meteredSite, c.asset+"-"+c.interval, toBroker[i].addr, c.interval, influx, slaves, meteredAssets[c.asset]))
	}
	sub.Wait("rigfloor/well-10s/w5910/card", 1)
	carried := func() (all [][3]uint64) {
		for i := range meteredSites {
			all = append(all, [3]uint64{toBroker[i].carried(t, false), toBroker[i].carried(t, true), toDB[i].carried(t, false)})
		}
		return all
	}
	before, seen := carried(), len(sub.All())
	p := t.hold(t.long)
	after, all := carried(), sub.All()

	for i, c := range meteredSites {
		site := c.asset + "-" + c.interval
		report := func(link int, name string, target float64, beside string) {
			t.report(atMost(fmt.Sprintf("Traffic of a %s site: %s", c.asset, name), "%.0f B/s", float64(after[i][link]-before[i][link])/p.seconds(), target, beside))
		}
		series := peers.db.WaitRows(t, fmt.Sprintf("SHOW SERIES WHERE site = '%s'", site), 1)
		report(0, "JSON topics every "+c.interval, c.json, describeTopics(all, site)+"; "+describeMessages(all[seen:], "rigfloor/"+site+"/*/*", 3, p))
		report(1, "Sparkplug every "+c.interval, c.sparkplug,
			fmt.Sprintf("%d metrics; %s", countMetrics(t, all, site), describeMessages(all[seen:], "spBv1.0/north/*/"+site, 2, p)))
		report(2, fmt.Sprint("InfluxDB, gzip ", c.gzip), c.influx, fmt.Sprintf("%d series", len(series)))
	}
}

func describeTopics(all []peertest.Message, site string) string {
	topics, retained := map[string]bool{}, map[string]int{}
	for _, m := range all {
		if strings.HasPrefix(m.Topic, "rigfloor/"+site+"/") {
			topics[m.Topic] = true
			if strings.Contains(m.Topic, "/alarm/") || path.Base(m.Topic) == "status" {
				retained[m.Topic] = len(m.Payload)
			}
		}
	}
	size := 0
	for _, n := range retained {
		size += n
	}
	return fmt.Sprintf("%d topics, %d retained with %d B", len(topics), len(retained), size)
}

// countMetrics adds up the last birth of a Sparkplug node and of each of its devices.
func countMetrics(t *trial, all []peertest.Message, node string) (total int) {
	births := map[string][]byte{}
	for _, m := range all {
		if strings.Contains(m.Topic, "BIRTH/"+node) {
			births[m.Topic] = m.Payload
		}
	}
	for _, payload := range births {
		var birth pb.Payload
		t.must(proto.Unmarshal(payload, &birth))
		total += len(birth.Metrics)
	}
	return total
}

// describeMessages gives the rate and the mean payload of each kind of message whose
// topic's first four levels match pattern. The kind is the level at kindAt.
func describeMessages(window []peertest.Message, pattern string, kindAt int, p period) string {
	count, size := map[string]int{}, map[string]int{}
	for _, m := range window {
		levels := strings.Split(m.Topic, "/")
		if ours, _ := path.Match(pattern, path.Join(levels[:min(4, len(levels))]...)); ours {
			count[levels[kindAt]]++
			size[levels[kindAt]] += len(m.Payload)
		}
	}
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(count)) {
		parts = append(parts, fmt.Sprintf("%s %.2f/s of %d B", kind, float64(count[kind])/p.seconds(), size[kind]/count[kind]))
	}
	return strings.Join(parts, ", ")
}
