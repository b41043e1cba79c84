package e2e

import (
	"debug/buildinfo"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/test/peertest"
)

// demoSite is the demo under another name, in one unit system.
type demoSite struct {
	name, units string
	foreign     *regexp.Regexp // fields of the other system
	http        string
	sim, daemon *peertest.Process
}

// startDemoSite runs the demo's two halves apart, since `rigfloor demo` has no InfluxDB.
func startDemoSite(t *testing.T, db *peertest.InfluxDB, name, units, foreign string) demoSite {
	t.Helper()
	s := demoSite{name: name, units: units, foreign: regexp.MustCompile(`_(` + foreign + `)\b`), http: peertest.FreeAddr(t)}
	configs, bus := filepath.Join(peertest.ModuleRoot(t), "configs"), peertest.FreeAddr(t)
	site, err := os.ReadFile(filepath.Join(configs, "demo.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	s.sim = peertest.Start(t, binary, "sim", "--rtu-listen", bus, "--tcp-listen", "")
	s.sim.Await("the simulator", func() bool { return peertest.Listening(bus) })
	s.daemon = startDaemon(t, t.TempDir(), strings.NewReplacer(
		"site: demo", fmt.Sprintf("site: %s\nunits: %s\nhttp: {listen: %s}", name, units, s.http),
		"mqtt: {listen: 127.0.0.1:1883}", fmt.Sprintf("influxdb: {url: %s, bucket: %s}", db.URL, db.Database),
		"127.0.0.1:5020", bus,
		"design: ", "design: "+configs+"/",
	).Replace(string(site)))
	return s
}

// await waits for a record of the site.
func (s demoSite) await(t *testing.T, db *peertest.InfluxDB, measurement, where string) {
	t.Helper()
	db.WaitRows(t, fmt.Sprintf(`SELECT * FROM %q WHERE "site" = '%s' AND %s LIMIT 1`, measurement, s.name, where), 1)
}

// playDemos runs each demo up to its first cut. Then an alarm is shelved and the bus falls silent for a while.
func playDemos(t *testing.T, db *peertest.InfluxDB, sites []demoSite) {
	t.Helper()
	for _, s := range sites {
		s.await(t, db, "cut", `"verdict" != ''`)
		s.await(t, db, "stroke", `"fillage_pct" > 0`)
		s.await(t, db, "makeup", `"pulls" > 0`)
	}
	for _, s := range sites {
		s.sim.Pause()
		shelve := peertest.Start(t, binary, "alarms", "shelve", "w5910", "off_speed", "--for", "1h", "--by", "pumper", "--reason", "new sheave", "--url", "http://"+s.http)
		if shelve.Wait() != 0 {
			t.Fatal(shelve.Stderr())
		}
	}
	for _, s := range sites {
		for _, name := range []string{"makeup", "w5910", "tapper", "bus:floor"} {
			s.await(t, db, "alarm", `"active" = true AND "alarm" = 'no_data' AND "name" = '`+name+`'`)
		}
	}
	for _, s := range sites {
		s.sim.Resume()
	}
	resumed := fmt.Sprintf(`time > %d AND "torque_ftlbf" > -1000000`, time.Now().UnixNano())
	sites[0].await(t, db, "tong", resumed)
	for _, s := range sites {
		s.daemon.Stop()
	}
}

func TestEveryDashboardQueryFindsTheDemosData(t *testing.T) {
	t.Parallel()
	db, start := peertest.StartInfluxDB(t, peertest.InfluxDBOptions{}), time.Now()
	// One name begins the other, so a loose match would show.
	sites := []demoSite{
		startDemoSite(t, db, "cañón", "oilfield", "kn|knm|mm|mpa|m3d"),
		startDemoSite(t, db, "cañón-2", "metric", "lbf|ftlbf|inlbf|in|psi|bpd"),
	}
	playDemos(t, db, sites)
	timeFilter := fmt.Sprintf("time >= %dms and time <= %dms", start.UnixMilli(), time.Now().UnixMilli())
	dashboards := readDashboards(t)

	for _, s := range sites {
		// A bucket with one site lacks the other system's fields altogether.
		alone := *db
		alone.Database = s.units
		db.Query(t, fmt.Sprintf(`CREATE DATABASE %q`, alone.Database))
		db.Query(t, fmt.Sprintf(`SELECT * INTO %q."autogen".:MEASUREMENT FROM /.*/ WHERE "site" = '%s' GROUP BY *`, alone.Database, s.name))
		for name, d := range dashboards {
			t.Run(name+"/"+s.units+"/alone", func(t *testing.T) { checkDashboard(t, &alone, d, s, timeFilter) })
			t.Run(name+"/"+s.units+"/mixed", func(t *testing.T) { checkDashboard(t, db, d, s, timeFilter) })
		}
	}

	t.Run("a name is only a name", func(t *testing.T) {
		for _, d := range dashboards {
			view := choose(t, db, d, sites[0], timeFilter)
			view.points = "" // as for a well without a card
			view.patterns["site"] = grafanaRegex(`.*`, `o'neil "2"/b\`, `cañ`)
			for _, p := range d.Panels {
				for _, target := range p.Targets {
					if rows := db.Query(t, view.fillIn(t, target.Query, p.Interval)); len(rows) > 0 {
						t.Errorf("%s: %s shows another site: %v", d.Title, p.Title, rows[0])
					}
				}
			}
		}
	})

	t.Run("the fleet holds both systems", func(t *testing.T) {
		view := grafanaView{timeFilter: timeFilter, patterns: map[string]string{"site": grafanaRegex(sites[0].name, sites[1].name), "asset": ".*"}}
		wells := panelRows(t, db, dashboards["fleet"], view, "Wells")
		if len(wells) != 2 {
			t.Fatalf("wells: %v", wells)
		}
		slices.SortFunc(wells, func(a, b peertest.Row) int { return strings.Compare(a.Text("site"), b.Text("site")) })
		near(t, "peak load", wells[0].Number("peak_load_lbf"), 22873, 0.1)
		near(t, "metric peak load", wells[1].Number("peak_load_kn"), 101.7, 0.1)
	})

	t.Run("a silent bus is a gap", func(t *testing.T) {
		var trace strings.Builder
		for _, row := range panelRows(t, db, dashboards["tong"], choose(t, db, dashboards["tong"], sites[0], timeFilter), "Torque") {
			trace.WriteString(map[bool]string{true: "x", false: "."}[row.Has("max_torque_ftlbf")])
		}
		if !regexp.MustCompile(`x\.{10,}x`).MatchString(trace.String()) {
			t.Errorf("intervals with a value: %s", &trace)
		}
	})

	t.Run("the card is one whole stroke", func(t *testing.T) {
		points := panelRows(t, db, dashboards["well"], choose(t, db, dashboards["well"], sites[0], timeFilter), "Surface and pump cards")
		stroke := db.Query(t, `SELECT * FROM "stroke" WHERE "site" = '`+sites[0].name+`' ORDER BY time DESC LIMIT 1`)[0]
		if first := points[len(points)-1]; !first.Time().Equal(stroke.Time()) {
			t.Errorf("the card begins at %v, and the stroke at %v", first.Time(), stroke.Time())
		}
	})
}

// panelRows runs a panel's first query, which is that of the oilfield system.
func panelRows(t *testing.T, db *peertest.InfluxDB, d grafanaDashboard, view grafanaView, title string) []peertest.Row {
	t.Helper()
	for _, p := range d.Panels {
		if p.Title == title {
			return db.WaitRows(t, view.fillIn(t, p.Targets[0].Query, p.Interval), 1)
		}
	}
	t.Fatalf("%s has no panel %s", d.Title, title)
	return nil
}

// choose runs the variables' queries. It picks the site, and then All or else the first value, as Grafana does.
func choose(t *testing.T, db *peertest.InfluxDB, d grafanaDashboard, s demoSite, timeFilter string) grafanaView {
	t.Helper()
	view := grafanaView{timeFilter: timeFilter, patterns: map[string]string{}}
	for _, v := range d.Templating.List {
		if v.Type != "query" {
			continue
		}
		if v.Name == "points" && v.SkipURLSync {
			view.points = fmt.Sprint(db.WaitRows(t, view.fillIn(t, v.Query, ""), 1)[0].Number("point_count"))
			continue
		}
		var values []string
		for _, row := range db.Query(t, view.fillIn(t, v.Query, "")) {
			values = append(values, row.Text("value"))
		}
		switch {
		case len(values) == 0 || v.Name == "site" && !slices.Contains(values, s.name):
			t.Fatalf("the variable %s offers %v", v.Name, values)
		case v.Name == "site":
			view.patterns[v.Name] = grafanaRegex(s.name)
		case v.AllValue != "":
			view.patterns[v.Name] = v.AllValue
		default:
			view.patterns[v.Name] = grafanaRegex(values[0])
		}
	}
	if len(view.patterns) != 2 {
		t.Fatalf("want a site and an asset variable, got %v", slices.Collect(maps.Keys(view.patterns)))
	}
	return view
}

func checkDashboard(t *testing.T, db *peertest.InfluxDB, d grafanaDashboard, s demoSite, timeFilter string) {
	view := choose(t, db, d, s, timeFilter)
	if len(d.Annotations.List) == 0 {
		t.Error("no annotations")
	}
	for _, a := range d.Annotations.List {
		rows := db.Query(t, view.fillIn(t, a.Target.Query, ""))
		if !anyHas(rows, "title") || !anyHas(rows, "text") || !anyHas(rows, "tags") {
			t.Errorf("annotations: %v from %s", rows, a.Target.Query)
		}
	}
	for _, p := range d.Panels {
		checkPanel(t, db, p, s, view)
	}
}

// uncheckedColumns are made by Grafana, or absent while all is well.
var uncheckedColumns = []string{"Time", "pulls (count)", "doubt", "warning"}

// checkPanel requires values from each query in the site's units and none from the others, and a value in each column that the panel labels.
func checkPanel(t *testing.T, db *peertest.InfluxDB, p grafanaPanel, s demoSite, view grafanaView) {
	t.Helper()
	var all []peertest.Row
	for _, target := range p.Targets {
		query := view.fillIn(t, target.Query, p.Interval)
		rows := db.Query(t, query)
		foreign := slices.ContainsFunc(regexp.MustCompile(`"\w+"`).FindAllString(query, -1), s.foreign.MatchString)
		filled := slices.ContainsFunc(rows, func(r peertest.Row) bool {
			return slices.ContainsFunc(r.Columns(), func(c string) bool { return !slices.Contains([]string{"time", "site", "name", "alarm"}, c) })
		})
		if foreign && len(rows) > 0 || !foreign && !filled {
			t.Errorf("%s: %d rows, with values: %t, from %s", p.Title, len(rows), filled, query)
		}
		all = append(all, rows...)
	}
	if len(all) == 0 {
		t.Errorf("%s is empty", p.Title)
	}
	for _, o := range p.FieldConfig.Overrides {
		if column := o.Matcher.Options; !slices.Contains(uncheckedColumns, column) && anyHas(all, column) == s.foreign.MatchString(column) {
			t.Errorf("%s: the column %s has a value: %t", p.Title, column, anyHas(all, column))
		}
	}
}

func anyHas(rows []peertest.Row, column string) bool {
	return slices.ContainsFunc(rows, func(r peertest.Row) bool { return r.Has(column) })
}

func TestTheDashboardGeneratorIsNotInTheBinary(t *testing.T) {
	info, err := buildinfo.ReadFile(binary)
	if err != nil || len(info.Deps) == 0 {
		t.Fatalf("no build information: %v", err)
	}
	for _, module := range info.Deps {
		if strings.Contains(module.Path, "grafana-foundation-sdk") {
			t.Errorf("the binary holds %s", module.Path)
		}
	}
}
