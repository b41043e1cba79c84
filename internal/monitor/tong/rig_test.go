package tong

import (
	"testing"

	"rigfloor/internal/monitor/monitortest"
)

type rig = monitortest.Rig

var text, number, near = monitortest.Text, monitortest.Number, monitortest.Near

func newRig(t testing.TB, site string) *rig {
	t.Helper()
	return monitortest.New(t, Kind, site, "")
}
