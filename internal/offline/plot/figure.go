// Package plot draws figures as SVG or PNG files, in one quiet style.
package plot

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"rigfloor/engine/units"
)

// Figure is panels side by side, three to a row.
type Figure struct {
	Title  string
	Panels []Panel
}

// Panel is one pair of axes.
type Panel struct {
	Title, X, Y string
	Series      []Series
	Levels      []Level // horizontal lines
	Marks       []Level // vertical lines
	Bars        []Bar   // first on top
}

// Series is a curve, or with Points a scatter.
type Series struct {
	Label                  string
	X, Y                   []float64
	Closed, Dashed, Points bool
	SameColour             bool // as the series before it
}

// Add adds a point.
func (s *Series) Add(x, y float64) { s.X, s.Y = append(s.X, x), append(s.Y, y) }

// In returns quantities as figures in a unit.
func In[Q ~float64](u units.Unit, values ...Q) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = u.FromBase(float64(v))
	}
	return out
}

// Level is a line at a limit.
type Level struct {
	Label string
	At    float64
}

// Bar is a horizontal bar.
type Bar struct {
	Label       string
	Value, From float64
	Bad         bool
}

// ErrFormat means that a file's name asks for a format that is not offered.
var ErrFormat = errors.New("end the file's name in .svg or .png")

const (
	perRow      = 3
	panelHeight = 4.6 * vg.Inch
	titleHeight = 0.45 * vg.Inch
	padding     = 0.2 * vg.Inch
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

// Save writes the figure, in the format that the name ends in.
func (f Figure) Save(path string) error {
	if len(f.Panels) == 0 {
		return errors.New("there is nothing to plot")
	}
	columns, rows := min(len(f.Panels), perRow), (len(f.Panels)+perRow-1)/perRow
	width, height := max(8*vg.Inch, vg.Length(columns)*5.4*vg.Inch), titleHeight+vg.Length(rows)*panelHeight
	var canvas vg.CanvasWriterTo
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		canvas = vgsvg.New(width, height)
	case ".png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(110))}
	default:
		return fmt.Errorf("%s: %w", path, ErrFormat)
	}
	page := draw.New(canvas)
	page.SetColor(paper)
	page.Fill(page.Path())
	title := textStyle(14)
	title.XAlign, title.YAlign = draw.XCenter, draw.YTop
	page.FillText(title, vg.Point{X: width / 2, Y: height - padding/2}, f.Title)
	tiles := draw.Tiles{
		Rows: rows, Cols: columns, PadTop: titleHeight, PadX: 2 * padding, PadY: padding,
		PadLeft: padding, PadRight: padding, PadBottom: padding,
	}
	for i, p := range f.Panels {
		if err := p.draw(tiles.At(page, i%perRow, i/perRow)); err != nil {
			return fmt.Errorf("plot of %s: %w", p.Title, err)
		}
	}
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	return os.WriteFile(path, out.Bytes(), 0o666)
}
