//go:build linux

package main

import (
	"fmt"

	"rigfloor/internal/test/peertest"
)

// measureDisk runs the demo site three ways at once. It keeps the demo's
// embedded broker, since that writes to the disk too.
// With InfluxDB, the targets are the first release's figures and a quarter.
// Without it, the 0.5 GB of series comes off.
func measureDisk(t *trial) {
	up, down, without := newSite(t), newSite(t), newBareSite(t)
	down.db.Kill()
	cases := []struct {
		*site
		name            string
		target, written float64
	}{{up, "", 1.17, 0}, {down, " while InfluxDB is down", 1.12, 0}, {without, " without InfluxDB", 0.67, 0}}
	for _, c := range cases {
		c.startDemo(fmt.Sprintf("mqtt: {listen: %q}\n", peertest.FreeAddr(t)))
	}

	t.sleep(t.long / 10) // past making the store
	for i, c := range cases {
		cases[i].written = -t.procNumber(c.daemon, "io", "write_bytes")
	}
	size := down.metric("store_size_bytes")
	p := t.hold(t.long * 9 / 10)
	grown, perDay := down.metric("store_size_bytes")-size, day.Seconds()/p.seconds()
	for i, c := range cases {
		cases[i].written += t.procNumber(c.daemon, "io", "write_bytes")
	}
	t.expect("polls in InfluxDB", len(up.line.during(p)), len(demoFields), func() int { return up.storedDemoPolls(p) })
	t.expect("polls in the store", len(down.line.during(p)), len(demoFields), func() int { return int(down.waiting(toInfluxDB)) })
	t.expect("records over MQTT", 1, 0, func() int { return int(without.metric("records_sent_total")) })
	if cases[0].written == 0 {
		t.Fatal("the kernel counted no writes; give -dir a folder on a local disk")
	}
	for _, c := range cases {
		t.report(atMost("Written to disk a day by the demo site"+c.name, "%.2f GB", c.written/1e9*perDay, c.target,
			fmt.Sprintf("Scaled from %.2f MB and %d polls in %.0f s", c.written/1e6, len(c.line.during(p)), p.seconds())))
	}
	t.report(atMost("Room that a week of InfluxDB's outage takes in the store", "%.2f GiB", grown*perDay*7/(1<<30), 1.95, "The default cap is 2 GiB"))
}
