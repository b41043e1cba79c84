package config_test

import (
	"fmt"
	"strings"
	"testing"

	"rigfloor/engine/units"
	"rigfloor/internal/daemon"
	"rigfloor/internal/output/wits"
)

func TestWITSDefaults(t *testing.T) {
	w := only[wits.Settings](t, mustLoad(t, "units: oilfield", "units: metric\nwits: {}"))
	equal(t, w.Listen, "127.0.0.1:5000")
	equal(t, w.Units, units.Metric)
	equal(t, []wits.Codes{w.Codes, w.TripCodes}, []wits.Codes{{Makeup: "0320", Breakout: "0321"}, {Makeup: "0624", Breakout: "0625"}})
	w = only[wits.Settings](t, mustLoad(t, "units:", "wits: {port: /dev/ttyS1, tripping: CELL.Count, tongs: [MakeUp], codes: {breakout: 0141}}\nunits:"))
	equal(t, []string{w.Listen, w.Serial.Port, w.Tongs[0], w.Codes.Breakout}, []string{"", "/dev/ttyS1", "makeup", "0141"})
	equal(t, w.Serial.Baud, 9600)
	equal(t, *w.TripSwitch, wits.Switch{Device: "cell", Channel: "count"})
}

func TestWITSSlips(t *testing.T) {
	for settings, want := range map[string]string{
		"listen: 5000":                        "HOST:PORT",
		"connect: ':5000'":                    "the recorder's host",
		"listen: 127.0.0.1:1, connect: edr:1": "cannot be used with wits.listen",
		"port: 'tcp://edr:5000'":              "give connect or listen",
		"port: /dev/serial/by-id/usb-example": "needs one of its own",
		"connect: edr:5000, baud: 9600":       "only a serial port",
		"baud: 9600":                          "wits.port: missing",
		"codes: {makeup: 320}":                "four digits",
		"codes: {makeup: 0625}":               "both make-up and breakout",
		"tongs: [makup]":                      `did you mean "makeup"`,
		"tripping: maybe":                     "false, true",
		"tripping: cell.pull":                 "a unit of force",
		"no_value: none":                      "a plain number",
		"heartbeat: {every: 5s}":              "line: missing",
		"heartbeat: {line: 03200}":            "carries a torque",
	} {
		_, err := daemon.LoadFS(siteFiles(t, "units:", "wits: {"+settings+"}\nunits:"), "etc/site.yaml")
		if got := fmt.Sprint(err); !strings.Contains(got, want) || strings.Contains(got, "\n") {
			t.Errorf("%s: want only %q, got %s", settings, want, got)
		}
	}
}
