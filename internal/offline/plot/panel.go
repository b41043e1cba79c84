package plot

import (
	"errors"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"rigfloor/internal/text/numeral"
)

// The curves' colours stay apart for colour-blind readers.
var (
	paper  = color.White
	ink    = color.Gray{Y: 0x22}
	faint  = color.Gray{Y: 0xe0}
	limit  = color.RGBA{R: 0xb3, G: 0x26, B: 0x1e, A: 0xff}
	curves = []color.Color{
		color.RGBA{R: 0x00, G: 0x5a, B: 0x9c, A: 0xff}, color.RGBA{R: 0xd9, G: 0x82, B: 0x00, A: 0xff},
		color.RGBA{R: 0x00, G: 0x8a, B: 0x66, A: 0xff}, color.Gray{Y: 0x66},
	}
	dashes = []vg.Length{5, 3}
)

func textStyle(size font.Length) text.Style {
	return text.Style{Color: ink, Font: font.From(sans, size), Handler: plot.DefaultTextHandler}
}

func (p Panel) draw(c draw.Canvas) error {
	g := plot.New()
	g.Title.Text, g.X.Label.Text, g.Y.Label.Text = p.Title, p.X, p.Y
	g.Title.TextStyle.Font, g.Title.Padding = font.From(sans, 12), 6
	for _, axis := range []*plot.Axis{&g.X, &g.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = font.From(sans, 10), font.From(sans, 9)
		axis.Tick.Marker, axis.Tick.Length, axis.Label.Padding = plot.TickerFunc(roundTicks), 4, 4
	}
	g.Add(&plotter.Grid{Vertical: draw.LineStyle{Color: faint, Width: 0.5}, Horizontal: draw.LineStyle{Color: faint, Width: 0.5}})
	legend := plot.NewLegend()
	legend.TextStyle, legend.Left, legend.Top, legend.Padding = textStyle(9), true, true, 3
	if err := errors.Join(p.addBars(g), p.addSeries(g, &legend)); err != nil {
		return err
	}
	g.Add(rules{p.Levels, p.Marks})
	for _, axis := range []*plot.Axis{&g.X, &g.Y} {
		margin := 0.06 * (axis.Max - axis.Min)
		if axis.Max += margin; axis.Min != 0 {
			axis.Min -= margin
		}
	}
	// The legend goes under the axes, where it can hide no curve.
	below := legend.Rectangle(c).Size().Y
	if below > 0 {
		below += 4
	}
	g.Draw(draw.Crop(c, 0, 0, below, 0))
	legend.Draw(draw.Crop(c, 0.6*vg.Inch, 0, 0, below-4-c.Size().Y))
	return nil
}

func (p Panel) addSeries(g *plot.Plot, legend *plot.Legend) error {
	colour := -1
	for i, s := range p.Series {
		if i == 0 || !s.SameColour {
			colour++
		}
		if len(s.X) != len(s.Y) || len(s.X) == 0 {
			return errors.New("a curve needs a y for each x")
		}
		var xys plotter.XYs
		for j := range s.X {
			xys = append(xys, plotter.XY{X: s.X[j], Y: s.Y[j]})
		}
		if s.Closed {
			xys = append(xys, xys[0])
		}
		line, dots, err := plotter.NewLinePoints(xys)
		if err != nil {
			return err
		}
		line.Color, line.Width = curves[colour%len(curves)], 1.5
		dots.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 3, Shape: draw.CircleGlyph{}}
		if s.Dashed {
			line.Dashes = dashes
		}
		var shown interface {
			plot.Plotter
			plot.Thumbnailer
		} = line
		if s.Points {
			shown = dots
		}
		if g.Add(shown); s.Label != "" {
			legend.Add(s.Label, shown)
		}
	}
	return nil
}

func (p Panel) addBars(g *plot.Plot) error {
	var ticks plot.ConstantTicks
	for i, b := range p.Bars {
		y := -float64(i)
		box, err := plotter.NewPolygon(plotter.XYs{{X: b.From, Y: y - 0.3}, {X: b.Value, Y: y - 0.3}, {X: b.Value, Y: y + 0.3}, {X: b.From, Y: y + 0.3}})
		if err != nil {
			return err
		}
		if box.Color, box.Width = curves[0], 0; b.Bad {
			box.Color = limit
		}
		g.Add(box)
		ticks = append(ticks, plot.Tick{Value: y, Label: b.Label})
		g.Y.Tick.Marker, g.Y.Max = ticks, 0.8
	}
	return nil
}

// roundTicks puts about six ticks on multiples of 1, 2 or 5.
func roundTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for _, t := range numeral.Ticks(low, high, 7) {
		ticks = append(ticks, plot.Tick(t))
	}
	return ticks
}
