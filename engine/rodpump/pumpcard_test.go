package rodpump

import (
	"math"
	"slices"
	"testing"
	"time"

	"rigfloor/engine/rodpump/diagnosis"
	"rigfloor/engine/units"
	"rigfloor/internal/test/cardtest"
)

func fieldWell(speed units.Speed, depth, plunger units.Length, sections ...[3]float64) Well {
	w := Well{Speed: speed, Pump: Pump{Depth: depth * units.Foot, Plunger: plunger}, Fluid: Fluid{SpecificGravity: 1}}
	for _, s := range sections {
		w.Rods = append(w.Rods, Rod{
			Diameter: units.Length(s[0]), Length: units.Length(s[1]) * units.Foot, Grade: "D",
			Weight: units.LinearWeight(s[2]) * units.PoundPerFoot, Modulus: 30.5e6,
		})
	}
	return w
}

func fieldWell004() Well {
	return fieldWell(6.872852, 4838, 2, [3]float64{1, 1575, 2.904}, [3]float64{0.875, 1600, 2.224}, [3]float64{0.75, 1300, 1.634}, [3]float64{1.5, 300, 6.626})
}

// misfit returns the mean difference, and the RMS of the rest as a share of want's range.
func misfit[T ~float64](got []T, want []float64) (offset, rms float64) {
	var squares float64
	for i := range want {
		d := float64(got[i]) - want[i]
		offset, squares = offset+d/float64(len(want)), squares+d*d/float64(len(want))
	}
	return offset, math.Sqrt(squares-offset*offset) / (slices.Max(want) - slices.Min(want))
}

// The cards are measured, and the pump cards they are held against are another program's.
func TestFieldPumpCards(t *testing.T) {
	for _, c := range []struct {
		name        string
		well        Well
		want        diagnosis.Class
		least, most float64 // fillage
	}{
		{"well_001", fieldWell(6.417112, 4844, 1.5, [3]float64{0.875, 1400, 2.224}, [3]float64{0.75, 3350, 1.634}), diagnosis.Unknown, 50, 75},
		{"well_002", fieldWell(5.6, 4630, 1.75, [3]float64{0.875, 4375, 2.224}, [3]float64{1.5, 200, 6.626}), diagnosis.Normal, 88, 100},
		{"well_004", fieldWell004(), diagnosis.Normal, 96, 100},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := analyze(t, model(t, c.well), fieldCard(t, c.name, float64(c.well.Speed))).Pump
			want := cardtest.Load(t, c.name+".downhole")
			offset, load := misfit(p.Load, want.Load)
			_, position := misfit(p.Position, want.Position)
			stroke := slices.Max(want.Position) - slices.Min(want.Position)
			t.Logf("load %.2f%% RMS after %.0f lbf; position %.2f%% RMS; stroke %+.2f%%; %.1f%% full, %.0f lbf; %s: %s", 100*load, offset,
				100*position, 100*(float64(p.GrossStroke)/stroke-1), *p.Fillage, *p.FluidLoad, p.Diagnosis, p.Evidence)
			closeTo(t, "load", load, 0, 0.02)
			closeTo(t, "offset", offset, 0, 150)
			closeTo(t, "position", position, 0, 0.01)
			closeShare(t, "stroke", float64(p.GrossStroke), stroke, 0.01)
			if p.Diagnosis != c.want || !within(*p.Fillage, c.least, c.most) {
				t.Errorf("want %s, %g to %g%% full", c.want, c.least, c.most)
			}
		})
	}
}

// So slow a stroke is static: Hooke's law gives every figure.
func TestSlowStrokeOnFibreglassAndSinkerBars(t *testing.T) {
	const fluid, stroke, points = 3000.0, 100.0, 400
	w := Well{
		Speed: 0.1, Pump: Pump{Depth: 5000 * units.Foot, Plunger: 1.5}, Fluid: Fluid{SpecificGravity: 1},
		TubingPressure: new(units.Pressure(100)), Harmonics: 60,
		Rods: []Rod{
			{Diameter: 1.25, Length: 2000 * units.Foot, Grade: "FG", Weight: 1.29 * units.PoundPerFoot, Modulus: 7.2e6},
			{Diameter: 0.875, Length: 2700 * units.Foot, Grade: "D"},
			{Diameter: 1.5, Length: 300 * units.Foot, Grade: "K", Weight: 6 * units.PoundPerFoot},
		},
	}
	stretch := fluid * 12 * (2000/(1.2272*7.2e6) + 2700/(0.6013*30e6) + 300/(1.7671*30e6))
	bars := 300 * 6 * (1 - 0.127)
	weight := 2000*(1.29-0.433*1.2272) + 2700*2.224*(1-0.127) + bars
	c := Card{Period: 10 * time.Minute}
	for i := range points {
		position := stroke / 2 * (1 - math.Cos(turn*float64(i)/points))
		share := min(position/stretch, 1)
		if i > points/2 {
			share = max(1-(stroke-position)/stretch, 0)
		}
		c.Position, c.Load = append(c.Position, units.Length(position)), append(c.Load, units.Force(weight+share*fluid))
	}
	p := analyze(t, model(t, w), c).Pump
	if p.Diagnosis != diagnosis.Normal || p.Rods[0] != nil {
		t.Fatalf("%s: %s; the glass rod is rated %v", p.Diagnosis, p.Evidence, p.Rods[0])
	}
	closeShare(t, "gross stroke", float64(p.GrossStroke), stroke-stretch, 0.005)
	closeShare(t, "net stroke", float64(*p.NetStroke), stroke-stretch, 0.01)
	closeShare(t, "fluid load", *p.FluidLoad, fluid, 0.01)
	closeShare(t, "production", float64(*p.Production/units.BarrelPerDay), 0.1166*1.5*1.5*0.1*(stroke-stretch), 0.01)
	closeTo(t, "intake pressure", float64(*p.IntakePressure), 100+0.433*5000-fluid/1.7671, 15)
	closeShare(t, "power", float64(p.PolishedRodPower), fluid*(stroke-stretch)/600, 0.005)
	closeShare(t, "peak stress in the bars", float64(p.Rods[2].PeakStress), (bars+fluid)/1.7671, 0.01)
	closeShare(t, "least stress in the bars", float64(p.Rods[2].MinStress), bars/1.7671, 0.02)
}

func TestNoPumpCardFromABackwardsCard(t *testing.T) {
	c := fieldCard(t, "well_004", 6.872852)
	slices.Reverse(c.Position)
	slices.Reverse(c.Load)
	if p := analyze(t, model(t, fieldWell004()), c).Pump; p != nil {
		t.Errorf("it is diagnosed %s", p.Diagnosis)
	}
}
