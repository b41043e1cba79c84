package alarms_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"pgregory.net/rapid"

	"rigfloor/alarms"
	"rigfloor/internal/test/proptest"
)

var start = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)

func at(seconds int) time.Time { return start.Add(time.Duration(seconds) * time.Second) }

func want(t *testing.T, a *alarms.Alarm, state alarms.State, active bool) {
	t.Helper()
	if m := a.Memory(); m.State() != state || m.Active() != active {
		t.Fatalf("got %v, active %v; want %v, active %v", m.State(), m.Active(), state, active)
	}
}

func Example() {
	a := alarms.Alarm{Definition: alarms.Definition{Deadband: 5}}
	for _, value := range []float64{90, 101, 97, 94} {
		a.Observe(start, value, 100)
		fmt.Println(value, a.Memory().State())
	}
	// Output:
	// 90 normal
	// 101 unacknowledged
	// 97 unacknowledged
	// 94 returned_unacknowledged
}

func TestConditionOverTime(t *testing.T) {
	nan := math.NaN()
	two := alarms.Delay{Time: 2 * time.Second}
	for name, c := range map[string]struct {
		def    alarms.Definition
		values []float64 // one a second, against a limit of 10
		active string
	}{
		"the limit itself is normal": {alarms.Definition{}, []float64{10, 10.1, 10}, "-A-"},
		"low limit":                  {alarms.Definition{Below: true, Deadband: 2}, []float64{11, 9, 11, 12}, "-AA-"},
		"on delay restarts":          {alarms.Definition{On: two}, []float64{11, 11, 9, 11, 11, 11}, "-----A"},
		"off delay restarts":         {alarms.Definition{Off: two}, []float64{11, 9, 9, 11, 9, 9, 9}, "AAAAAA-"},
		"count":                      {alarms.Definition{On: alarms.Delay{Count: 3}}, []float64{11, 11, 9, 11, 11, 11}, "-----A"},
		"bad data never clears":      {alarms.Definition{}, []float64{11, nan, nan, 9}, "AAA-"},
		"a gap is not off delay":     {alarms.Definition{Off: two}, []float64{11, 9, nan, nan, 9, 9, 9}, "AAAAAA-"},
		"a gap keeps the evidence":   {alarms.Definition{On: two}, []float64{11, 11, nan, 11, 11}, "----A"},
	} {
		t.Run(name, func(t *testing.T) {
			a, got := alarms.Alarm{Definition: c.def}, ""
			for i, v := range c.values {
				a.Observe(at(i), v, 10)
				got += map[bool]string{true: "A", false: "-"}[a.Memory().Active()]
			}
			if got != c.active {
				t.Errorf("got %s, want %s", got, c.active)
			}
		})
	}
}

func TestAcknowledgeBeforeAndAfterReturn(t *testing.T) {
	var a alarms.Alarm
	if a.Acknowledge() {
		t.Error("acknowledged a normal alarm")
	}
	a.Set(at(0), true)
	a.Acknowledge()
	want(t, &a, alarms.Acknowledged, true)
	a.Set(at(1), false)
	want(t, &a, alarms.Normal, false)

	a.Set(at(2), true)
	a.Set(at(3), false)
	want(t, &a, alarms.ReturnedUnacknowledged, false)
	a.Acknowledge()
	want(t, &a, alarms.Normal, false)
}

func TestLatchHoldsAndReportsEachOccurrence(t *testing.T) {
	a := alarms.Alarm{Definition: alarms.Definition{Latch: true}}
	a.Set(at(0), true)
	if a.Set(at(1), false) {
		t.Error("a latched alarm reported its return")
	}
	want(t, &a, alarms.Unacknowledged, true)
	if !a.Set(at(2), true) {
		t.Error("the second occurrence was not reported")
	}
	a.Set(at(3), false)
	a.Acknowledge()
	want(t, &a, alarms.Normal, false)
}

