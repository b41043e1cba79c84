package well

import (
	"slices"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
)

const (
	// motorSamples bounds what is kept; half of it is over five minutes at 50 Hz.
	motorSamples = 1 << 15
	// minMotorSamples in a stroke show its two humps of torque.
	minMotorSamples = 16
)

// motor keeps the prime mover's readings until their stroke is cut. Its input is nil if there is none.
type motor struct{ history }

func (m *motor) read(r acquisition.Reading) {
	if !m.Take(r) {
		return
	}
	if len(m.samples) == motorSamples {
		m.samples = slices.Delete(m.samples, 0, motorSamples/2)
	}
	m.samples = append(m.samples, m.Latest)
}

// during returns a reading for each point of a card, or nil if there is a gap.
func (m *motor) during(start time.Time, c rodpump.Card) *rodpump.MotorReadings {
	if m.Input == nil {
		return nil
	}
	index := func(t time.Time) int {
		i, _ := slices.BinarySearchFunc(m.samples, t, func(s monitor.Sample, t time.Time) int { return s.Time.Compare(t) })
		return i
	}
	m.samples = slices.Delete(m.samples, 0, max(0, index(start)-1))
	if index(start.Add(c.Period)) <= minMotorSamples {
		return nil
	}
	values := make([]float64, len(c.Load))
	for i := range values {
		s := m.valueAt(start.Add(c.Period * time.Duration(i) / time.Duration(len(values))))
		if !s.Good() {
			return nil
		}
		values[i] = s.Value
	}
	return &rodpump.MotorReadings{Values: values, Current: m.Unit.Dimension() == units.OfCurrent}
}
