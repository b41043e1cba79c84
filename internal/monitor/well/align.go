package well

import (
	"slices"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/well/stroke"
)

// history holds an input's recent samples, so that it can be read at the
// instant of a sample from another slave.
type history struct {
	*monitor.Input
	turns   bool // an angle, which wraps
	samples []monitor.Sample
}

// historyLength covers a wait for another input that is polled far more slowly.
const historyLength = 256

// push keeps the latest sample, among so many at most.
func (h *history) push(most int) {
	if len(h.samples) == most {
		h.samples = slices.Delete(h.samples, 0, most/2)
	}
	h.samples = append(h.samples, h.Latest)
}

// find returns the index of the first sample that is not before t.
func (h *history) find(t time.Time) (i int, exact bool) {
	return slices.BinarySearchFunc(h.samples, t, func(s monitor.Sample, t time.Time) int { return s.Time.Compare(t) })
}

// ready reports whether valueAt(t) is final by now.
func (h *history) ready(t, now time.Time) bool {
	return h.Input == nil || !h.Latest.Time.Before(t) || now.Sub(t) > h.Patience()
}

// valueAt interpolates between the samples on either side of t.
func (h *history) valueAt(t time.Time) monitor.Sample {
	i, exact := h.find(t)
	if exact {
		return h.samples[i]
	}
	if i == 0 || i == len(h.samples) {
		if h.Input != nil && !h.Latest.Good() {
			return monitor.Gap(t, h.Latest.Bad)
		}
		return monitor.Gap(t, monitor.ReasonStale)
	}
	a, b := h.samples[i-1], h.samples[i]
	span := b.Time.Sub(a.Time)
	switch {
	case !a.Good():
		return monitor.Gap(t, a.Bad)
	case !b.Good():
		return monitor.Gap(t, b.Bad)
	case span > h.Patience():
		return monitor.Gap(t, monitor.ReasonStale)
	}
	f := float64(t.Sub(a.Time)) / float64(span)
	if h.turns {
		return monitor.Sample{Time: t, Value: stroke.TurnBetween(a.Value, b.Value, f)}
	}
	return monitor.Sample{Time: t, Value: a.Value + f*(b.Value-a.Value)}
}

const (
	// motorSamples bounds what is kept; half of it is over five minutes at 50 Hz.
	motorSamples = 1 << 15
	// minMotorSamples in a stroke show its two humps of torque.
	minMotorSamples = 16
)

// during returns the prime mover's reading for each point of a card, or nil if there is a gap.
func (h *history) during(start time.Time, c rodpump.Card) *rodpump.MotorReadings {
	if h.Input == nil {
		return nil
	}
	first, _ := h.find(start)
	h.samples = slices.Delete(h.samples, 0, max(0, first-1))
	if end, _ := h.find(start.Add(c.Period)); end <= minMotorSamples {
		return nil
	}
	values := make([]float64, len(c.Load))
	for i := range values {
		s := h.valueAt(start.Add(c.Period * time.Duration(i) / time.Duration(len(values))))
		if !s.Good() {
			return nil
		}
		values[i] = s.Value
	}
	return &rodpump.MotorReadings{Values: values, Current: h.Unit.Dimension() == units.OfCurrent}
}
