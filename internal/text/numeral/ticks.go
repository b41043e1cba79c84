package numeral

import "math"

// Tick is a labelled value on an axis.
type Tick struct {
	Value float64
	Label string
}

// Ticks divides an axis into at most so many steps of 1, 2 or 5 times a power
// of ten. An axis too short to divide has no ticks.
func Ticks(low, high float64, steps int) []Tick {
	rough := (high - low) / float64(steps)
	if !(rough > 1e-9*math.Abs(high)) {
		return nil
	}
	decade := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * decade
	for _, multiple := range []float64{5, 2, 1} {
		if multiple*decade >= rough {
			step = multiple * decade
		}
	}
	var ticks []Tick
	for n := math.Ceil(low / step); n*step <= high; n++ {
		ticks = append(ticks, Tick{n * step, Grouped(Rounded(n*step, 9))})
	}
	return ticks
}
