package config_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"golang.org/x/text/encoding/unicode"

	"rigfloor/acquisition"
	"rigfloor/alarms"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/monitor/well"
	"rigfloor/internal/output/influx"
	"rigfloor/internal/output/mqttconn"
)

const exampleWell = "../../configs/well-5910.yaml"

// edited returns a file with each old text replaced by the new one after it.
func edited(t testing.TB, path string, edits ...string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	s := string(data)
	for pair := range slices.Chunk(edits, 2) {
		if !strings.Contains(s, pair[0]) {
			t.Fatalf("%s has no %q", path, pair[0])
		}
		s = strings.Replace(s, pair[0], pair[1], 1)
	}
	return s
}

func siteFiles(t testing.TB, edits ...string) fstest.MapFS {
	return fstest.MapFS{
		"etc/site.yaml":      {Data: []byte(edited(t, "testdata/site.yaml", edits...))},
		"etc/well-5910.yaml": {Data: []byte(edited(t, exampleWell))},
		"etc/influx.token":   {Data: []byte("\uFEFFhunter2\r\n")},
	}
}

func mustLoad(t *testing.T, edits ...string) *daemon.Site {
	t.Helper()
	site, err := daemon.LoadFS(siteFiles(t, edits...), "etc/site.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return site
}

func tongs(s *daemon.Site) []tong.Settings { return monitor.SettingsOf[tong.Settings](s.Assets) }
func wells(s *daemon.Site) []well.Settings { return monitor.SettingsOf[well.Settings](s.Assets) }

func problemsOf(t testing.TB, err error) config.Problems {
	t.Helper()
	problems, ok := errors.AsType[config.Problems](err)
	if !ok {
		t.Fatalf("got %v, want Problems", err)
	}
	return problems
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func near[T ~float64](t *testing.T, got, want T) {
	t.Helper()
	if !(math.Abs(float64(got-want)) <= 1e-3*math.Abs(float64(want))) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSite(t *testing.T) {
	s := mustLoad(t)
	equal(t, s.DataDir, "etc/data")
	equal(t, s.Store, config.Store{MaxSize: 2 << 30, Keep: 720 * time.Hour})
	equal(t, s.MQTT, &mqttconn.Settings{URLs: []string{"tcp://127.0.0.1:1883"}, LiveInterval: 200 * time.Millisecond})
	equal(t, only[influx.Settings](t, s), influx.Settings{URL: "http://127.0.0.1:8086", Org: "ops", Bucket: "rig", Token: "hunter2"})
	equal(t, s.Buses[0], acquisition.Bus{
		Name: "floor", Port: "/dev/serial/by-id/usb-example", Baud: 115200, Timeout: 100 * time.Millisecond,
		Devices: []acquisition.Device{{Name: "cell", Slave: 1, Interval: 20 * time.Millisecond, Channels: []acquisition.Channel{
			{Name: "pull", Type: acquisition.Float32},
			{Name: "count", Table: acquisition.Input, Address: 9, Type: acquisition.Int16, Scale: 0.1, NoData: []acquisition.Sentinel{0x7FFF}},
		}}},
	})
	tong := tongs(s)[0]
	equal(t, tong.Load, config.Channel{Device: "cell", Name: "pull", Unit: units.Lbf, Period: 20 * time.Millisecond})
	equal(t, []time.Duration{tong.Settle, tong.MinPull, tong.MaxGap}, []time.Duration{10 * time.Second, 300 * time.Millisecond, 250 * time.Millisecond})
	near(t, tong.Arm, 48)
	near(t, tong.LineAngle, math.Pi/2)
	near(t, tong.Connection.Window.Low, 25608*units.FootPound)
	near(t, tong.Connection.Window.High, 30730*units.FootPound)
	equal(t, wells(s)[0].Position, config.Channel{Device: "dyno", Name: "position", Index: 1, Unit: units.In, Period: 50 * time.Millisecond})
	near(t, wells(s)[0].Design.Pump.Depth, 7500*units.Foot)
	equal(t, len(s.Warnings), 0)
}

func TestExampleSite(t *testing.T) {
	s, err := daemon.Load("../../configs/site.yaml")
	if err != nil {
		t.Fatal(err)
	}
	equal(t, len(s.Warnings), 0)
	equal(t, s.DataDir, "../../configs/data")
}

func TestChannelSettings(t *testing.T) {
	s := mustLoad(t, "unit: bar}", `unit: bar, calibration: [[4000, 0], {raw: 20000, value: 10 MPa}], min: -1, max: 9 MPa,
             high: {limit: 50 bar, deadband: 10 psi, priority: High, on_delay: 2 s}, low: 15 psi}
          - {name: run, table: coil, address: 010}
          - {name: trip, address: 0x10, bit: 3}
          - {name: f, address: 20, type: float32, no_data: [0xFFFFFFFF, -9999]}
          - {name: i, address: 30, type: int64, no_data: [-1, 9007199254740993]}`)
	wire, oil := s.Buses[1].Devices[0].Channels, s.Devices[1].Channels[3]
	near(t, wire[3].Calibration[1].Value, 100)
	near(t, *wire[3].Min, -1)
	near(t, *wire[3].Max, 90)
	near(t, *oil.High.Limit, 725.19)
	near(t, *oil.High.Deadband, 10)
	near(t, *oil.Low.Limit, 15)
	equal(t, oil.High.Priority, alarms.High)
	equal(t, *oil.High.OnDelay, 2*time.Second)
	equal(t, wire[4], acquisition.Channel{Name: "run", Table: acquisition.Coil, Address: 10, Type: acquisition.Bool})
	equal(t, wire[5], acquisition.Channel{Name: "trip", Address: 16, Type: acquisition.Bool, Bit: 3})
	equal(t, wire[6].NoData, []acquisition.Sentinel{0xFFFFFFFF, 0xC61C3C00})
	equal(t, wire[7].NoData, []acquisition.Sentinel{math.MaxUint64, 1<<53 + 1})
}

func TestTongSettings(t *testing.T) {
	tong := tongs(mustLoad(t, "load: cell.pull", "load: dyno.oil\n    piston_area: 4 in2\n    line_angle: dyno.crank\n    alarms: {over_torque: 41 kN·m, no_data: {disabled: yes}}",
		"interval: 50ms", "interval: 100ms", "type: NC50, od: 6-5/8 in, id: 3-1/4 in", "type: XT39, low: 18,000 lb-ft, high: 22,000 lb-ft"))[0]
	equal(t, tong.Angle.Name, "crank")
	equal(t, tong.MaxGap, 300*time.Millisecond)
	equal(t, tong.Alarms["no_data"], config.Alarm{Disabled: true})
	near(t, tong.PistonArea, 4)
	near(t, tong.Connection.Window.Target, 20000*units.FootPound)
	near(t, *tong.Alarms["over_torque"].Limit, 362880)

	tong = tongs(mustLoad(t, "connection: {", "role: breakout\n    line_angle: 60°\n    pull_threshold: 5000 ft*lbf\n    # {"))[0]
	equal(t, tong.Breakout && tong.Connection == nil, true)
	near(t, tong.LineAngle, math.Pi/3)
}

func TestWellAlarms(t *testing.T) {
	a := mustLoad(t, "design:", "alarms: {unbalanced: 15%, off_speed: {limit: 5}, high_load: 24 klbf}, design:").Assets[1].Alarms
	near(t, *a["unbalanced"].Limit, 15)
	near(t, *a["off_speed"].Limit, 5)
	near(t, *a["high_load"].Limit, 24000)
}

func TestSpellingsGiveTheSameSite(t *testing.T) {
	want := mustLoad(t)
	for _, edit := range [][]string{
		{"6-5/8 in", `6 5/8"`},
		{"3-1/4 in", "3,25 in"},
		{"arm: 4 ft", "Arm: 4,0 ft"},
		{"type: NC50", "type: nc-50"},
		{"cell.pull", "Cell.Pull"},
		{"115200", "115,200"},
		{"settle: 10s", "settle: 10 seconds"},
		{"data_dir", "Data-Dir"},
		{"arm: 4 ft", "arm:\u00a04\u00a0ft"},
		{"address: 9", "address:9"},
		{"url: tcp://127.0.0.1:1883", "url: [tcp://127.0.0.1]"},
		{"site:", "---\nx-float: &f {type: float32, unit: in}\nsite:", "type: float32, unit: in}\n          -", "<<: *f}\n          -"},
	} {
		t.Run(edit[1], func(t *testing.T) { equal(t, mustLoad(t, edit...), want) })
	}
	files := siteFiles(t)
	for _, f := range files {
		windows := strings.ReplaceAll(string(f.Data), "\n", "\r\n")
		f.Data, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes([]byte(windows))
	}
	got, err := daemon.LoadFS(files, "etc/site.yaml")
	equal(t, err, nil)
	equal(t, got, want)
}

func TestDurationsAndSizes(t *testing.T) {
	for s, want := range map[string]time.Duration{
		"0": 0, "0s": 0, "20 ms": 20 * time.Millisecond, "1,5 s": 1500 * time.Millisecond, "1h30m": 90 * time.Minute, "7d": 168 * time.Hour,
	} {
		got, err := config.Duration.Parse(s)
		equal(t, err, nil)
		equal(t, got, want)
	}
	for _, s := range []string{"20", "-1s", "1,500 s", "1e30 days", "s", "2 ft"} {
		if got, err := config.Duration.Parse(s); err == nil {
			t.Errorf("%q gave %v", s, got)
		}
	}
	equal(t, mustLoad(t, "units:", "store: {max_size: 1.5 GB, keep: 2 weeks}\nunits:").Store, config.Store{1.5e9, 336 * time.Hour})
}

func FuzzLoad(f *testing.F) {
	f.Add(edited(f, "testdata/site.yaml"), edited(f, exampleWell))
	f.Add(edited(f, "../../configs/site.yaml"), "a: &a [*a]")
	f.Fuzz(func(t *testing.T, siteText, wellText string) {
		site, err := daemon.LoadFS(fstest.MapFS{
			"site.yaml": {Data: []byte(siteText)}, "well-5910.yaml": {Data: []byte(wellText)}, "influx.token": {Data: []byte("x")},
		}, "site.yaml")
		if err != nil {
			if len(problemsOf(t, err)) == 0 {
				t.Fatal("refused without a reason")
			}
			return
		}
		for _, b := range site.Buses {
			if _, err := b.Plan(); err != nil {
				t.Error(err)
			}
		}
		for _, tong := range tongs(site) {
			if tong.Load.Name == "" || tong.Connection == nil && !tong.Breakout {
				t.Errorf("incomplete tong %+v", tong)
			}
		}
		for _, w := range wells(site) {
			if w.Load.Name == "" || w.Position.Name == "" || w.Design != nil && w.Design.Validate() != nil {
				t.Errorf("incomplete well %+v", w)
			}
		}
	})
}

func TestLargeSite(t *testing.T) {
	var devices strings.Builder
	for i := range 1500 {
		fmt.Fprintf(&devices, "      - name: d%d\n        slave: 3\n        channels:\n        - {name: c, address: 0, type: int16, no_data: [1, 2]}\n", i)
	}
	equal(t, len(mustLoad(t, "tongs:", devices.String()+"tongs:").Devices), 1502)
}

// readText reads one file's text.
func readText[T any](text string, read func(*config.Value) T) (T, error) {
	return config.Load(fstest.MapFS{"f.yaml": {Data: []byte(text)}}, "f.yaml", read)
}

// keysBelow lists every key that a map or list holds, at any depth.
func keysBelow(k config.Key) (all []config.Key) {
	if k.Item != nil {
		return keysBelow(*k.Item)
	}
	for _, child := range k.Keys {
		all = append(append(all, child), keysBelow(child)...)
	}
	return all
}

func TestAFileThatManyKeysNameIsReadOnce(t *testing.T) {
	for text, good := range map[string]bool{"n: 1": true, "n: many": false} {
		reads, results := 0, 0
		files := fstest.MapFS{"all.yaml": {Data: []byte("[one.yaml, one.yaml, ./one.yaml]")}, "one.yaml": {Data: []byte(text)}}
		_, err := config.Load(files, "all.yaml", func(root *config.Value) bool {
			for _, v := range root.List() {
				n, ok := config.Include(v, v.Node.Text, func(file *config.Value) (n int) {
					reads++
					config.Need(file.Object(), "n", config.Integer(0, 9), &n)
					return n
				})
				if ok {
					results += n
				}
			}
			return true
		})
		if good && (err != nil || results != 3) || !good && (len(problemsOf(t, err)) != 1 || results != 0) || reads != 1 {
			t.Errorf("%q: read %d times for %d results: %v", text, reads, results, err)
		}
	}
}
