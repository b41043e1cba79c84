package report

import (
	"math"
	"slices"

	"rigfloor/internal/text/numeral"
)

const (
	// hair is the least share by which a failed peak is shown past its limit. A change of units can lose less.
	hair = 1e-9
	// mostPlaces is enough to show a hair of any torque that a tong gives.
	mostPlaces = 12
)

// failed returns the limit that the verdict says was passed, and 1 or -1 for the way.
func (j *joint) failed() (limit, way float64) {
	switch j.Verdict {
	case "over":
		return j.High.value, 1
	case "under":
		return j.Low.value, -1
	}
	return math.NaN(), 0
}

// keepPast keeps a peak that failed by less than a hair on the verdict's side of its limit.
func (j *joint) keepPast() {
	if limit, way := j.failed(); math.Abs(j.Peak.value-limit) < hair*limit {
		j.Peak.value = limit * (1 + way*hair)
	}
}

// placesApart returns the fewest decimals, from least up, at which every pair of numbers is written differently.
func placesApart(pairs [][2]float64, least int, write func(float64, int) string) int {
	places := least
	// More decimals can join what fewer had parted, so every pair is tried at each.
	for places < mostPlaces && slices.ContainsFunc(pairs, func(p [2]float64) bool { return write(p[0], places) == write(p[1], places) }) {
		places++
	}
	return places
}

// margins pairs the peak of each joint that failed with its limit.
func margins(joints ...joint) (pairs [][2]float64) {
	for _, j := range joints {
		if limit, way := j.failed(); (j.Peak.value-limit)*way > 0 {
			pairs = append(pairs, [2]float64{j.Peak.value, limit})
		}
	}
	return pairs
}

// offTarget returns the decimals that keep a failed joint from reading as just on its target.
func (j *joint) offTarget(least int, write func(float64, int) string) int {
	if _, way := j.failed(); j.VsTarget.value*way > 0 {
		return placesApart([][2]float64{{j.VsTarget.value, 0}}, least, write)
	}
	return least
}

// sharpen gives all the page's torques the decimals that its closest verdict
// needs, since a peak and its limit stand in different tables.
func (m *makeups) sharpen() {
	places := placesApart(margins(m.Joints...), figure{unit: m.Unit}.decimals(), numeral.Fixed)
	for i := range m.Joints {
		j := &m.Joints[i]
		j.Peak.places, j.VsTarget.places = places, j.offTarget(j.VsTarget.decimals(), numeral.Fixed)
	}
	for _, t := range m.Totals {
		t.Low.places, t.Target.places, t.High.places = places, places, places
	}
}
