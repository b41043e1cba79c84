package layout

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

var (
	public       = []string{"./acquisition", "./engine", "./alarms"}
	destinations = []string{"./internal/output/mqtt", "./internal/output/sparkplug", "./internal/output/influx", "./internal/output/wits", "./internal/output/notify"}
	testHelpers  = []string{"./internal/test/peertest", "./internal/test/cardtest", "./internal/test/proptest", "./internal/test/schematest", "./internal/output/outputtest", "testing"}
	// pure is all that the engine may take from outside. Package time is there for Duration.
	pure = []string{"cmp", "embed", "encoding/csv", "errors", "fmt", "iter", "maps", "math", "regexp", "slices", "sort", "strconv", "strings", "sync", "time", "unicode"}
)

// rule bans imports from some trees, direct or through other packages of the module.
type rule struct {
	why    string
	from   []string
	banned func(pkg string) bool
}

func anyOf(trees ...string) func(string) bool {
	return func(pkg string) bool { return under(pkg, trees...) }
}

func rules() []rule {
	all := []rule{
		{"the engine has no I/O and no logger", []string{"./engine"}, func(pkg string) bool {
			return !under(pkg, "./engine") && !under(pkg, pure...)
		}},
		{"measuring knows nothing of where records go", []string{"./internal/monitor", "./internal/monitor/board", "./internal/record"},
			anyOf(append([]string{"./internal/store", "./internal/web"}, destinations...)...)},
		{"the store knows neither its sources nor its readers", []string{"./internal/store"},
			anyOf(append([]string{"./internal/monitor/board", "./internal/web"}, destinations...)...)},
		{"the console and the API reach no destination", []string{"./internal/web"}, anyOf(destinations...)},
		{"the daemon never depends on the simulator", []string{"./internal/daemon"}, anyOf("./internal/sim", "./internal/sim/demo")},
		{"test helpers and generators stay out of the binary", []string{"./cmd"},
			anyOf(append([]string{"./deploy", "./internal/test/bench"}, testHelpers...)...)},
	}
	for _, tree := range public {
		all = append(all, rule{"a public tree stands alone", []string{tree}, func(pkg string) bool {
			return under(pkg, ".") && !under(pkg, tree)
		}})
	}
	for _, tree := range destinations {
		all = append(all, rule{"no destination imports another", []string{tree}, func(pkg string) bool {
			return under(pkg, destinations...) && !under(pkg, tree)
		}})
	}
	return all
}

func (g graph) breaches(r rule) (found []string) {
	for _, pkg := range slices.Sorted(maps.Keys(g)) {
		if chain := g.chain(pkg, r.banned); under(pkg, r.from...) && chain != nil {
			found = append(found, r.why+", but "+strings.Join(chain, " imports "))
		}
	}
	return found
}

func TestImportRules(t *testing.T) {
	g := readGraph(t)
	for _, r := range rules() {
		for _, tree := range r.from {
			if !slices.ContainsFunc(slices.Collect(maps.Keys(g)), anyOf(tree)) {
				t.Errorf("a rule names %s, which is gone", tree)
			}
		}
		for _, breach := range g.breaches(r) {
			t.Error(breach)
		}
	}
}

// A new destination fails here until it is listed, and so falls under the rules.
func TestOnlyTheDaemonWiresDestinations(t *testing.T) {
	for pkg, imports := range readGraph(t) {
		if under(pkg, "./internal/daemon", "./internal/test/bench", "./cmd") || under(pkg, destinations...) {
			continue
		}
		if i := slices.IndexFunc(imports, anyOf(destinations...)); i >= 0 {
			t.Errorf("%s imports the destination %s", pkg, imports[i])
		}
		if slices.Contains(imports, "./internal/output") && !under(pkg, "./internal/health", "./internal/output") {
			t.Errorf("%s delivers records: add it to the destinations", pkg)
		}
	}
}

func TestBreachesAreFound(t *testing.T) {
	for name, g := range map[string]graph{
		"public to public":       {"./alarms/notify": {"./engine/units"}},
		"public to internal":     {"./acquisition": {"./internal/record"}},
		"I/O in the engine":      {"./engine/bolt": {"os"}},
		"between destinations":   {"./internal/output/sparkplug": {"./internal/output/mqtt/broker"}},
		"simulator, indirectly":  {"./internal/daemon": {"./internal/monitor"}, "./internal/monitor": {"./internal/sim/downhole"}},
		"against the data flow":  {"./internal/monitor/well/stroke": {"./internal/store"}},
		"a helper in the binary": {"./cmd/rigfloor": {"./internal/test/peertest"}},
	} {
		if !slices.ContainsFunc(rules(), func(r rule) bool { return g.breaches(r) != nil }) {
			t.Errorf("%s: no rule caught it", name)
		}
	}
}
