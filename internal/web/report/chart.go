package report

import (
	"math"
	"strconv"
	"strings"

	"rigfloor/engine/phrase"
	"rigfloor/internal/text/numeral"
)

// chart is a small SVG plot. Package plot's are not used: they carry inline
// styles, which Policy forbids, and cannot break a line at a gap.
type chart struct {
	Title                    phrase.Text
	Width, Height            int
	Left, Right, Top, Bottom float64
	XTicks, YTicks           []tick
	Shapes                   []shape
	x, y                     axis
}

type tick struct {
	At    float64
	Label string
}

type shape struct{ Class, Path string }

type axis struct{ low, high float64 }

// fit returns an axis that holds all the known values, with a margin.
func fit(margin float64, lists ...[]float64) axis {
	var s spread
	for _, values := range lists {
		for _, v := range values {
			if (figure{value: v}).Known() {
				s.add(v, 1)
			}
		}
	}
	if !(s.most-s.least > 1e-6*(1+math.Abs(s.most))) {
		return axis{s.least, s.least + 1 + math.Abs(s.least)/10}
	}
	margin *= s.most - s.least
	return axis{s.least - margin, s.most + margin}
}

// ticks returns up to five or so round values.
func (a axis) ticks(place func(float64) float64) (ticks []tick) {
	for _, t := range numeral.Ticks(a.low, a.high, 5) {
		ticks = append(ticks, tick{place(t.Value), t.Label})
	}
	return ticks
}

func newChart(title phrase.Text, width, height int, x, y axis) *chart {
	c := &chart{Title: title, Width: width, Height: height, Left: 46, Right: float64(width - 14), Top: 16, Bottom: float64(height - 15), x: x, y: y}
	c.XTicks, c.YTicks = x.ticks(c.across), y.ticks(c.down)
	return c
}

func (c *chart) across(x float64) float64 {
	return math.Round(10*(c.Left+(c.Right-c.Left)*(x-c.x.low)/(c.x.high-c.x.low))) / 10
}

func (c *chart) down(y float64) float64 {
	return math.Round(10*(c.Bottom-(c.Bottom-c.Top)*(y-c.y.low)/(c.y.high-c.y.low))) / 10
}

// line draws a curve, and lifts the pen wherever a value is not known.
func (c *chart) line(class string, x, y []float64) {
	var path strings.Builder
	drawing := false
	for i := range min(len(x), len(y)) {
		if !(figure{value: x[i] + y[i]}).Known() {
			drawing = false
			continue
		}
		point := strconv.FormatFloat(c.across(x[i]), 'f', -1, 64) + " " + strconv.FormatFloat(c.down(y[i]), 'f', -1, 64)
		if drawing {
			path.WriteString("L" + point)
		} else {
			path.WriteString("M" + point + "h0") // so that a lone point shows
		}
		drawing = true
	}
	if path.Len() > 0 {
		c.Shapes = append(c.Shapes, shape{class, path.String()})
	}
}

func (c *chart) level(class string, y float64) {
	c.line(class, []float64{c.x.low, c.x.high}, []float64{y, y})
}

func (c *chart) box(class string, x, y axis) {
	c.line(class, []float64{x.low, x.high, x.high, x.low}, []float64{y.low, y.low, y.high, y.high})
}

// thin keeps the lowest and highest point of each of so many runs, and every gap.
func thin(x, y []float64, runs int) (tx, ty []float64) {
	n := min(len(x), len(y))
	size := (n + runs - 1) / runs
	for start, end := 0, 0; start < n; start = end {
		low, high := start, start
		for end = start + 1; end < min(start+size, n) && math.IsNaN(y[end]) == math.IsNaN(y[start]); end++ {
			if y[end] < y[low] {
				low = end
			} else if y[end] > y[high] {
				high = end
			}
		}
		tx, ty = append(tx, x[min(low, high)]), append(ty, y[min(low, high)])
		if low != high {
			tx, ty = append(tx, x[max(low, high)]), append(ty, y[max(low, high)])
		}
	}
	return tx, ty
}
