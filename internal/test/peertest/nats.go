package peertest

import (
	"fmt"
	"net/http"
	"os/exec"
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
	path := filepath.Join(t.TempDir(), "nats-server")
	build := exec.Command("go", "build", "-ldflags=-s -w", "-o", path, "github.com/nats-io/nats-server/v2")
	// Without cgo it shares the build cache of the released binary.
	build.Env = append(build.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("building nats-server: %v\n%s", err, out)
	}
	routes := []string{FreeAddr(t), FreeAddr(t), FreeAddr(t)}
	var nodes []*NATSNode
	var monitors []string
	for i, route := range routes {
		dir, listen, monitor := t.TempDir(), FreeAddr(t), FreeAddr(t)
		conf := fmt.Sprintf(natsNode, i, FreeAddr(t), monitor, dir, route, strings.Join(routes, ", nats://"), listen)
		p := startReady(t, func() bool { return Listening(listen) }, path, "-c", WriteFile(t, dir, "nats.conf", conf))
		nodes, monitors = append(nodes, &NATSNode{p, "tcp://" + listen}), append(monitors, monitor)
	}
	for i, node := range nodes {
		node.Await("the cluster to form", func() bool { return natsHealthy(monitors[i]) })
	}
	return nodes
}

func natsHealthy(monitor string) bool {
	reply, err := (&http.Client{Timeout: 5 * time.Second}).Get("http://" + monitor + "/healthz")
	return err == nil && reply.Body.Close() == nil && reply.StatusCode == http.StatusOK
}
