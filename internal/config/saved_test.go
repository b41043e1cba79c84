package config_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor/well/wellfile"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestEncodingsGiveTheSameSite(t *testing.T) {
	edit := []string{"settle: 10s", "pull_threshold: 5,5 kN·m"}
	want := mustLoad(t, edit...)
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":             unicode.UTF8,
		"UTF-8 with BOM":    unicode.UTF8BOM,
		"UTF-16LE with BOM": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE with BOM": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"Windows-1252":      charmap.Windows1252,
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			t.Run(name+end, func(t *testing.T) {
				files := siteFiles(t, edit...)
				for _, f := range []*fstest.MapFile{files["etc/site.yaml"], files["etc/well-5910.yaml"]} {
					var err error
					f.Data, err = e.NewEncoder().Bytes([]byte(strings.ReplaceAll(string(f.Data), "\n", end)))
					equal(t, err, nil)
				}
				got, err := daemon.LoadFS(files, "etc/site.yaml")
				equal(t, err, nil)
				equal(t, got, want)
			})
		}
	}
}

// loadTong loads a tong that is written as a flow map, or as a block.
func loadTong(t *testing.T, flow bool, keys ...string) (*daemon.Site, error) {
	keys = append([]string{"name: extra", "load: cell.pull", "connection: {type: NC50, od: 6 5/8\", id: 3,25\"}"}, keys...)
	tong := strings.Join(keys, "\n    ")
	if flow {
		tong = "{" + strings.Join(keys, ", ") + "}"
	}
	return daemon.LoadFS(siteFiles(t, "tongs:\n", "tongs:\n  - "+tong+"\n"), "etc/site.yaml")
}

func TestQuantitiesAsPeopleWriteThem(t *testing.T) {
	const inLbfPerKNm = 8850.745791327184
	for _, c := range []struct {
		arm, threshold string
		inches, inLbf  float64
	}{
		{"4,5 ft", "15,000 lb-ft", 54, 180000},
		{`54 1/2"`, "5 kN·m", 54.5, 5 * inLbfPerKNm},
		{"4'", "5,5 kN·m", 48, 5.5 * inLbfPerKNm},
		{"1,27 m", "5,000.5 ft-lbs", 50, 60006},
	} {
		for _, flow := range []bool{false, true} {
			site, err := loadTong(t, flow, "arm: "+c.arm, "pull_threshold: "+c.threshold)
			if err != nil {
				t.Errorf("%+v, flow %t: %v", c, flow, err)
				continue
			}
			tong := tongs(site)[0]
			near(t, float64(tong.Arm), c.inches)
			near(t, float64(tong.PullThreshold), c.inLbf)
			near(t, tong.Connection.OD, 6.625)
			near(t, tong.Connection.ID, 3.25)
		}
	}
	near(t, *mustLoad(t, "unit: lbf", "unit: lbf, high: 15,000 lbf").Devices[0].Channels[0].High.Limit, 15000)
}

func TestAmbiguousArmsAreRefused(t *testing.T) {
	for arm, want := range map[string]string{"4,500 ft": "write 4.5 ft", "48 ft": "20 ft or less", "1,500 m": "1,500"} {
		for _, flow := range []bool{false, true} {
			_, err := loadTong(t, flow, "arm: "+arm)
			if got := problemsOf(t, err); len(got) != 1 || !strings.Contains(got[0].Message, want) {
				t.Errorf("%s, flow %t: got %v, want %q", arm, flow, got, want)
			}
		}
	}
}

func TestWellQuantitiesAsPeopleWriteThem(t *testing.T) {
	load := func(edits ...string) *wellfile.File {
		w, err := wellfile.Load(fstest.MapFS{"w": {Data: []byte(edited(t, exampleWell, edits...))}}, "w")
		equal(t, err, nil)
		return w
	}
	equal(t, load("7500 ft", "7,500 ft", "1-1/4 in", `1 1/4"`, "1560 ft", "1,560 ft", "41.75 in", "41,75 in", "-4300 lbf", "-4,300 lbf"), load())
}

var oversized = map[string]string{
	"items":    strings.Repeat("- a\n", 250_000),
	"maps":     strings.Repeat("- {a: 1}\n", 110_000),
	"aliases":  "- &a b\n" + strings.Repeat("- *a\n", 200_000),
	"commas":   "a: [" + strings.Repeat(strings.Repeat("1,", 4000)+"\n", 125) + "]",
	"brackets": strings.Repeat(strings.Repeat("[", 8000)+"\n", 125),
}

func TestOversizedFilesAreRefusedUnparsed(t *testing.T) {
	for name, content := range oversized {
		_, err := daemon.LoadFS(fstest.MapFS{"f": {Data: []byte(content)}}, "f")
		if got := problemsOf(t, err); len(got) != 1 || !strings.Contains(got[0].Message, "too large") {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func BenchmarkRefuseOversized(b *testing.B) {
	for name, content := range oversized {
		b.Run(name, func(b *testing.B) {
			files := fstest.MapFS{"f": {Data: []byte(content)}}
			for b.Loop() {
				if _, err := daemon.LoadFS(files, "f"); err == nil {
					b.Fatal("accepted")
				}
			}
		})
	}
}
