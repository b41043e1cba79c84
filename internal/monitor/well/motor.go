package well

import (
	"slices"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
)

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
