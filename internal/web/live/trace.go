package live

import (
	"math"
	"slices"
	"strconv"
	"time"
)

const (
	traceSpan = 30 * time.Second
	traceStep = 50 * time.Millisecond
)

// Point is the highest torque of one step of a trace. Its JSON is
// [seconds, torque], with null for a gap.
type Point struct {
	at     time.Duration
	torque float64
	change uint64
}

// MarshalJSON implements json.Marshaler.
func (p Point) MarshalJSON() ([]byte, error) {
	torque := "null"
	if !math.IsNaN(p.torque) {
		torque = strconv.FormatFloat(p.torque, 'g', 6, 64)
	}
	return []byte("[" + strconv.FormatFloat(p.at.Seconds(), 'f', 2, 64) + "," + torque + "]"), nil
}

type trace []Point

func (t trace) add(at time.Duration, torque float64, change uint64) trace {
	p := Point{at.Truncate(traceStep), torque, change}
	if n := len(t) - 1; n >= 0 && t[n].at == p.at {
		if math.IsNaN(torque) || t[n].torque > torque {
			p.torque = t[n].torque
		}
		t[n] = p
		return t
	}
	for len(t) > 0 && t[0].at <= p.at-traceSpan {
		t = t[1:]
	}
	return append(t, p)
}

func (t trace) since(change uint64) []Point {
	i := len(t)
	for i > 0 && t[i-1].change > change {
		i--
	}
	return slices.Clone(t[i:])
}
