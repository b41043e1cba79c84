package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"rigfloor/internal/test/peertest"
)

// startSim runs the simulator, and returns its Modbus TCP address.
func startSim(tb testing.TB) string {
	addr := peertest.FreeAddr(tb)
	sim := peertest.Start(tb, binary, "sim", "--rtu-listen", "", "--tcp-listen", addr)
	sim.Await("the simulator", func() bool { return peertest.Listening(addr) })
	return addr
}

// withConfigs puts the folder of the examples in place of CONFIGS.
func withConfigs(tb testing.TB, site string) string {
	return strings.ReplaceAll(site, "CONFIGS", filepath.Join(peertest.ModuleRoot(tb), "configs"))
}
