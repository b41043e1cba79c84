package broker

import (
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

// startCluster starts three NATS nodes and returns their MQTT listeners.
func startCluster(t *testing.T) (nodes []*server.Server, urls []string) {
	port := func(addr string) int {
		_, p, _ := net.SplitHostPort(addr)
		n, _ := strconv.Atoi(p)
		return n
	}
	routes := []string{peertest.FreeAddr(t), peertest.FreeAddr(t), peertest.FreeAddr(t)}
	for i, route := range routes {
		listen := peertest.FreeAddr(t)
		node, err := server.NewServer(&server.Options{
			ServerName: fmt.Sprint("node", i), Host: "127.0.0.1", Port: -1, NoSigs: true, NoLog: true,
			JetStream: true, StoreDir: t.TempDir(),
			Cluster: server.ClusterOpts{Name: "fleet", Host: "127.0.0.1", Port: port(route)},
			Routes:  server.RoutesFromStr("nats://" + strings.Join(routes, ",nats://")),
			MQTT:    server.MQTTOpts{Host: "127.0.0.1", Port: port(listen), StreamReplicas: 3},
		})
		if err != nil {
			t.Fatal(err)
		}
		node.Start()
		t.Cleanup((&keeper{server: node}).shutDown)
		nodes, urls = append(nodes, node), append(urls, "tcp://"+listen)
	}
	peertest.Eventually(t, "a cluster", func() bool {
		return slices.ContainsFunc(nodes, func(n *server.Server) bool { return len(n.JetStreamClusterPeers()) == 3 })
	})
	return nodes, urls
}

func TestFleetOutlivesANodeOfACluster(t *testing.T) {
	nodes, urls := startCluster(t)
	sites := map[string]*outputtest.Queue{"north": outputtest.NewQueue(), "south": outputtest.NewQueue()}
	for site, q := range sites {
		p := publisher(t, site, q, urls...)
		outputtest.Run(t, p.Run)
		peertest.Eventually(t, "a connection", func() bool { return p.Status().Connected })
	}
	sub := peertest.Subscribe(t, urls[2], "rigfloor/+/tong/makeup", peertest.SubscriberOptions{})
	const total = 200
	for id := range total {
		for _, q := range sites {
			q.Add(&record.Record{Kind: record.Makeup, Name: "tong", ID: strconv.Itoa(id)})
		}
		if id == total/2 {
			sub.Wait("rigfloor/north/tong/makeup", 1)
			nodes[0].Shutdown()
		}
	}
	for site := range sites {
		peertest.Eventually(t, "every make-up of "+site, func() bool {
			ids := map[string]bool{}
			for _, m := range sub.Messages("rigfloor/" + site + "/tong/makeup") {
				ids[peertest.Decode[struct{ ID string }](t, m).ID] = true
			}
			return len(ids) == total
		})
	}
}