func TestSilencesEndInAFreshAlarm(t *testing.T) {
	for state, c := range map[alarms.State]struct{ begin, end func(*alarms.Alarm) bool }{
		alarms.Shelved: {
			func(a *alarms.Alarm) bool { return a.Shelve(at(60)) && !a.Expire(at(59)) },
			func(a *alarms.Alarm) bool { return a.Expire(at(60)) },
		},
		alarms.Suppressed: {
			func(a *alarms.Alarm) bool { return a.Suppress(true) },
			func(a *alarms.Alarm) bool { return a.Suppress(false) },
		},
		alarms.OutOfService: {
			func(a *alarms.Alarm) bool { return a.SetOutOfService(true) && !a.Shelve(at(60)) },
			func(a *alarms.Alarm) bool { return a.SetOutOfService(false) },
		},
	} {
		t.Run(state.String(), func(t *testing.T) {
			var a alarms.Alarm
			a.Raise()
			a.Acknowledge()
			if !c.begin(&a) {
				t.Fatal("did not begin")
			}
			want(t, &a, state, true)
			if !c.end(&a) {
				t.Fatal("did not end")
			}
			want(t, &a, alarms.Unacknowledged, true)
		})
	}
}

func TestWhatComesAndGoesUnderSuppressionNeedsNoAcknowledgement(t *testing.T) {
	var a alarms.Alarm
	if a.Suppress(true) {
		t.Error("suppressing an idle alarm was a transition")
	}
	a.Set(at(0), true)
	a.Set(at(1), false)
	a.Suppress(false)
	want(t, &a, alarms.Normal, false)
}

func TestOnlyAnAcknowledgementAnswersAnAlarm(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		a := alarms.Alarm{Definition: alarms.Definition{Latch: rapid.Bool().Draw(t, "latch")}}
		a.Raise()
		for i := range 30 {
			on := rapid.Bool().Draw(t, "on")
			steps := []func() bool{
				func() bool { return a.Set(at(i), on) },
				func() bool { return a.Suppress(on) },
				func() bool { return a.SetOutOfService(on) },
				func() bool { return a.Shelve(at(i + 3)) },
				func() bool { return a.Expire(at(i)) },
				a.Unshelve,
			}
			steps[rapid.IntRange(0, len(steps)-1).Draw(t, "step")]()
		}
		a.Unshelve()
		a.SetOutOfService(false)
		a.Suppress(false)
		if s := a.Memory().State(); s != alarms.Unacknowledged && (a.Latch || s != alarms.ReturnedUnacknowledged) {
			t.Fatalf("it ended as %v", s)
		}
	})
}

func TestNoiseOnALimitGivesOneAlarm(t *testing.T) {
	a := alarms.Alarm{Definition: alarms.Definition{Deadband: 2, Off: alarms.Delay{Time: 5 * time.Second}}}
	noise, transitions := rand.New(rand.NewPCG(1, 2)), 0
	for i := range 3600 * 20 {
		if a.Observe(start.Add(time.Duration(i)*50*time.Millisecond), 100+2*noise.NormFloat64(), 100) {
			transitions++
		}
	}
	if transitions != 1 {
		t.Errorf("%d transitions in an hour, want 1", transitions)
	}
}

// A journal that follows the return values must never fall behind the state.
func TestEveryChangeIsReported(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		a := alarms.Alarm{Definition: alarms.Definition{Latch: rapid.Bool().Draw(t, "latch")}}
		for i := range 40 {
			on := rapid.Bool().Draw(t, "on")
			steps := []func() bool{
				func() bool { return a.Set(at(i), on) },
				func() bool { return a.Suppress(on) },
				func() bool { return a.SetOutOfService(on) },
				func() bool { return a.Shelve(at(i + 3)) },
				func() bool { return a.Expire(at(i)) },
				a.Raise, a.Acknowledge, a.Unshelve,
			}
			before := a.Memory()
			reported := steps[rapid.IntRange(0, len(steps)-1).Draw(t, "step")]()
			if after := a.Memory(); !reported && (after.State() != before.State() || after.Active() != before.Active()) {
				t.Fatalf("%+v became %+v unreported", before, after)
			}
		}
	})
}
