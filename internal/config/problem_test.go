package config_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor/well/wellfile"
)

// slip is one edit of a good file, and the one message that it must cause.
type slip struct {
	old, new string
	line     int
	want     string
}

func (s slip) check(t *testing.T, got []config.Problem) {
	t.Helper()
	if len(got) != 1 || got[0].Line != s.line || !strings.Contains(got[0].String(), s.want) {
		t.Errorf("%q: want only %q on line %d, got\n%v", s.new, s.want, s.line, config.Problems(got))
	}
}

func TestOneSlipGivesOneError(t *testing.T) {
	for _, s := range []slip{
		{"arm:", "amr:", 35, `etc/site.yaml:35: tongs[0].amr: unknown key; did you mean "arm"?`},
		{"buses:", "busses:", 8, `did you mean "buses"`},
		{"devices:", "device:", 14, `did you mean "devices"`},
		{"channels:", "chanels:", 18, `did you mean "channels"`},
		{"name: cell", "naem: cell", 15, `did you mean "name"`},
		{"name: pull", "nam: pull", 19, `did you mean "name"`},
		{"unit: lbf", "units: lbf", 19, `did you mean "unit"`},
		{"slave: 1", "unit_id: 1", 16, `did you mean "slave"`},
		{"connection:", "connectiom:", 37, `did you mean "connection"`},
		{"units: oilfield", "colour: red", 3, "the keys here are site,"},
		{"units: oilfield", "site: again", 3, "already set on line 1"},
		{"site: laguna", "site: la/guna", 1, `as in "la_guna"`},
		{"site: laguna", "site:", 1, "has no value"},
		{"name: makeup", "name: a+b", 33, "not safe"},
		{"name: makeup", `name: "a\nb"`, 33, "not safe"},
		{"name: makeup", `name: a\`, 33, "not safe"},
		{"name: makeup", "name: status", 33, "reserved"},
		{"name: makeup", "name: Cell", 33, "already used by buses[0].devices[0] (line 15)"},
		{"name: cell", "name: my cell", 15, "not safe"},
		{"name: pad", "name: floor", 21, "already used"},
		{"name: count", "name: bad", 20, "reserved"},
		{"name: count", "name: time", 20, "reserved"},
		{"name: count", "name: pull", 20, "already used"},
		{"name: count", "name: pull_lbf", 20, "both be published as pull_lbf"},
		{"tcp://127.0.0.1:1883", "127.0.0.1:1883", 5, "no scheme"},
		{"tcp://127.0.0.1:1883", "http://127.0.0.1", 5, "scheme is not one of"},
		{"url: tcp://127.0.0.1:1883", "listen: 0.0.0.0:1883", 5, "loopback"},
		{"url: tcp://127.0.0.1:1883", "client_id: x", 4, "mqtt.url: missing"},
		{"live_interval: 200ms", "listen: 127.0.0.1:1883", 6, "cannot be used with mqtt.url"},
		{"live_interval: 200ms", "tls: {server_name: x}", 5, "not encrypted"},
		{"live_interval: 200ms", "password: x", 4, "needs a username"},
		{"http://127.0.0.1:8086", "localhost:8086", 7, "no scheme"},
		{"influx.token", "absent", 7, "does not exist"},
		{"tcp://127.0.0.1:1502", "127.0.0.1:1502", 22, "no scheme"},
		{"/dev/serial/by-id/usb-example", "rtu+tcp://localhost:1502", 22, "already uses this port"},
		{"baud: 115200", "#", 9, "baud: missing"},
		{"parity: none", "parity: evn", 12, `did you mean "even"`},
		{"slave: 1", "slave: 0", 16, "1 to 247"},
		{"slave: 1", "slave: 248", 16, "1 to 247"},
		{"interval: 20ms", "interval: 20", 17, "with its unit"},
		{"interval: 20ms", "max_registers: 1", 17, "at least 2"},
		{"address: 0", "address: 400001", 19, "table: holding, address: 0"},
		{"address: 0", "address: 65535", 19, "past the last register"},
		{"order: ABCD", "order ABCD", 19, "expected `key: value`"},
		{"type: float32, ", "", 19, "type: missing"},
		{"table: holding", "table: coil", 19, "single bits"},
		{"order: ABCD", "bit: 3", 19, "only type bool"},
		{"unit: lbf", "unit: lbz", 19, "unknown unit"},
		{"order: ABCD", "high: 100", 19, "needs a unit"},
		{"order: ABCD", "high: {priority: low}", 19, "high.limit: missing"},
		{"order: ABCD", "high: 1 lbf, low: 1 kN", 19, "above low"},
		{"order: ABCD", "min: 5, max: 1", 19, "above min"},
		{"scale: 0.1", "scale: 0", 20, "other than zero"},
		{"scale: 0.1", "calibration: [[0, 0]]", 20, "two points"},
		{"scale: 0.1", "calibration: [[0, 0], [2, 1], [1, 2]]", 20, "out of order"},
		{"scale: 0.1", "scale: 2, calibration: [[0, 0], [2, 1]]", 20, "keep one"},
		{"0x7FFF", "70000", 20, "cannot hold"},
		{"0x7FFF", "32,767", 20, "one number or two"},
		{"cell.pull", "cell.pul", 34, `did you mean "cell.pull"`},
		{"cell.pull", "dyno.position", 34, "a unit of length"},
		{"cell.pull", "cell.count", 34, "has no unit"},
		{"cell.pull", "dyno.oil", 33, "piston_area: missing"},
		{"arm: 4 ft", "arm: 4", 35, "needs a unit"},
		{"arm: 4 ft", "arm: 1,500 m", 35, "1,500"},
		{"arm: 4 ft", "arm: -4 ft", 35, "above zero"},
		{"    arm", "\tarm", 35, "tab"},
		{"settle: 10s", "peak_hold: dyno.oil", 36, "name a channel of force"},
		{"settle: 10s", "line_angle: 0 deg", 36, "between 0 and 180"},
		{"settle: 10s", "pull_threshold: 26000 ft*lbf", 36, "low edge"},
		{"settle: 10s", "alarms: {overtorque: 1 kN*m}", 36, `did you mean "over_torque"`},
		{"settle: 10s", "alarms: {no_data: {limit: 3}}", 36, "unknown key"},
		{"settle: 10s", "alarms: {over_torque: 1 kN*m, under_torque: 2 kN*m}", 36, "above that of under_torque"},
		{"connection:", "#", 33, "connection: missing"},
		{"NC50", "NC51", 37, "NC50"},
		{"id: 3-1/4 in", "id: 7 in", 37, "less than the OD"},
		{"service: tool-joint", "low: 1 kN*m", 37, "high: missing"},
		{"position: dyno.position", "position: dyno.load", 39, "name a channel of length"},
		{"well-5910.yaml", "well.yaml", 39, "cannot read etc/well.yaml"},
	} {
		_, err := daemon.LoadFS(siteFiles(t, s.old, s.new), "etc/site.yaml")
		if err == nil {
			t.Errorf("%q was accepted", s.new)
			continue
		}
		s.check(t, problemsOf(t, err))
	}
}

func TestWarnings(t *testing.T) {
	for _, s := range []slip{
		{"baud: 115200", "baud: 19200", 14, "cannot carry its intervals"},
		{"interval: 20ms", "interval: 12ms", 14, "little time to answer"},
		{"interval: 20ms", "interval: 20ms\n        pause: 20ms", 15, "longer than the interval"},
		{"interval: 20ms", "interval: 500ms", 34, "too slow to follow a pull"},
		{"interval: 50ms", "interval: 250ms", 39, "20 points a stroke at 12 spm"},
		{"address: 0", "address: 40001", 19, "table: holding, address: 0"},
		{"order: ABCD", "max: 100, high: 1 kN", 19, "never alarm"},
		{"settle: 10s", "max_gap: 10ms", 36, "verdicts will be unknown"},
		{"service: tool-joint", "low: 20000 ft*lbf, high: 30000 ft*lbf", 37, "below the API RP 7G minimum"},
		{"127.0.0.1:8086", "db.example:8086", 7, "unencrypted"},
	} {
		s.check(t, mustLoad(t, s.old, s.new).Warnings)
	}
}

func TestEveryErrorAtOnce(t *testing.T) {
	files := siteFiles(t, "oilfield", "metrik", "slave: 1", "slave: 300", "cell.pull", "cell.pul", "arm: 4 ft", "arm: 4", "NC50", "NC5")
	files["etc/well-5910.yaml"].Data = []byte(edited(t, exampleWell, "12 spm", "12"))
	_, err := daemon.LoadFS(files, "etc/site.yaml")
	var got []string
	for _, p := range problemsOf(t, err) {
		got = append(got, fmt.Sprint(filepath.Base(p.File), ":", p.Line))
	}
	equal(t, got, []string{"site.yaml:3", "site.yaml:16", "site.yaml:34", "site.yaml:35", "site.yaml:37", "well-5910.yaml:11"})
}

func TestWellFileErrors(t *testing.T) {
	for _, s := range []slip{
		{"R: 41.75 in", "R: 410 in", 6, "unit.dimensions.R: a crank of 410 in cannot turn"},
		{"R: 41.75 in", "R: 41.75", 6, "needs a unit"},
		{"mark2", "mark3", 5, `did you mean "mark2"`},
		{"rotation: counterclockwise", "rotation: CW", 9, "counterclockwise only"},
		{"speed: 12 spm", "sped: 12 spm", 11, `did you mean "speed"`},
		{"pump:", "pumps:", 12, `did you mean "pump"`},
		{"depth: 7500 ft", "depth: 7500", 12, "needs a unit"},
		{"depth: 7500 ft", "depth: 7500 m", 13, "rods add up to"},
		{"length: 1770 ft", "lengh: 1770 ft", 15, `did you mean "length"`},
		{"diameter: 7/8 in", "diameter: 7/8 ft", 15, "rods[1].diameter"},
		{"fluid:", "#", 1, "fluid: missing"},
		{"fluid:", "tubing: {anchored: no}\nfluid:", 17, "tubing.area: missing"},
	} {
		_, err := wellfile.Load(fstest.MapFS{"w.yaml": {Data: []byte(edited(t, exampleWell, s.old, s.new))}}, "w.yaml")
		s.check(t, problemsOf(t, err))
	}
}

func TestTwoNamesOfOnePort(t *testing.T) {
	dir := t.TempDir()
	files := siteFiles(t, "/dev/serial/by-id/usb-example", "tty", "tcp://127.0.0.1:1502", "link\n    baud: 115200")
	files["etc/tty"] = &fstest.MapFile{}
	equal(t, os.CopyFS(dir, files), nil)
	equal(t, os.Symlink("tty", dir+"/etc/link"), nil)
	_, err := daemon.Load(dir + "/etc/site.yaml")
	slip{line: 22, want: "already uses this port"}.check(t, problemsOf(t, err))
}

func TestUnreadableFiles(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 20; i++ {
		bomb += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Join(slices.Repeat([]string{fmt.Sprint("*a", i-1)}, 9), ", "))
	}
	for content, want := range map[string]string{
		"# nothing\n":                      "no settings",
		"just words":                       "expected `key: value`",
		"a: 1\n---\nb: 2":                  "second YAML document",
		"a: [1":                            "not valid YAML",
		strings.Repeat("-\n", 5000):        "empty values",
		strings.Repeat("- a:\n", 5000):     "empty values",
		strings.Repeat("- {a, b}\n", 5000): "empty values",
		"a: *b":                            "no &anchor",
		bomb:                               "aliases expanded",
		strings.Repeat("#\n", 1<<20):       "larger than",
		strings.Repeat("[\n", 5000):        "nested more than",
		strings.Repeat("- ", 5000):         "nested more than",
		strings.Repeat("a: 1\n", 5000):     "more than 1000 keys",
	} {
		files := fstest.MapFS{"f": {Data: []byte(content)}}
		_, siteErr := daemon.LoadFS(files, "f")
		_, wellErr := wellfile.Load(files, "f")
		for _, err := range []error{siteErr, wellErr} {
			if got := problemsOf(t, err); len(got) != 1 || !strings.Contains(got[0].Message, want) {
				t.Errorf("%.20q: got %v, want %q", content, got, want)
			}
		}
	}
}

func TestProblemsAreCapped(t *testing.T) {
	_, err := daemon.LoadFS(siteFiles(t, "tongs:\n", "tongs:\n"+strings.Repeat("  - {name: x}\n", 500)), "etc/site.yaml")
	got := problemsOf(t, err)
	equal(t, got[len(got)-1].Message, "only the first 200 problems are shown")
}
