package e2e

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/protowire"

	"rigfloor/internal/test/peertest"
)

// The demo's well and tong, each as a site of its own.
var meteredAssets = map[string]string{
	"well": `
      - {name: dyno, slave: 2, interval: 50ms, channels: [{name: load, address: 0, type: int32, order: CDAB, scale: 0.1, unit: lbf}]}
      - {name: beam, slave: 3, interval: 50ms, channels: [{name: position, address: 0, type: int16, scale: 0.01, unit: in}]}
wells: [{name: w5910, load: dyno.load, position: beam.position, design: CONFIGS/well-5910.yaml}]`,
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

// BenchmarkBandwidth gives the figures of docs/reference/fleets.md. One turn is a second.
func BenchmarkBandwidth(b *testing.B) {
	broker, db := peertest.StartMosquitto(b, peertest.MosquittoOptions{}), peertest.StartInfluxDB(b, peertest.InfluxDBOptions{})
	sub, slaves := broker.Subscribe(b, "#"), startSim(b)
	meters := map[string]func() uint64{}
	var sites []string
	for asset, devices := range meteredAssets {
		for _, interval := range []string{"200ms", "10s"} {
			site, toBroker := asset+"-"+interval, startWire(b, broker.Addr)
			meters[site+"-json"] = func() uint64 { return toBroker.carried(b, false) }
			meters[site+"-sparkplug"] = func() uint64 { return toBroker.carried(b, true) }
			// InfluxDB gets every sample whatever the interval, so one run has gzip and the other none.
			toDB, gzip := startWire(b, db.Addr), interval == "200ms"
			influx := fmt.Sprintf("influxdb: {url: \"http://%s\", bucket: %s, gzip: %t}", toDB.addr, db.Database, gzip)
			meters[fmt.Sprintf("%s-influxdb-gzip-%t", asset, gzip)] = func() uint64 { return toDB.carried(b, false) }
			startDaemon(b, b.TempDir(), withConfigs(b, fmt.Sprintf(meteredSite, site, toBroker.addr, interval, influx, slaves, devices)))
			sites = append(sites, site)
		}
	}
	sub.Wait("rigfloor/well-10s/w5910/card", 1)

	before, seen := map[string]uint64{}, len(sub.All())
	for name, read := range meters {
		before[name] = read()
	}
	for b.Loop() {
		time.Sleep(time.Second)
	}
	for name, read := range meters {
		b.ReportMetric(float64(read()-before[name])/b.Elapsed().Seconds(), name+"-B/s")
	}
	all := sub.All()
	for _, site := range sites {
		series := db.Query(b, fmt.Sprintf("SHOW SERIES WHERE site = '%s'", site))
		b.Logf("%s: %d series; %d metrics; %s; %s",
			site, len(series), countMetrics(b, all, site), countTopics(all, site), countMessages(all[seen:], site, b.Elapsed()))
	}
}

func countTopics(all []peertest.Message, site string) string {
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
	return fmt.Sprintf("%d JSON topics, %d retained with %d B", len(topics), len(retained), size)
}

// countMetrics adds up the last birth of a Sparkplug node and of each of its devices.
func countMetrics(b *testing.B, all []peertest.Message, node string) (total int) {
	const metricsField = 2
	births := map[string][]byte{}
	for _, m := range all {
		if strings.Contains(m.Topic, "BIRTH/"+node) {
			births[m.Topic] = m.Payload
		}
	}
	for topic, rest := range births {
		for len(rest) > 0 {
			field, _, size := protowire.ConsumeField(rest)
			if size < 0 {
				b.Fatalf("%s: %v", topic, protowire.ParseError(size))
			}
			if rest = rest[size:]; field == metricsField {
				total++
			}
		}
	}
	return total
}

// countMessages gives the rate and the mean payload of each kind of message.
func countMessages(window []peertest.Message, site string, length time.Duration) string {
	count, size := map[string]int{}, map[string]int{}
	for _, m := range window {
		var kind string
		switch levels := strings.Split(m.Topic, "/"); {
		case len(levels) < 4:
			continue
		case levels[0] == "rigfloor" && levels[1] == site:
			kind = levels[3]
		case levels[0] == "spBv1.0" && levels[3] == site:
			kind = levels[2]
		default:
			continue
		}
		count[kind]++
		size[kind] += len(m.Payload)
	}
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(count)) {
		parts = append(parts, fmt.Sprintf("%s %.2f/s of %d B", kind, float64(count[kind])/length.Seconds(), size[kind]/count[kind]))
	}
	return strings.Join(parts, ", ")
}
