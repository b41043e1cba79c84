package peertest

import (
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// natsNode is the least that a node needs, as docs/reference/fleets.md gives it.
const natsNode = `
server_name: node%d
listen: %s
http: %s
jetstream: {store_dir: %q}
cluster: {name: fleet, listen: %s, routes: [nats://%s]}
mqtt: {listen: %s, stream_replicas: 3}
`

// NATSNode is one process of a NATS cluster.
type NATSNode struct {
	*Process
	URL string // of its MQTT listener
}

// StartNATSCluster builds nats-server at the version in go.mod, starts three
// nodes, and waits until each has joined the others.
func StartNATSCluster(t testing.TB) []*NATSNode {
	t.Helper()
	path, err := goBuild(filepath.Join(t.TempDir(), "nats-server"), "github.com/nats-io/nats-server/v2")
	must(t, err)
	routes := []string{FreeAddr(t), FreeAddr(t), FreeAddr(t)}
	var nodes []*NATSNode
	var monitors []string
	for i, route := range routes {
		dir, listen, monitor := t.TempDir(), FreeAddr(t), FreeAddr(t)
		conf := fmt.Sprintf(natsNode, i, FreeAddr(t), monitor, dir, route, strings.Join(routes, ", nats://"), listen)
		p := Start(t, path, "-c", WriteFile(t, dir, "nats.conf", conf)).readyWhen(func() bool { return Listening(listen) })
		nodes, monitors = append(nodes, &NATSNode{p, "tcp://" + listen}), append(monitors, monitor)
	}
	client := &http.Client{Timeout: 5 * time.Second}
	for i, node := range nodes {
		node.Await("the cluster to form", func() bool { return answers(client, "http://"+monitors[i]+"/healthz", http.StatusOK) })
	}
	return nodes
}
