package well

import (
	"slices"
	"time"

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
