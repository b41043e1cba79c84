//go:build linux

package main

import (
	"fmt"

	"rigfloor/internal/test/peertest"
)

// measureDisk keeps the demo's embedded broker, since that writes to the disk too.
func measureDisk(t *trial) {
	d := startDemo(newSite(t), fmt.Sprintf("mqtt: {listen: %q}\n", peertest.FreeAddr(t)))
	t.sleep(t.long / 10) // past making the store
	before := t.procNumber(d.daemon, "io", "write_bytes")
	p := t.hold(t.long * 9 / 10)
	written := t.procNumber(d.daemon, "io", "write_bytes") - before
	d.check(p)
	if written == 0 {
		t.Fatal("the kernel counted no writes; give -dir a folder on a local disk")
	}
	t.report(atMost("Written to disk a day by the demo site", "%.2f GB", written/1e9*day.Seconds()/p.seconds(), 1,
		fmt.Sprintf("Scaled from %.2f MB in %.0f s", written/1e6, p.seconds())))
}
