package rodpump

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/engine"
	"rigfloor/engine/units"
	"rigfloor/internal/test/proptest"
)

func faultyFields(err error) []string {
	var joined interface{ Unwrap() []error }
	if !errors.As(err, &joined) {
		return nil
	}
	var fields []string
	for _, e := range joined.Unwrap() {
		if fault, ok := errors.AsType[*engine.FieldError](e); ok {
			fields = append(fields, fault.Field)
		}
	}
	return fields
}

func TestValidateNamesTheField(t *testing.T) {
	for _, tc := range []struct {
		change func(*Well)
		fields []string
	}{
		{func(w *Well) { *w = Well{} }, []string{"speed", "pump.depth", "pump.plunger", "rods", "fluid.specific_gravity"}},
		{func(w *Well) { w.Speed = units.Speed(math.NaN()) }, []string{"speed"}},
		{func(w *Well) { w.Rods[1].Length = -1 }, []string{"rods[1].length"}},
		{func(w *Well) { w.Rods[0].Grade = "Fibreglass" }, []string{"rods[0].weight", "rods[0].modulus"}},
		{func(w *Well) { w.Pump.Depth = 7500 * units.Metre }, []string{"rods"}},
		{func(w *Well) { w.Fluid.Level = new(8000 * units.Foot) }, []string{"fluid.level"}},
		{func(w *Well) { w.Unit.Dimensions.R = 180 }, []string{"unit.dimensions.R"}},
		{func(w *Well) { w.Unit.Dimensions.I = 250 }, []string{"unit.dimensions.I"}},
		{func(w *Well) { w.Unit.Dimensions.K = 500 }, []string{"unit.dimensions.K"}},
		{func(w *Well) { w.Unit.Dimensions.P = 600 }, []string{"unit.dimensions.P"}},
		{func(w *Well) { w.Unit.Dimensions.C = 600 }, []string{"unit.dimensions.C"}},
		{func(w *Well) { w.Unit.Dimensions.I, w.Unit.Dimensions.P = 1, 60 }, []string{"unit.dimensions"}},
		{func(w *Well) { w.Unit.Rotation = Clockwise }, []string{"unit.rotation"}},
		{func(w *Well) { w.Unit.Geometry = Conventional }, []string{"unit.geometry"}},
		{func(w *Well) { w.Unit = &Unit{Model: "big blue"} }, []string{"unit.model"}},
		{func(w *Well) { w.Unit = &Unit{Model: "M-320D-253-144", Stroke: 168} }, []string{"unit.stroke"}},
		{func(w *Well) { w.Unit.CounterbalanceEffect = new(units.Force(14000)) }, []string{"unit.counterbalance_effect"}},
		{func(w *Well) { w.Unit.Air = &AirBalance{Constant: 50, TankPressure: 300} }, []string{"unit.air"}},
		{func(w *Well) { w.Unit.Model, w.Unit.Dimensions.R = "A-456D-305-144", 22 }, []string{"unit.counterbalance_moment"}},
		{
			func(w *Well) { w.Unit = &Unit{Dimensions: Dimensions{A: 96, C: 96, I: 95, K: 130, R: 27}} },
			[]string{"unit.geometry", "unit.dimensions.P"},
		},
	} {
		w := well5910()
		tc.change(&w)
		if err := w.Validate(); !slices.Equal(faultyFields(err), tc.fields) {
			t.Errorf("want faults in %q, got: %v", tc.fields, err)
		}
	}
}

func TestModelNames(t *testing.T) {
	for _, name := range []string{"M-320D-253-144", "m320d-253-144", " M 320 253 144 ", "M–320D–253–144"} {
		u := withUnit(t, &Unit{Model: name}).Unit()
		if u.Geometry != MarkII || u.Rotation != Counterclockwise || u.GearboxRating != 320000 ||
			u.StructureRating != 25300 || u.Dimensions.R != 53.75 || *u.StructuralUnbalance != -4300 {
			t.Errorf("%q gives %+v", name, u)
		}
	}
	m := withUnit(t, &Unit{Model: "C-912D-365-168"})
	if u := m.Unit(); m.Linkage() != nil || u.GearboxRating != 912000 || u.Stroke != 168 || u.StructuralUnbalance != nil {
		t.Errorf("a unit outside the catalog gives %+v", u)
	}
}

