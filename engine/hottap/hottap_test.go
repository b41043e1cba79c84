package hottap

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rigfloor/engine"
	"rigfloor/engine/units"
	"rigfloor/internal/test/proptest"
)

const (
	mm     = units.Millimetre
	mpa    = units.Megapascal
	nm     = units.NewtonMetre
	kgf    = 9.80665 * units.Newton
	kgfCm  = 0.0980665 * nm
	kgfCm2 = 0.0980665 * mpa
)

func tbl0664() Machine {
	chain := func(driver, driven int) Chain {
		return Chain{
			Driver: driver, Driven: driven, Pitch: 12.7 * mm, Centres: 200 * mm, BreakingLoad: 13920 * units.Newton,
			Weight: units.LinearWeight(6.13*units.Newton) / units.LinearWeight(units.Metre), ServiceFactor: 1.44,
		}
	}
	return Machine{
		Motors: Motors{
			Count: 2, Displacement: units.Volume(units.Cm3.ToBase(50.9)), Pressure: 150 * kgfCm2,
			Flow: units.Flow(units.LPerMin.ToBase(81)), Efficiency: 1,
		},
		Worm:   Worm{Ratio: 50},
		Chains: []Chain{chain(31, 21), chain(22, 32)},
		Cone: Cone{
			Large: 44.5 * mm, Small: 32 * mm, Length: 54 * mm, Taper: 0.12, Friction: 0.15,
			Yield: 3600 * kgfCm2, ScrewDiameter: 11.3 * mm, ScrewYield: 7500 * kgfCm2,
		},
		Keys:   Keys{Diameter: 55.9 * mm, Width: 10.5 * mm, Height: 8 * mm, Length: 19 * mm, Duty: LightShock},
		Pin:    Pin{Diameter: 13 * mm},
		Cutter: Cutter{Teeth: 18, Depth: 13 * mm, Width: 10.7 * mm, Feed: 0.25 * mm, CuttingForce: 2200 * mpa},
	}
}

