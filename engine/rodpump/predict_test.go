package rodpump

import (
	"errors"
	"math"
	"slices"
	"testing"

	"rigfloor/engine/units"
)

func predict(t testing.TB, m *Model, speed units.Speed) Prediction {
	t.Helper()
	p, err := m.Predict(speed)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// At a crawl there are no waves, and the card follows from statics.
func TestSlowPredictionIsStatic(t *testing.T) {
	for _, tubing := range []units.Area{0, 1.3} {
		w := well5910()
		w.TubingArea = tubing
		m := model(t, w)
		p := predict(t, m, 0.3)
		closeShare(t, "peak", slices.Max(p.Load), 13_340+3985, 0.015)
		closeShare(t, "minimum", slices.Min(p.Load), 13_340, 0.015)
		closeShare(t, "plunger stroke", p.PlungerStroke, m.Linkage().Stroke()-m.Static().Stretch, 0.01)
	}
}

func TestWell5910OverloadsOnlyOutOfBalance(t *testing.T) {
	m := model(t, well5910())
	s := analyze(t, m, predict(t, m, 0).Card)
	t.Logf("loads %.0f and %.0f, torque %.0f as fitted and %.0f balanced", s.PeakLoad, s.MinLoad, *s.PeakTorque, *s.OptimumPeakTorque)
	closeShare(t, "peak", s.PeakLoad, 22_800, 0.01)
	closeShare(t, "torque", *s.PeakTorque, 389_000, 0.01)
	if *s.OptimumPeakTorque > 320_000 || len(s.Warnings) != 0 {
		t.Errorf("balanced torque %.0f, warnings %q", *s.OptimumPeakTorque, s.Warnings)
	}
	for _, factor := range []float64{0.02, 0.05, 0.2} {
		w := well5910()
		w.DampingFactor = factor
		closeShare(t, "peak at another damping", slices.Max(predict(t, model(t, w), 0).Load), s.PeakLoad, 0.03)
	}
}

// The sheet and the docs quote these errors, so they are held here.
func TestBothMethodsAgainstWell004(t *testing.T) {
	const ft = units.Foot
	m := model(t, Well{
		Unit: &Unit{Model: "M-320D-256-144", Stroke: 127.9}, Speed: 6.872852,
		Pump: Pump{Depth: 4838 * ft, Plunger: 2}, Fluid: Fluid{SpecificGravity: 1},
		Rods: []Rod{
			{Diameter: 1, Length: 1575 * ft}, {Diameter: 0.875, Length: 1600 * ft}, {Diameter: 0.75, Length: 1300 * ft},
			{Diameter: 1.5, Length: 300 * ft, Weight: 6.626 * units.PoundPerFoot},
		},
	})
	measured := analyze(t, m, fieldCard(t, "well_004", 6.872852))
	wave, mills := analyze(t, m, predict(t, m, 0).Card), design(t, m)
	span := measured.PeakLoad - measured.MinLoad
	closeTo(t, "wave peak", *departure(wave.PeakLoad, measured.PeakLoad), 12, 0.6)
	closeTo(t, "wave range", *departure(wave.PeakLoad-wave.MinLoad, span), 15, 0.6)
	closeTo(t, "wave torque", *departure(*wave.OptimumPeakTorque, *measured.OptimumPeakTorque), 22, 0.6)
	closeTo(t, "Mills peak", *departure(mills.PeakLoad, measured.PeakLoad), -3, 0.6)
	closeTo(t, "Mills range", *departure(mills.PeakLoad-mills.MinLoad, span), -34, 0.6)
	closeTo(t, "Mills torque", *departure(*mills.PeakTorque, *measured.OptimumPeakTorque), -37, 0.6)
}

func TestPredictRefuses(t *testing.T) {
	if _, err := withUnit(t, nil).Predict(0); !errors.Is(err, ErrNoLinkage) {
		t.Errorf("without a unit: %v", err)
	}
	for _, speed := range []units.Speed{-1, 0.01, 1e9, units.Speed(math.NaN())} {
		if _, err := model(t, well5910()).Predict(speed); err == nil {
			t.Errorf("%g spm was taken", speed)
		}
	}
}

func BenchmarkPredict(b *testing.B) {
	m := model(b, well5910())
	for b.Loop() {
		predict(b, m, 0)
	}
}
