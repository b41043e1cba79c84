package csvtable

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rigfloor/engine/units"
)

// loads reads the load column in lbf, or the second column if there is no header.
func loads(text string) ([]float64, error) {
	t, err := Parse("f.csv", text)
	if err != nil {
		return nil, err
	}
	if t.HeaderLine == 0 {
		return t.Quantities(t.Columns[1], units.OfForce, units.Lbf)
	}
	c, err := t.Find("load", "carga")
	if c == nil {
		return nil, errors.Join(err, errors.New("no load"))
	}
	return t.Quantities(*c, units.OfForce, units.None)
}

func TestSavedForms(t *testing.T) {
	for _, text := range []string{
		"x,load_lbf\n0,1500\n1,2250.5\n",
		"Well 7, north\nStroke,144,SPM,12\n\nx,Load (klbf)\n0,1.500\n,\n1,2.2505\nEnd of report\n",
		"sep=;\nPosición;CARGA [klbf];\n0,0;1,5;\n0,5;2,2505;\n",
		"x;load lbf\n0;1.500\n1;2.250,5\n",
		"x;load lbf\n0;1\u00a0500\n1;2 250,5\n",
		"x, \"Load, lbf\"\n0, \"1,500\"\n1, \"2,250.5\"\n",
		"x\tload\nin\tklbf\n0\t1,5\n1\t2,2505\n",
		"# x (in)   Load (lbf)\n 0   1.5e3\n 1   2250.5\n",
		"x|load in lbf|note\n0|+1500|a, b\n1|2250.5\n",
		"x,\"Rod load\n(lbf)\"\n0,1500\n# again\n1,2250.5",
		"time,x,RodLoad_lbf\n10:00:01,0,1500\n10:00:02,1,2250.5",
		"x,load_lbf\n-,---\n0,1500\n1,2250.5\n",
		"Card 7\n0,1500\n1,2250.5\n",
	} {
		got, err := loads(text)
		if err != nil || !slices.EqualFunc(got, []float64{1500, 2250.5}, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "f.csv: no rows of numbers",
		"x,load_lbf\n0,oops\n1,2\n2,3":         `f.csv:2: column "load_lbf": "oops" is not a number`,
		"x,load_lbf\n0,1\n\n1,NaN\n2,3":        "f.csv:4:",
		"x,load_lbf\n0,1\n1,1e999":             "f.csv:3:",
		"x,load_lbf\n0,1\n1,2\n2":              "f.csv:4: column \"load_lbf\" is empty",
		"x,load_lbf\n0,5,1,5\n1,5,2,5":         "f.csv:2: this row has 4 cells",
		"x;load_lbf\n0;1.500\n1;2.250":         "thousands or decimals",
		"x;load_lbf\n0;1.5\n1;2,5":             "f.csv:3: column \"load_lbf\": \"2,5\" has another decimal mark",
		"x,load_kn\n0,\"1,500\"":               "thousands or decimals",
		"x,load\n0,1":                          "f.csv:1: column \"load\" needs a unit of force",
		"x,load (m)\n0,1":                      "a unit of length",
		"x,load (tons)\n0,1":                   "ambiguous",
		"x,load x1000 lbf\n0,1":                "multiplier",
		"load_lbf,load_kn\n0,1":                "could be the load",
		"x,load_lbf,n\n0,1,\"a\n1,2,b\n2,3,c":  "f.csv:2: a quote",
		strings.Repeat("1,", MaxColumns) + "1": "limit of 256 columns",
		strings.Repeat("\n", MaxLines+1):       "limit of 200000 lines",
	} {
		if got, err := loads(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: %v, %v; want %q", text, got, err, want)
		}
	}
}

func TestReadWindows1252(t *testing.T) {
	path := filepath.Join(t.TempDir(), "card.csv")
	if err := os.WriteFile(path, []byte("Pozo 7\r\nPosici\xf3n_m;Carga (kN)\r\n0,254;4\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	table, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	c, _ := table.Find("posicion")
	got, err := table.Quantities(*c, units.OfLength, units.Ft)
	if err != nil || math.Abs(got[0]-10) > 1e-9 || table.Line(0) != 3 || table.Preamble[0] != "Pozo 7" {
		t.Errorf("%v, %v, %+v", got, err, table)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("Title\nx;Load (kN)\nm;kN\n1,5;2.000,5\n")
	f.Add("\"a\" b (c)\n1 2\n#\n3 4e5\nend")
	f.Fuzz(func(t *testing.T, text string) {
		table, err := Parse("f", text)
		if err != nil {
			return
		}
		for _, c := range table.Columns {
			values, err := table.Quantities(c, units.OfForce, units.KN)
			if err == nil && (len(values) != table.Len() || slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v - v) })) {
				t.Fatalf("%s: %v", c, values)
			}
		}
	})
}
