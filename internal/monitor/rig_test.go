package monitor_test

import (
	"testing"

	"rigfloor/internal/monitor/monitortest"
	"rigfloor/internal/monitor/tong"
)

type rig = monitortest.Rig

var near = monitortest.Near

func newRig(t testing.TB, site string) *rig {
	t.Helper()
	return monitortest.New(t, tong.Kind, site, "")
}
