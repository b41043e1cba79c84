package e2e

import (
	"fmt"
	"slices"
	"testing"

	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

func TestFleetLosesNoRecordWhenANodeIsKilled(t *testing.T) {
	t.Parallel()
	nodes, cells := peertest.StartNATSCluster(t), startYard(t)
	sub := peertest.Subscribe(t, nodes[2].URL, "rigfloor/#", peertest.SubscriberOptions{})
	dirs := map[string]string{}
	// Two daemons lose their node. The third loses only a member of its cluster.
	for site, order := range map[string][3]int{"north": {0, 1, 2}, "south": {0, 2, 1}, "east": {1, 0, 2}} {
		urls := fmt.Sprintf("mqtt: {url: [%q, %q, %q]}", nodes[order[0]].URL, nodes[order[1]].URL, nodes[order[2]].URL)
		dirs[site] = t.TempDir()
		startDaemon(t, dirs[site], yardSite(site, urls, "tcp://"+cells.Addr, "busy"))
	}
	cells.Play()
	for site := range dirs {
		sub.Wait("rigfloor/"+site+"/busy/makeup", 1)
	}

	nodes[0].Pause() // so that it dies with records in flight
	awaitMoreMakeups(t, dirs["north"], 2)
	nodes[0].Kill()
	awaitMoreMakeups(t, dirs["north"], 4)
	for site, dir := range dirs {
		for leaf, kind := range map[string]record.Kind{"makeup": record.Makeup, "alarm-event": record.Alarm} {
			topic, stored := "rigfloor/"+site+"/busy/"+leaf, storedIDs(t, dir, kind, "busy")
			awaitIDs(t, sub, topic, stored)
			if got := firstArrivals(t, sub, topic); len(stored) == 0 || !slices.Equal(got[:len(stored)], stored) {
				t.Errorf("%s carried\n%v, but the store has\n%v", topic, got, stored)
			}
		}
		peertest.Eventually(t, site+" to be shown online", func() bool {
			said := sub.Messages("rigfloor/" + site + "/status")
			return len(said) > 0 && peertest.Decode[status](t, said[len(said)-1]).Online
		})
	}
}
