package layout

import (
	"maps"
	"path"
	"slices"
	"strings"
	"testing"
)

const (
	monitor = "./internal/monitor"
	output  = "./internal/output"
	web     = "./internal/web"
)

var (
	public = []string{"./acquisition", "./engine", "./alarms"}
	// pure is all that the engine may take from outside. Package time is there for Duration.
	pure = []string{"cmp", "embed", "encoding/csv", "errors", "fmt", "iter", "maps", "math", "regexp", "slices", "sort", "strconv", "strings", "sync", "time", "unicode"}
)

// rule bans imports, direct or through other packages of the module.
type rule struct {
	why          string
	from, banned func(pkg string) bool
}

func anyOf(trees ...string) func(string) bool {
	return func(pkg string) bool { return under(pkg, trees...) }
}

// but narrows a set of packages.
func but(set func(string) bool, trees ...string) func(string) bool {
	return func(pkg string) bool { return set(pkg) && !under(pkg, trees...) }
}

// plugins finds the folders in parent that build on it, so that a new one falls under the rules unasked.
func (g graph) plugins(parent string) (found []string) {
	for pkg, imports := range g {
		if "./"+path.Dir(pkg) == parent && slices.Contains(imports, parent) && !slices.Contains(imports, "testing") {
			found = append(found, pkg)
		}
	}
	return found
}

func (g graph) assets() []string { return g.plugins(monitor) }

func (g graph) destinations() []string {
	return slices.DeleteFunc(g.plugins(output), anyOf(output+"/mqttconn", output+"/outputtest"))
}

func (g graph) rules() []rule {
	assets, destinations := g.assets(), g.destinations()
	all := []rule{
		{"the engine has no I/O and no logger", anyOf("./engine"), func(pkg string) bool { return !under(pkg, "./engine") && !under(pkg, pure...) }},
		{"config, records and text know nothing that uses them", anyOf("./internal/config", "./internal/record", "./internal/text"),
			but(anyOf("./internal"), "./internal/config", "./internal/record", "./internal/text")},
		{"measuring knows nothing of where records go", but(anyOf(monitor), monitor+"/alarmlog"), anyOf("./internal/store", web, output)},
		{"the store knows neither its sources nor its readers", anyOf("./internal/store"), anyOf(monitor, web, output)},
		{"shared code knows the interface of assets, not their kinds", but(anyOf(monitor, output, web+"/live", "./internal/health"), assets...), anyOf(assets...)},
		{"destinations know nothing of the web", anyOf(output), anyOf(web)},
		{"the console and the API reach no destination", anyOf(web, "./internal/health"), anyOf(destinations...)},
		{"offline tools need no daemon", anyOf("./internal/offline"), anyOf("./internal/daemon", "./internal/store", web, output)},
		{"the daemon never depends on the simulator", anyOf("./internal/daemon"), anyOf("./internal/sim")},
		{"test helpers and generators stay out of the binary", anyOf("./cmd"), anyOf("./deploy", "./internal/test", output+"/outputtest", "testing")},
	}
	for _, tree := range public {
		all = append(all, rule{"a public tree stands alone", anyOf(tree), but(anyOf("."), tree)})
	}
	for _, kinds := range [][]string{assets, destinations} {
		for _, tree := range kinds {
			all = append(all, rule{"no kind of asset or destination imports another", anyOf(tree), but(anyOf(kinds...), tree)})
		}
	}
	return all
}

func (g graph) breaches() (found []string) {
	for _, r := range g.rules() {
		for _, pkg := range slices.Sorted(maps.Keys(g)) {
			if chain := g.chain(pkg, r.banned); r.from(pkg) && chain != nil {
				found = append(found, r.why+", but "+strings.Join(chain, " imports "))
			}
		}
	}
	// Reports are of make-ups and wells, and the demo and the benchmark play those.
	wires := anyOf("./internal/daemon", "./internal/sim", "./internal/test", "./internal/offline", web+"/report")
	kinds := slices.Concat(g.assets(), g.destinations())
	for pkg, imports := range g {
		if i := slices.IndexFunc(imports, anyOf(kinds...)); i >= 0 && under(pkg, "./internal") && !wires(pkg) && !under(pkg, kinds...) {
			found = append(found, "only the daemon wires the kinds, but "+pkg+" imports "+imports[i])
		}
	}
	return found
}

func TestImportRules(t *testing.T) {
	g := readGraph(t)
	if len(g.assets()) < 3 || len(g.destinations()) < 6 {
		t.Errorf("found only the assets %v and the destinations %v", g.assets(), g.destinations())
	}
	for _, r := range g.rules() {
		if !slices.ContainsFunc(slices.Collect(maps.Keys(g)), r.from) {
			t.Errorf("no package is under the rule that %s", r.why)
		}
	}
	for _, breach := range g.breaches() {
		t.Error(breach)
	}
}

func TestBreachesAreFound(t *testing.T) {
	for name, added := range map[string][2]string{
		"public to public":        {"./alarms/notify", "./engine/units"},
		"public to internal":      {"./acquisition", "./internal/record"},
		"I/O in the engine":       {"./engine/bolt", "os"},
		"config to a kind":        {"./internal/config", monitor + "/tong"},
		"a destination to a kind": {output + "/wits", monitor + "/tong"},
		"the web to a kind":       {web, monitor + "/hottap"},
		"between assets":          {monitor + "/hottap", monitor + "/tong/makeup"},
		"between destinations":    {output + "/sparkplug", output + "/mqtt/broker"},
		"simulator, indirectly":   {monitor, "./internal/sim/downhole"},
		"against the data flow":   {monitor + "/well/stroke", "./internal/store"},
		"a helper in the binary":  {"./cmd/rigfloor", "./internal/test/peertest"},
	} {
		g := readGraph(t)
		if g[added[0]] = append(g[added[0]], added[1]); g.breaches() == nil {
			t.Errorf("%s: no rule caught it", name)
		}
	}
}
