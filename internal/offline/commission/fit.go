package commission

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"rigfloor/acquisition"
	"rigfloor/internal/text/numeral"
)

const (
	// doubtful is the share of the span past which an error or noise is warned of.
	doubtful = 0.01
	// leastSignal is how many times its noise the reading must move.
	leastSignal = 5
	// overhang is the share of the span by which a table is drawn on past each end.
	// The daemon makes a gap of anything beyond, and a slack cell's noise lies on both sides of zero.
	overhang = 0.1
	digits   = 9
)

// Point is a known load and the raw reading under it.
type Point struct {
	Load  float64 `json:"load"`
	Raw   float64 `json:"raw"`
	Noise float64 `json:"noise"` // the standard deviation of the raw samples
	Error float64 `json:"error"` // of the straight line here, as a load
}

// Fit is a calibration: a straight line, and perhaps a table to use in its place.
type Fit struct {
	Points        []Point
	Scale, Offset float64
	Table         []acquisition.CalibrationPoint
	Worst         float64 // the line's largest error, as a share of the span
	Warnings      []string
}

// NewFit draws the least-squares line through the points, and if piecewise a table too.
func NewFit(points []Point, piecewise bool) (Fit, error) {
	f := Fit{Points: slices.Clone(points)}
	var raws, loads []float64
	var noise float64
	for _, p := range points {
		raws, loads, noise = append(raws, p.Raw), append(loads, p.Load), max(noise, p.Noise)
	}
	switch {
	case len(points) < 2 || span(loads) == 0:
		return f, errors.New("a calibration needs at least two different loads")
	case span(raws) <= leastSignal*noise:
		return f, errors.New("the reading does not follow the load; check the address, type and order, and hold each load steady")
	}
	// The figures are rounded first, so that the errors are those of what is printed.
	f.Scale = round(covariance(raws, loads) / covariance(raws, raws))
	f.Offset = round(mean(loads) - f.Scale*mean(raws))
	if math.Abs(f.Offset) < 1e-8*span(loads) {
		f.Offset = 0
	}
	if size := math.Abs(f.Scale); !(size > 1e-15 && size < 1e15) || !(math.Abs(f.Offset) < 1e15) {
		return f, errors.New("the readings give no usable scale; check the type and order")
	}
	for i, p := range points {
		f.Points[i].Error = p.Raw*f.Scale + f.Offset - p.Load
		f.Worst = max(f.Worst, math.Abs(f.Points[i].Error)/span(loads))
	}
	if share := noise / span(raws); share > doubtful {
		f.warn("a reading wandered by %.1f%% of the span; steady the load, or use larger ones", 100*share)
	}
	var err error
	switch means := meanByLoad(points); {
	case piecewise:
		f.Table, err = table(means)
		f.warn("a reading beyond the table is a gap and raises no alarm of its own, so calibrate past the highest limit")
	case len(means) == 2 && f.Worst <= doubtful:
		f.warn("two loads always fit a line; a third would check it")
	case f.Worst > doubtful:
		f.warn("a point is %.1f%% of the span off the line; repeat it, or use --piecewise if the sensor is not linear", 100*f.Worst)
	}
	return f, err
}

func (f *Fit) warn(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

func span(values []float64) float64 { return slices.Max(values) - slices.Min(values) }

func mean(values []float64) (m float64) {
	for i, x := range values {
		m += (x - m) / float64(i+1)
	}
	return m
}

// covariance is that of a sample, and zero for a single pair.
func covariance(xs, ys []float64) (sum float64) {
	mx, my := mean(xs), mean(ys)
	for i := range xs {
		sum += (xs[i] - mx) * (ys[i] - my)
	}
	return sum / float64(max(len(xs)-1, 1))
}

// meanByLoad sorts the points, and joins those of one load, as a run up and down gives.
func meanByLoad(points []Point) (means []acquisition.CalibrationPoint) {
	raws := map[float64][]float64{}
	for _, p := range points {
		raws[round(p.Load)] = append(raws[round(p.Load)], p.Raw)
	}
	for load, all := range raws {
		means = append(means, acquisition.CalibrationPoint{Raw: round(mean(all)), Value: load})
	}
	slices.SortFunc(means, func(a, b acquisition.CalibrationPoint) int { return cmp.Compare(a.Value, b.Value) })
	return means
}

func table(means []acquisition.CalibrationPoint) ([]acquisition.CalibrationPoint, error) {
	last := len(means) - 1
	for i := range last {
		if a, b := means[i], means[i+1]; (b.Raw-a.Raw)*(means[last].Raw-means[0].Raw) <= 0 {
			return nil, fmt.Errorf("the reading stops or turns back between the loads %s and %s; repeat those", figure(a.Value, 6), figure(b.Value, 6))
		}
	}
	if last == 0 {
		return nil, errors.New("the loads are too close to tell apart")
	}
	reach := overhang * (means[last].Value - means[0].Value)
	beyond := func(end, inner acquisition.CalibrationPoint, by float64) []acquisition.CalibrationPoint {
		raw := round(end.Raw + by*(end.Raw-inner.Raw)/(end.Value-inner.Value))
		if raw == end.Raw {
			return nil
		}
		return []acquisition.CalibrationPoint{{Raw: raw, Value: round(end.Value + by)}}
	}
	return slices.Concat(beyond(means[0], means[1], -reach), means, beyond(means[last], means[last-1], reach)), nil
}

func round(x float64) float64 { return roundTo(x, digits) }

func roundTo(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // it reads all that it writes
	return rounded
}

// figure writes x to so many digits, with an exponent only if it is huge or tiny.
func figure(x float64, digits int) string {
	if size := math.Abs(x); size != 0 && (size < 1e-15 || size > 1e15) {
		return strconv.FormatFloat(x, 'g', digits, 64)
	}
	return numeral.Fixed(roundTo(x, digits), -1)
}
