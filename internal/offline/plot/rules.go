package plot

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// rules draws labelled lines right across a panel.
type rules struct{ levels, marks []Level }

func span(lines []Level) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, l := range lines {
		low, high = min(low, l.At), max(high, l.At)
	}
	return low, high
}

func (r rules) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax = span(r.marks)
	ymin, ymax = span(r.levels)
	return xmin, xmax, ymin, ymax
}

func (r rules) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	line, label := draw.LineStyle{Color: limit, Width: 0.8, Dashes: dashes}, textStyle(9)
	label.Color, label.XAlign = limit, draw.XRight
	for _, l := range r.levels {
		y := toY(l.At)
		c.StrokeLine2(line, c.Min.X, y, c.Max.X, y)
		c.FillText(label, vg.Point{X: c.Max.X, Y: y + 1}, l.Label)
	}
	// Marks cross bars, which may be red themselves.
	label.YAlign, label.Color, line.Color = draw.YTop, ink, ink
	for _, m := range r.marks {
		c.StrokeLine2(line, toX(m.At), c.Min.Y, toX(m.At), c.Max.Y)
	}
	for i, m := range r.marks {
		x, aside := toX(m.At), vg.Length(-3)
		if label.XAlign = draw.XRight; x < c.Center().X {
			label.XAlign, aside = draw.XLeft, 3
		}
		at := vg.Point{X: x + aside, Y: c.Max.Y - vg.Length(11*(i%2))}
		c.SetColor(paper)
		c.Fill(label.Rectangle(m.Label).Add(at).Path())
		c.FillText(label, at, m.Label)
	}
}
