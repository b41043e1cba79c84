package monitor

import (
	"slices"
	"time"

	"rigfloor/internal/monitor/well/stroke"
)

// history holds an input's recent samples, so that it can be read at the
// instant of a sample from another slave.
type history struct {
	*input
	turns   bool // an angle, which wraps
	samples []sample
}

// historyLength covers a wait for another input that is polled far more slowly.
const historyLength = 256

func (h *history) push() {
	if len(h.samples) == historyLength {
		h.samples = slices.Delete(h.samples, 0, historyLength/2)
	}
	h.samples = append(h.samples, h.latest)
}

// ready reports whether valueAt(t) is final by now.
func (h *history) ready(t, now time.Time) bool {
	return h.input == nil || !h.latest.time.Before(t) || now.Sub(t) > h.patience()
}

// valueAt interpolates between the samples on either side of t.
func (h *history) valueAt(t time.Time) sample {
	i, exact := slices.BinarySearchFunc(h.samples, t, func(s sample, t time.Time) int { return s.time.Compare(t) })
	if exact {
		return h.samples[i]
	}
	if i == 0 || i == len(h.samples) {
		if h.input != nil && !h.latest.good() {
			return gap(t, h.latest.bad)
		}
		return gap(t, reasonStale)
	}
	a, b := h.samples[i-1], h.samples[i]
	span := b.time.Sub(a.time)
	switch {
	case !a.good():
		return gap(t, a.bad)
	case !b.good():
		return gap(t, b.bad)
	case span > h.patience():
		return gap(t, reasonStale)
	}
	f := float64(t.Sub(a.time)) / float64(span)
	if h.turns {
		return sample{time: t, value: stroke.TurnBetween(a.value, b.value, f)}
	}
	return sample{time: t, value: a.value + f*(b.value-a.value)}
}