func modelOf(t *testing.T, edit func(*Machine)) *Model {
	t.Helper()
	m := tbl0664()
	edit(&m)
	model, err := NewModel(m)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func asBuilt(*Machine) {}

func near[T ~float64](t *testing.T, what string, got T, want float64) {
	t.Helper()
	if !(math.Abs(float64(got)/want-1) <= 0.005) {
		t.Errorf("%s = %.6g, want %.6g", what, float64(got), want)
	}
}

func checkOf(m *Model, part string, mode Mode) Check {
	return weakest(m.checks, func(c Check) bool { return c.Part == part && c.Mode == mode })
}

func TestMotorsAndWorm(t *testing.T) {
	m := modelOf(t, asBuilt)
	shafts := m.Shafts(m.SpindleTorque(150 * kgfCm2))
	near(t, "motor torque", shafts[0].Torque/kgfCm, 2430)
	near(t, "worm torque", shafts[1].Torque/kgfCm, 121500)
	near(t, "worm speed", shafts[1].Speed, 15.9)
	near(t, "middle shaft's speed", shafts[2].Speed, 15.9*31/21)
	near(t, "spindle torque", shafts[3].Torque/kgfCm, 121500.0*21/31*32/22)
}

func TestLosses(t *testing.T) {
	m := modelOf(t, func(m *Machine) { m.Chains, m.Motors.Efficiency, m.Motors.IdlePressure = nil, 0.5, 50*kgfCm2 })
	near(t, "torque", m.SpindleTorque(150*kgfCm2)/kgfCm, 121500/3)
	near(t, "pressure", m.MotorPressure(40500*kgfCm)/kgfCm2, 150)
	if got := m.SpindleTorque(40 * kgfCm2); got != 0 {
		t.Errorf("below the idle pressure: %v", got)
	}
}

func TestChains(t *testing.T) {
	torque := 1987 / (80 * 2 * math.Pi / 60) * nm
	for teeth, want := range map[int][2]float64{31: {3.67, 120.6}, 22: {2.61, 169.9}} {
		c := tbl0664().Chains[0]
		c.Driver, c.Driven = teeth, teeth
		l := c.load(torque, 80)
		near(t, "safety", l.Safety, want[0])
		near(t, "pin pressure", l.PinPressure/mpa, want[1])
		near(t, "needed safety", l.NeededSafety, 7.254)
		near(t, "allowed pressure", l.AllowedPressure/mpa, 32.18)
	}
}

func TestKey(t *testing.T) {
	shear, crushing := tbl0664().Keys.stresses(68067 * kgfCm)
	near(t, "shear", shear/kgfCm2, 12207)
	near(t, "crushing", crushing/kgfCm2, 32043)
	m := modelOf(t, func(m *Machine) { m.Keys.AllowedShear, m.Keys.AllowedCrushing = 1200*kgfCm2, 1500*kgfCm2 })
	oneKey := units.Torque(keyShare * m.machine.connectorShare())
	near(t, "capacity in shear", oneKey*checkOf(m, "keys", Shear).Capacity/kgfCm, 6691)
	near(t, "capacity in crushing", oneKey*checkOf(m, "keys", Crushing).Capacity/kgfCm, 3186)
}

func TestCutters(t *testing.T) {
	c := tbl0664().Cutter
	near(t, "20 in power", c.Power(25)/units.Kilowatt, 0.574)
	near(t, "20 in torque", c.Torque()/nm, 219.2)
	c.Depth, c.Teeth = 9.3*mm, 4
	near(t, "4 in power", c.Power(45)/units.Kilowatt, 0.164)
	near(t, "4 in torque", c.Torque()/nm, 34.8)
}

func TestCone(t *testing.T) {
	c := tbl0664().Cone
	near(t, "screw force", c.ScrewForce()/kgf, 1446)
	near(t, "slip torque", c.SlipTorque()/kgfCm, 3458)
	near(t, "largest force", c.LargestForce()/kgf, 22426)
}

func TestAfterSlip(t *testing.T) {
	near(t, "connector's torque", 219.2*tbl0664().connectorShare(), 131.7)
	for duty, allowed := range map[Duty]float64{Steady: 50, Shock: 30} {
		c := checkOf(modelOf(t, func(m *Machine) { m.Keys.Duty = duty }), "keys", Crushing)
		near(t, "crushing", c.Value/float64(mpa), 34.9)
		near(t, "allowed", c.Limit/float64(mpa), allowed)
	}
}

func TestLimits(t *testing.T) {
	for name, c := range map[string]struct {
		edit                  func(*Machine)
		holding, slipped, why string
		overload              float64 // N·m
	}{
		"as built":         {asBuilt, "chain1", "chain1", "cone slips", 339.1},
		"no chains":        {func(m *Machine) { m.Chains = nil }, "cone", "keys", "cone slips", 339.1},
		"a light cut":      {func(m *Machine) { m.Cutter.Teeth = 4 }, "chain1", "chain1", "wear limit of chain1", 67.97},
		"a loose cone":     {func(m *Machine) { m.Chains, m.Cone.Friction = nil, 0.05 }, "cone", "keys", "crushing limit of keys", 219.2 * 40 / 34.9},
		"a tight cone":     {func(m *Machine) { m.Cone.Friction = 0.5 }, "chain1", "chain1", "half the breaking load of chain1", 429.3},
		"a weak worm":      {func(m *Machine) { m.Chains, m.Worm.Rating = nil, 100*nm }, "worm", "worm", "worm", 100},
		"too heavy for it": {func(m *Machine) { m.Chains, m.Cutter.Teeth = nil, 36 }, "cone", "keys", "cone slips", 339.1},
	} {
		m := modelOf(t, c.edit)
		limit, why := m.Overload()
		near(t, name, limit/nm, c.overload)
		if m.WeakestBeforeSlip().Part != c.holding || m.WeakestAfterSlip().Part != c.slipped || !strings.Contains(why, c.why) {
			t.Errorf("%s: holding %s, slipped %s, overload by %s", name, m.WeakestBeforeSlip().Part, m.WeakestAfterSlip().Part, why)
		}
	}
}

func TestImpossibleGeometryIsNamed(t *testing.T) {
	for field, edit := range map[string]func(*Machine){
		"cone.small_diameter":        func(m *Machine) { m.Cone.Small = 50 * mm },
		"cone.screw_diameter":        func(m *Machine) { m.Cone.ScrewDiameter = 40 * mm },
		"keys.width":                 func(m *Machine) { m.Keys.Width = 60 * mm },
		"keys.height":                func(m *Machine) { m.Keys.Height = 60 * mm },
		"keys.fit":                   func(m *Machine) { m.Keys.Fit = 9 },
		"pin.diameter":               func(m *Machine) { m.Pin.Diameter = 40 * mm },
		"chains[1].centres":          func(m *Machine) { m.Chains[1].Centres = 100 * mm },
		"chains[0].allowed_pressure": func(m *Machine) { m.Chains[0].Pitch = 19.05 * mm },
		"chains[0].breaking_load":    func(m *Machine) { m.Chains[0].BreakingLoad = 14 * units.Newton },
		"motors.efficiency":          func(m *Machine) { m.Motors.Efficiency = 85 },
	} {
		m := tbl0664()
		edit(&m)
		_, err := NewModel(m)
		if fault, ok := errors.AsType[*engine.FieldError](err); !ok || fault.Field != field {
			t.Errorf("%s: %v", field, err)
		}
	}
}

func figuresOf(v reflect.Value) (all []reflect.Value) {
	switch v.Kind() {
	case reflect.Float64:
		all = append(all, v)
	case reflect.Struct:
		for i := range v.NumField() {
			all = append(all, figuresOf(v.Field(i))...)
		}
	case reflect.Slice:
		for i := range v.Len() {
			all = append(all, figuresOf(v.Index(i))...)
		}
	default:
	}
	return all
}

func TestAnyInputGivesAnErrorOrFiniteFigures(t *testing.T) {
	wild := rapid.OneOf(rapid.Float64(), rapid.Float64Range(0, 100), rapid.SampledFrom([]float64{0, 1e-6, 1e9, math.NaN(), math.Inf(1)}))
	proptest.Check(t, func(t *rapid.T) {
		m := tbl0664()
		figures := figuresOf(reflect.ValueOf(&m).Elem())
		for range rapid.IntRange(1, 3).Draw(t, "edits") {
			figures[rapid.IntRange(0, len(figures)-1).Draw(t, "figure")].SetFloat(wild.Draw(t, "value"))
		}
		model, err := NewModel(m)
		if err != nil {
			return
		}
		limit, _ := model.Overload()
		results := []float64{float64(limit), float64(model.MotorPressure(limit))}
		for _, c := range model.Checks() {
			results = append(results, c.Value, c.Limit, float64(c.Capacity))
		}
		for _, r := range results {
			if !(r > 0) || math.IsInf(r, 0) {
				t.Fatalf("results %v, warnings %v", results, model.Warnings())
			}
		}
	})
}

func TestACutAtCapacityHasNoMargin(t *testing.T) {
	for _, c := range modelOf(t, asBuilt).Checks() {
		m := modelOf(t, func(m *Machine) { m.Cutter.Feed *= units.Length(c.Capacity / m.Cutter.Torque()) })
		near(t, c.Part+" "+string(c.Mode), checkOf(m, c.Part, c.Mode).Value, c.Limit)
	}
}
