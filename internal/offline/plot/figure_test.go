package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

var sample = Figure{Title: "<well> & card", Panels: []Panel{
	{
		Title: "Card", X: "in", Y: "lbf", Levels: []Level{{"rating", 25300}},
		Series: []Series{{Label: "measured", X: []float64{0, 20, 100, 80}, Y: []float64{8000, 20000, 20000, 8000}, Closed: true}},
	},
	{Bars: []Bar{{Label: "key", Value: 120, Bad: true}, {Label: "pin", Value: 40}}, Marks: []Level{{"allowed", 100}}},
}}

func saved(t *testing.T, name string) []byte {
	path := filepath.Join(t.TempDir(), name)
	if err := sample.Save(path); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestSVGKeepsTextAsText(t *testing.T) {
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(saved(t, "a.svg"), &svg); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"<well> & card", "rating", "measured", "20,000", "key"} {
		if !slices.Contains(svg.Texts, want) {
			t.Errorf("no %q in %q", want, svg.Texts)
		}
	}
}

func TestPNGDecodes(t *testing.T) {
	if c, err := png.DecodeConfig(bytes.NewReader(saved(t, "a.PNG"))); err != nil || c.Width < 1000 {
		t.Errorf("%+v, %v", c, err)
	}
}

func TestRefusals(t *testing.T) {
	dir := t.TempDir()
	if err := sample.Save(filepath.Join(dir, "a.pdf")); !errors.Is(err, ErrFormat) {
		t.Errorf("pdf: %v", err)
	}
	nan := Figure{Panels: []Panel{{Series: []Series{{X: []float64{1}, Y: []float64{math.NaN()}}}}}}
	if err := nan.Save(filepath.Join(dir, "a.svg")); err == nil {
		t.Error("NaN was drawn")
	}
}
