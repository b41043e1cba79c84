package strokerecord

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/record"
	"rigfloor/internal/test/cardtest"
)

func model(t testing.TB, text string) *rodpump.Model {
	t.Helper()
	file, err := wellfile.Load(fstest.MapFS{"w.yaml": {Data: []byte(text)}}, "w.yaml")
	if err != nil {
		t.Fatal(err)
	}
	m, err := rodpump.NewModel(file.Well)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func withoutMoment() string {
	return strings.Replace(cardtest.Well004("X"), "  counterbalance_moment: X\n", "", 1)
}

func build(t testing.TB, w Well) Result {
	t.Helper()
	measured, c := cardtest.Load(t, "well_004"), rodpump.Card{Period: 8730 * time.Millisecond}
	for i := range 200 {
		position, load := measured.At(float64(i) / 200)
		c.Position, c.Load = append(c.Position, units.Length(position)), append(c.Load, units.Force(load))
	}
	r, err := Build(w, time.Unix(0, 0), c)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func number(r *record.Record, key string) float64 {
	if f, ok := r.Field(key); ok {
		return f.Number
	}
	return math.NaN()
}

func near(t *testing.T, r *record.Record, key string, want, tolerance float64) {
	t.Helper()
	if got := number(r, key); !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %v, want %v ± %v", key, got, want, tolerance)
	}
}

func TestBothSystemsGiveTheSameFigures(t *testing.T) {
	m := model(t, strings.Replace(cardtest.Well004("850000 in*lbf"), "speed:", "tubing: {pressure: 700 psi}\nspeed:", 1))
	field, metric := build(t, Well{Model: m}), build(t, Well{Model: m, Units: units.Metric})
	for _, c := range []struct {
		field, metric string
		factor        float64
	}{
		{"pump_stroke_in", "pump_stroke_mm", 25.4}, {"net_stroke_in", "net_stroke_mm", 25.4},
		{"fluid_load_lbf", "fluid_load_kn", 0.004448222}, {"fillage_pct", "fillage_pct", 1},
		{"production_bpd", "production_m3d", 0.1589873}, {"intake_pressure_psi", "intake_pressure_mpa", 0.006894757},
		{"polished_rod_power_hp", "polished_rod_power_kw", 0.7457}, {"rod4_load_pct", "rod4_load_pct", 1},
		{"counterbalance_change_inlbf", "counterbalance_change_knm", 0.0001129848},
	} {
		want := c.factor * number(field.Stroke, c.field)
		near(t, metric.Stroke, c.metric, want, 1e-5*math.Abs(want))
	}
	columns := metric.Card.Curve.Columns
	if load := columns[len(columns)-1]; load.Key != "pump_load_kn" || math.Abs(load.Values[50]-0.004448222*float64(field.Analysis.Pump.Load[50])) > 0.001 {
		t.Errorf("last column %s has %v", load.Key, load.Values[50])
	}
}

func TestAdviceInWords(t *testing.T) {
	const light, heavy = "850000 in*lbf", "1250000 in*lbf"
	weights := func(moment, keys string) string {
		return cardtest.Well004(moment + "\n  counterweights: {weight: 10000 lbf" + keys + "}")
	}
	for want, file := range map[string]string{
		"outward to change their moment by": cardtest.Well004(light),
		"leave it as it is":                 cardtest.Well004("1039000 in*lbf"),
		"not known. Set it to 1,0":          withoutMoment(),
		" in inward, for":                   weights(heavy, ""),
		"10 in outward, to 70 in from":      weights(light, ", position: 60 in, outermost: 70 in"),
		"runs out there: take off":          weights(heavy, ", position: 60 in, innermost: 50 in"),
		"Leave the counterweights where":    weights(light, ", position: 70 in, outermost: 70 in"),
	} {
		if got := build(t, Well{Model: model(t, file)}).Advice.String(); !strings.Contains(got, want) {
			t.Errorf("advice %q lacks %q", got, want)
		}
	}
}

func TestFollowingTheAdviceGivesThePromisedTorque(t *testing.T) {
	const weights = "850000 in*lbf\n  counterweights: {weight: 10000 lbf, position: 60 in"
	free := build(t, Well{Model: model(t, cardtest.Well004(weights+"}"))}).Stroke
	near(t, free, "counterweight_move_in", 18.9, 3)
	near(t, free, "peak_torque_balanced_inlbf", 301000, 9000)

	short := build(t, Well{Model: model(t, cardtest.Well004(weights+", outermost: 70 in}"))}).Stroke
	moved := build(t, Well{Model: model(t, cardtest.Well004("950000 in*lbf"))}).Stroke
	near(t, short, "peak_torque_balanced_inlbf", number(moved, "peak_torque_inlbf"), 1)
	near(t, short, "counterbalance_shortfall_inlbf", number(moved, "counterbalance_change_inlbf"), 1)
}

func TestAirPressureIsAdvisedWithoutThePresentOne(t *testing.T) {
	air := func(tank string) Result {
		_, rest, _ := strings.Cut(cardtest.Well004(""), "speed:")
		unit := "unit: {model: A-456D-305-144, stroke: 128 in, air: {constant: 50 in2, beam_pressure: 80 psi" + tank + "}}\n"
		return build(t, Well{Model: model(t, unit+"speed:"+rest)})
	}
	first := air("")
	if !strings.HasPrefix(first.Advice.String(), "Set the air tank to ") {
		t.Fatalf("advice %q", first.Advice.String())
	}
	set := air(", tank_pressure: " + say(words{}, *first.Balance.TankPressure, units.PSI)).Stroke
	near(t, set, "counterbalance_error_pct", 0, 0.5)
}

// readings are what a meter that lags by six points shows for a moment.
func readings(t testing.TB, moment string, meter func(torque float64) float64) []float64 {
	torque := build(t, Well{Model: model(t, cardtest.Well004(moment))}).Analysis.Torque
	noise, values := rand.New(rand.NewPCG(1, 2)), make([]float64, len(torque))
	for i, v := range torque {
		values[(i+6)%len(values)] = meter(float64(v)/1e4) + 0.5*noise.NormFloat64()
	}
	return values
}

func TestTheMotorGivesThePresentMoment(t *testing.T) {
	unknown := model(t, withoutMoment())
	for name, meter := range map[string]func(float64) float64{
		"signed power":  func(q float64) float64 { return 3 + q },
		"clipped power": func(q float64) float64 { return max(0, 2+q) },
		"lossy power":   func(q float64) float64 { return 2 + max(q/0.85, q*0.85) + q*q/300 },
		"line current":  func(q float64) float64 { return math.Hypot(15, q+1) },
		"drive current": func(q float64) float64 { return 5 + math.Abs(q) },
	} {
		for text, moment := range map[string]float64{"700000": 700e3, "1039000": 1039e3, "1300000": 1300e3} {
			t.Run(name+" "+text, func(t *testing.T) {
				motor := &rodpump.MotorReadings{Values: readings(t, text+" in*lbf", meter), Current: strings.HasSuffix(name, "current")}
				r := build(t, Well{Model: unknown, Motor: motor})
				near(t, r.Stroke, "counterbalance_estimated_inlbf", moment, 0.04*moment)
				near(t, r.Stroke, "balance_estimated", 1, 0)
			})
		}
	}
}

func TestAPoorFitGivesNoEstimate(t *testing.T) {
	for name, meter := range map[string]func(float64) float64{
		"noise":    func(float64) float64 { return 20 },
		"reversed": func(q float64) float64 { return -q },
		"infinite": func(float64) float64 { return math.Inf(1) },
	} {
		motor := &rodpump.MotorReadings{Values: readings(t, "850000 in*lbf", meter)}
		if r := build(t, Well{Model: model(t, withoutMoment()), Motor: motor}); r.Balance.Error != nil {
			t.Errorf("%s: %s", name, r.Advice.String())
		}
	}
}

func TestAStatedMomentWinsButIsQuestioned(t *testing.T) {
	motor := &rodpump.MotorReadings{Values: readings(t, "1100000 in*lbf", math.Abs)}
	r := build(t, Well{Model: model(t, cardtest.Well004("850000 in*lbf")), Motor: motor})
	near(t, r.Stroke, "counterbalance_error_pct", -18.2, 2.5)
	if warning, _ := r.Stroke.Field("warning"); !strings.Contains(warning.Text, "motor") || r.Balance.Estimated {
		t.Errorf("warning %q, advice %q", warning.Text, r.Advice.String())
	}
}

func TestWeightsThatCannotBeAreRefused(t *testing.T) {
	for keys, want := range map[string]string{
		"position: 60 in":                                    "weight",
		"weight: 10000":                                      "unit",
		"weight: 10000 lbf, outermost: 70 in":                "present position",
		"weight: 5 tf, position: 80 in, outermost: 70 in":    "not between",
		"weight: 10000 lbf, position: 1 m, innermost: 50 in": "not between",
	} {
		file := cardtest.Well004("850000 in*lbf\n  counterweights: {" + keys + "}")
		if _, err := wellfile.Load(fstest.MapFS{"w.yaml": {Data: []byte(file)}}, "w.yaml"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", keys, err)
		}
	}
}

func BenchmarkBuildWithMotor(b *testing.B) {
	w := Well{Model: model(b, withoutMoment()), Motor: &rodpump.MotorReadings{Values: readings(b, "850000 in*lbf", math.Abs)}}
	for b.Loop() {
		build(b, w)
	}
}
