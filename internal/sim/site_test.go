package sim

import (
	"cmp"
	"testing"

	"rigfloor/acquisition"
	"rigfloor/configs"
	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/tong"
)

func TestDemoSiteMatchesTheSlaves(t *testing.T) {
	site, err := daemon.LoadFS(configs.Files, "demo.yaml")
	if err != nil {
		t.Fatal(err)
	}
	if len(site.Warnings) > 0 {
		t.Errorf("warnings: %v", site.Warnings)
	}
	types := map[string]acquisition.Type{"float32": acquisition.Float32, "int32": acquisition.Int32, "int16": acquisition.Int16}
	orders := map[string]acquisition.Order{"ABCD": acquisition.ABCD, "CDAB": acquisition.CDAB}
	for i, r := range Map()[:len(instruments)] {
		device := site.Buses[0].Devices[i]
		c := device.Channels[0]
		if device.Slave != r.Slave || c.Address != r.Address || c.Type != types[r.Type] || c.Order != orders[r.Order] ||
			cmp.Or(c.Scale, 1) != r.Scale || site.Devices[i].Channels[0].Unit.String() != r.Unit {
			t.Errorf("the site reads %+v, but the slave serves %+v", device, r)
		}
	}
	near(t, "target torque", float64(monitor.SettingsOf[tong.Settings](site.Assets)[0].Connection.Window.Target)/12, targetTorque, 30)
	near(t, "arm", float64(monitor.SettingsOf[tong.Settings](site.Assets)[0].Arm)/12, armFeet, 0)
}
