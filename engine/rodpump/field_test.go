package rodpump

import (
	"testing"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/test/cardtest"
)

func fieldCard(t *testing.T, name string, spm float64) Card {
	t.Helper()
	c := cardtest.Load(t, name)
	return Card{
		Period:   time.Duration(float64(time.Minute) / spm),
		Position: cardtest.As[units.Length](c.Position), Load: cardtest.As[units.Force](c.Load),
	}
}

// The card is measured. The moment of 850,000 in-lbf is assumed.
func TestWell004(t *testing.T) {
	m := withUnit(t, &Unit{Model: "M-320D-256-144", Stroke: 127.9, CounterbalanceMoment: new(units.Torque(850_000))})
	s := analyze(t, m, fieldCard(t, "well_004", 6.872852))
	t.Logf("optimum %.0f with a peak of %.0f; peak %.0f, error %.2f%%, length %.2f",
		*s.CounterbalanceOptimum, *s.OptimumPeakTorque, *s.PeakTorque, *s.CounterbalanceError, s.Length)
	closeShare(t, "optimum", *s.CounterbalanceOptimum, 1_039_000, 0.03)
	closeShare(t, "peak at the optimum", *s.OptimumPeakTorque, 301_000, 0.03)
	closeShare(t, "peak", *s.PeakTorque, 434_000, 0.03)
	closeShare(t, "error", *s.CounterbalanceError, -18.2, 0.03)
	closeShare(t, "gearbox load", *s.GearboxLoad, 100*434.0/320, 0.03)
	if len(s.Warnings) != 0 {
		t.Errorf("warnings %q", s.Warnings)
	}
}

func TestFieldCardsAreWholeStrokes(t *testing.T) {
	for name, want := range map[string]units.Length{"well_001": 54, "well_002": 144.05, "well_004": 127.9} {
		closeShare(t, name, analyze(t, nil, fieldCard(t, name, 6)).Length, want, 0.01)
	}
}