func TestStrokePicksTheCrankHole(t *testing.T) {
	listed := withUnit(t, &Unit{Model: "M-320D-253-144", Stroke: 128})
	closeTo(t, "R", listed.Unit().Dimensions.R, 47.75, 0)
	unlisted := withUnit(t, &Unit{Model: "M-320D-253-144", Stroke: 96})
	closeTo(t, "stroke", unlisted.Linkage().Stroke(), 96, 1e-6)
	if len(listed.Warnings()) != 0 || len(unlisted.Warnings()) != 1 {
		t.Errorf("warnings %q and %q", listed.Warnings(), unlisted.Warnings())
	}
}

func TestNetTorque(t *testing.T) {
	const level = 90 * units.Degree
	m := withUnit(t, &Unit{Model: "M-320D-253-144", CounterbalanceMoment: new(units.Torque(900_000))})
	got, _ := m.NetTorque(level, 19000)
	closeTo(t, "torque", got, 65.80*(19000+4300)-900_000*0.920505, 200)

	for _, name := range CatalogUnits() {
		m := withUnit(t, &Unit{Model: name, CounterbalanceEffect: new(units.Force(9000))})
		torque, ok := m.NetTorque(level, 9000)
		effect, _ := m.CounterbalanceEffect()
		if !ok || !within(torque, -1e-6, 1e-6) || !near(effect, 9000, 1e-9) {
			t.Errorf("%s under its counterbalance effect of %g has a torque of %g", name, effect, torque)
		}
	}
}

func TestModelSharesNothing(t *testing.T) {
	w := well5910()
	m := model(t, w)
	*w.Unit.CounterbalanceMoment, w.Rods[0].Length = 1, 1
	*m.Unit().CounterbalanceMoment, m.Well().Rods[0].Length = 1, 1
	if *m.Unit().CounterbalanceMoment != 900_000 || m.Well().Rods[0].Length != 1560*units.Foot {
		t.Error("the model changed")
	}
}

// spoil leaves most figures alone, so that many wells still get as far as a result.
func spoil[T ~float64](t *rapid.T, figures ...*T) {
	for _, p := range figures {
		switch rapid.IntRange(0, 60).Draw(t, "how") {
		case 20:
			*p = T(rapid.SampledFrom([]float64{0, -1, 1e-300, 1e300, math.NaN(), math.Inf(1)}).Draw(t, "odd"))
		case 21, 22, 23, 24:
			*p *= T(rapid.Float64Range(0.01, 4).Draw(t, "scale"))
		}
	}
}

// encoding/json refuses NaN and infinity wherever they stand in a value.
func TestNoInputGivesNaN(t *testing.T) {
	card := evenCard(model(t, well5910()).Linkage(), 24, 1)
	proptest.Check(t, func(t *rapid.T) {
		w, c := well5910(), withoutCrank(card)
		c.Position, c.Load = slices.Clone(c.Position), slices.Clone(c.Load)
		w.Unit = &Unit{Model: rapid.SampledFrom(CatalogUnits()).Draw(t, "model"), CounterbalanceEffect: new(units.Force(14000))}
		w.Unit, _ = w.resolve()
		u, d := w.Unit, &w.Unit.Dimensions
		spoil(t, &d.A, &d.C, &d.I, &d.K, &d.P, &d.R, &u.Stroke, &w.Pump.Depth, &w.Pump.Plunger, &w.Rods[0].Diameter, &c.Position[3])
		spoil(t, u.CounterbalanceEffect, &u.StructureRating, &c.Load[5])
		spoil(t, u.PhaseAngle)
		spoil(t, &w.Speed)
		spoil(t, &w.Fluid.SpecificGravity)
		m, err := NewModel(w)
		if err != nil {
			if len(faultyFields(err)) == 0 {
				t.Fatalf("no field is named in %v", err)
			}
			return
		}
		designed, _ := m.Design(0, 0)
		measured, _ := Analyze(m, c)
		if _, err := json.Marshal(struct {
			D Design
			S Stroke
		}{designed, measured}); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzModelName(f *testing.F) {
	for _, name := range CatalogUnits() {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if d, ok := parseDesignation(name); ok && (d.gearbox <= 0 || d.structure <= 0 || !within(d.stroke, minStroke, maxStroke)) {
			t.Errorf("%q gives %+v", name, d)
		}
	})
}

// Any of the three links may be the mistyped one.
func TestLinksThatCannotCloseAreAllShown(t *testing.T) {
	var f findings
	f.checkDimensions(Dimensions{A: 312, C: 258, I: 186, K: 244.69, P: 7.18, R: 41.75})
	if got := fmt.Sprint(f.err()); !strings.Contains(got, "258 in is more than K (244.69 in) and P (7.18 in)") {
		t.Error(got)
	}
}
