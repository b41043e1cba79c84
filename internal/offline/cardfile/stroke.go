package cardfile

import (
	"math"
	"slices"
	"time"

	"rigfloor/engine/units"
)

// Uneven rows are resampled finely, so that little of a peak falls between two points.
const resampling, mostResampled = 4, 4096

// stroke makes a card of a span's rows.
func (r *reader) stroke(t trace, s span) (Stroke, error) {
	seconds, err := r.seconds(t, s)
	if err != nil {
		return Stroke{}, err
	}
	out := Stroke{FirstRow: s.from, phases: make([]float64, s.end-s.from)}
	period, n, even := t.period(s), s.next-s.from, true
	for i := range out.phases {
		out.phases[i] = (t.at(s.from+i) - t.at(s.from)) / period
		even = even && (i >= n || math.Abs(out.phases[i]*float64(n)-float64(i)) < 1e-3)
	}
	position, load := t.position[s.from:s.next], t.load[s.from:s.next]
	if !even {
		if row, gap := widestGap(out.phases[:n]); gap > 0.125 {
			return Stroke{}, r.Errorf(r.Line(s.from+row), "this is not a whole stroke: by %s, %.0f%% of it is missing after this row", t.timeColumn, 100*gap)
		}
		position, load = resample(out.phases[:n], position, load)
	}
	if r.file.Backward {
		position, load = reversed(position), reversed(load)
		for i, phase := range out.phases {
			out.phases[i] = 1 - 1/float64(len(load)) - phase
		}
	}
	out.Card.Period = time.Duration(seconds * float64(time.Second))
	for i := range load {
		out.Card.Position = append(out.Card.Position, units.Length(position[i]))
		out.Card.Load = append(out.Card.Load, units.Force(load[i]))
	}
	return out, nil
}

func widestGap(phases []float64) (row int, gap float64) {
	row = len(phases) - 1
	gap = 1 - phases[row]
	for i, phase := range phases[1:] {
		if phase-phases[i] > gap {
			row, gap = i, phase-phases[i]
		}
	}
	return row, gap
}

// resample gives evenly timed points. Positions follow a cubic, since the wave
// equation turns a corner into load; loads go straight, so that no peak is invented.
func resample(phases, position, load []float64) (evenPosition, evenLoad []float64) {
	n := len(phases)
	phase := func(i int) float64 { return phases[(i+n)%n] + math.Floor(float64(i)/float64(n)) }
	slope := func(i int) float64 {
		before, after := phase(i)-phase(i-1), phase(i+1)-phase(i)
		rise, next := position[i%n]-position[(i+n-1)%n], position[(i+1)%n]-position[i%n]
		if min(before, after) <= 0.2*max(before, after) { // a very short step is mostly noise
			return (rise + next) / max(before+after, 1e-9)
		}
		return (rise/before*after + next/after*before) / (before + after)
	}
	points := max(n, min(resampling*n, mostResampled))
	for k := range points {
		at := float64(k) / float64(points)
		i, _ := slices.BinarySearch(phases, math.Nextafter(at, 2))
		i--
		j, width := (i+1)%n, phase(i+1)-phase(i)
		f, rise := (at-phases[i])/width, position[j]-position[i]
		bend := f * (1 - f) * ((1-f)*(slope(i)*width-rise) - f*(slope(i+1)*width-rise))
		evenPosition = append(evenPosition, position[i]+f*rise+bend)
		evenLoad = append(evenLoad, load[i]+f*(load[j]-load[i]))
	}
	return evenPosition, evenLoad
}
