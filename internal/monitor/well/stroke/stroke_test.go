package stroke

import (
	"math"
	"testing"
	"time"
)

const (
	testPeriod = 5 * time.Second
	testPoll   = 50 * time.Millisecond
)

// pausedStrokes cuts six strokes, with a step of gap between two points at from.
// Bottoms are at whole periods.
func pausedStrokes(from, gap time.Duration) (strokes []*Stroke) {
	c := NewCutter(testPoll)
	for t := testPeriod / 2; t < 7*testPeriod+testPeriod/2; t += testPoll {
		if t > from && t < from+gap {
			continue
		}
		sin, cos := math.Sincos(2 * math.Pi * float64(t) / float64(testPeriod))
		if s, _ := c.Add(Point{time.Unix(0, 0).Add(t), 50 - 50*cos, 12000 + 4000*sin, math.NaN()}); s != nil {
			strokes = append(strokes, s)
		}
	}
	return strokes
}

func TestAPauseCostsOnlyTheStrokesThatItFallsIn(t *testing.T) {
	const bottom = 4 * testPeriod
	for _, gap := range []time.Duration{200 * time.Millisecond, 300 * time.Millisecond, 450 * time.Millisecond} {
		for from := bottom - testPeriod/2; from < bottom+testPeriod/2; from += testPoll {
			least, most := 5, 5
			if gap < testPeriod/20 {
				least, most = 6, 6
			} else if from <= bottom && from+gap >= bottom {
				least = 4
			}
			strokes := pausedStrokes(from, gap)
			if len(strokes) < least || len(strokes) > most {
				t.Errorf("%v at %v: %d strokes, want %d to %d", gap, from, len(strokes), least, most)
			}
			for _, s := range strokes {
				if (s.Card.Period - testPeriod).Abs() > testPeriod/200 {
					t.Errorf("%v at %v: a period of %v", gap, from, s.Card.Period)
				}
			}
		}
	}
}

func TestALongPauseBesideTheBottomCostsBothStrokes(t *testing.T) {
	if got := len(pausedStrokes(4*testPeriod+2*testPoll, time.Second)); got != 4 {
		t.Errorf("%d strokes, want 4: that bottom cannot be timed", got)
	}
}
