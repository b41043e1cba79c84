package board

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"rigfloor/engine/units"
	"rigfloor/internal/test/proptest"
)

// pull takes the value through these, and back to zero.
func (b *box) pull(values ...float64) {
	for _, v := range append(values, 0) {
		b.point.Observe(b.now, v)
	}
}

func (b *box) must(v Verb, duration string) {
	b.t.Helper()
	if err := b.do(v, duration); err != nil {
		b.t.Fatal(err)
	}
}

func (b *box) want(text string) {
	b.t.Helper()
	if got := summary(b.state()); got != text {
		b.t.Errorf("got  %s\nwant %s", got, text)
	}
}

func summary(a Alarm) string {
	if a.Value == nil {
		return fmt.Sprintf("%s -/%v %s", a.State, *a.Limit, a.Message)
	}
	return fmt.Sprintf("%s %v/%v x%d %s", a.State, *a.Value, *a.Limit, a.Occurrences, a.Message)
}

func TestSilencingIsNotAcknowledging(t *testing.T) {
	silences := map[string]struct{ begin, end func(*box) }{
		"expiry":     {func(b *box) { b.must(Shelve, "2s") }, func(b *box) { b.wait(2 * time.Second) }},
		"unshelving": {func(b *box) { b.must(Shelve, "1h"); b.must(Shelve, "2h") }, func(b *box) { b.must(Unshelve, "") }},
		"service":    {func(b *box) { b.must(Shelve, "1h"); b.must(OutOfService, "") }, func(b *box) { b.must(InService, "") }},
		"restart":    {func(b *box) { b.must(Shelve, "1h") }, func(b *box) { b.restart(2 * time.Hour); b.wait(time.Second) }},
		"reload":     {func(b *box) { b.must(OutOfService, "") }, func(b *box) { b.define(); b.restart(0); b.must(InService, "") }},
	}
	nothing, dealtWith := func(*box) {}, func(b *box) { b.pull(); b.must(Ack, "") }
	for name, c := range map[string]struct {
		latch          bool
		before, during func(*box)
		want           string
	}{
		"latched":             {true, func(b *box) { b.pull(15) }, nothing, "unacknowledged 15/10 x1 15 past 10"},
		"latched, ends":       {true, nothing, func(b *box) { b.pull(15) }, "unacknowledged 15/10 x1 15 past 10"},
		"returned":            {false, func(b *box) { b.pull() }, nothing, "returned_unacknowledged 11/10 x1 Cleared: 11 past 10"},
		"returns":             {false, nothing, func(b *box) { b.pull() }, "returned_unacknowledged 11/10 x1 Cleared: 11 past 10"},
		"dealt with":          {true, dealtWith, nothing, "normal 11/10 x1 Cleared: 11 past 10"},
		"acknowledged, ends":  {true, func(b *box) { b.must(Ack, "") }, func(b *box) { b.pull() }, "normal 11/10 x1 Cleared: 11 past 10"},
		"latched within":      {true, dealtWith, func(b *box) { b.pull(11, 14); b.pull(12) }, "unacknowledged 14/10 x2 14 past 10 The latest of 2 was 12, against 10."},
		"a condition within":  {false, dealtWith, func(b *box) { b.pull(14) }, "normal 14/10 x1 Cleared: 14 past 10"},
		"an event within":     {false, dealtWith, func(b *box) { b.point.Raise(b.now, 14); b.point.Set(b.now, false) }, "returned_unacknowledged 14/10 x1 Cleared: 14 past 10"},
		"suppressed within":   {true, dealtWith, func(b *box) { b.point.Suppress(b.now, true); b.pull(14); b.point.Suppress(b.now, false) }, "normal 14/10 x1 Cleared: 14 past 10"},
		"acknowledged, stays": {true, func(b *box) { b.pull(15); b.point.Observe(b.now, 12); b.must(Ack, "") }, nothing, "unacknowledged 12/10 x1 12 past 10"},
	} {
		for way, silence := range silences {
			t.Run(name+"/"+way, func(t *testing.T) {
				b := newBox(t)
				b.spec.Latch, b.disk = c.latch, nil
				b.restart(0)
				b.point.Observe(b.now, 11)
				c.before(b)
				silence.begin(b)
				c.during(b)
				if s := b.state().State; s != "shelved" && s != "out_of_service" {
					t.Errorf("%s while silenced", s)
				}
				silence.end(b)
				b.want(c.want)
			})
		}
	}
}

func TestTheWorstIsKeptUntilItIsAcknowledged(t *testing.T) {
	b := newBox(t)
	b.pull(16)
	b.restart(time.Second)
	b.pull(12, 13)
	b.want("unacknowledged 16/10 x2 16 past 10 The latest of 2 was 13, against 10.")
	if e := b.events[1]; *e.LatestValue != 12 || *b.state().LatestValue != 13 || e.PresentLimit != nil {
		t.Errorf("the second occurrence's own value is lost: %+v", e)
	}
	b.pull(11, 17)
	b.must(Ack, "")
	b.want("normal 17/10 x3 Cleared: 17 past 10")
	b.pull(12)
	b.want("unacknowledged 12/10 x1 12 past 10")
}

func TestWhichIsWorst(t *testing.T) {
	type event struct{ value, limit float64 }
	for name, c := range map[string]struct {
		below, eitherSign bool
		events            []event
		want              string
	}{
		"a low limit":         {true, false, []event{{8, 10}, {3, 10}, {9, 10}}, "3/10 x3 3 past 10 The latest of 3 was 9, against 10."},
		"either sign":         {false, true, []event{{12, 10}, {-19, 10}, {15, 10}}, "-19/10 x3 -19 past 10 The latest of 3 was 15, against 10."},
		"a negative limit":    {true, false, []event{{-19, -10}, {-12, -10}}, "-19/-10 x2 -19 past -10 The latest of 2 was -12, against -10."},
		"a limit of zero":     {false, false, []event{{5, 0}, {2, 0}}, "5/0 x2 5 past 0 The latest of 2 was 2, against 0."},
		"a limit that rose":   {false, false, []event{{15, 10}, {110, 100}}, "15/10 x2 15 past 10 The latest of 2 was 110, against 100."},
		"a limit that fell":   {false, false, []event{{110, 100}, {15, 10}}, "15/10 x2 15 past 10"},
		"a low one that fell": {true, false, []event{{50, 100}, {9, 10}}, "50/100 x2 50 past 100 The latest of 2 was 9, against 10."},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBox(t)
			b.must(Ack, "")
			b.spec.Below, b.spec.EitherSign = c.below, c.eitherSign
			for _, e := range c.events {
				b.spec.Limit = &e.limit
				b.restart(time.Second)
				b.point.Raise(b.now, e.value)
			}
			b.want("unacknowledged " + c.want)
		})
	}
}

func TestAChangedLimit(t *testing.T) {
	b := newBox(t)
	b.point.Observe(b.now, 15)
	b.spec.Limit = new(12.0)
	b.define()
	b.point.Observe(b.now, 13)
	b.want("unacknowledged 15/12 x1 15 past 12") // it still stands
	b.spec.Limit = new(20.0)
	b.define()
	b.pull(13)
	b.want("unacknowledged 15/12 x1 15 past 12")
	b.pull(21)
	if a := b.state(); *a.LatestValue != 21 || *a.PresentLimit != 20 {
		t.Errorf("latest: %+v", a)
	}
	b.must(Ack, "")
	if got := summary(b.events[len(b.events)-1]); got != "normal 15/12 x2 Cleared: 15 past 12 The latest of 2 was 21, against 20." {
		t.Errorf("the acknowledgement is journalled as %s", got)
	}
	b.want("normal -/20 Normal.")
}

func TestAnAcknowledgementIsForOneOccurrence(t *testing.T) {
	b := newBox(t)
	ack := func(id string) (bool, error) {
		_, changed, err := b.board.Do(b.now, AlarmRequest{By: "driller", OccurrenceID: id}.Command(over, Ack))
		return changed, err
	}
	first := b.state().OccurrenceID
	b.pull()
	b.pull(12)
	second := b.state().OccurrenceID
	b.restart(time.Second)
	if changed, err := ack(first); changed || !errors.Is(err, ErrWrongState) || len(b.events) != 2 {
		t.Errorf("a stale one: %v, %v", changed, err)
	}
	b.want("unacknowledged 12/10 x2 12 past 10")
	for _, want := range []bool{true, false} {
		if changed, err := ack(second); changed != want || err != nil {
			t.Errorf("changed %v, want %v: %v", changed, want, err)
		}
	}
}

func TestAStateThatVersion1Saved(t *testing.T) {
	b := newBox(t)
	b.disk = []byte(`{"latched":true,"unacknowledged":true,"value":16,"message":"as it was"}`)
	b.restart(0)
	id := b.state().OccurrenceID
	if b.restart(0); id == "" || b.state().OccurrenceID != id {
		t.Errorf("the id %q became %q", id, b.state().OccurrenceID)
	}
	b.pull(12)
	b.want("unacknowledged 16/10 x2 as it was The latest of 2 was 12, against 10.")
}

func TestFiguresAgreeWithTheVerdict(t *testing.T) {
	for _, c := range []struct {
		value, limit float64
		unit         units.Unit
		want         string
	}{
		{36000.4, 30729.87, units.FtLbf, "36,000 ft-lbf, 30,730 ft-lbf"},
		{30730.2, 30729.87, units.FtLbf, "30,730.2 ft-lbf, 30,729.9 ft-lbf"},
		{999.996, 1000, units.FtLbf, "999.996 ft-lbf, 1,000 ft-lbf"},
		{-10.03, 10, units.Pct, "-10.03%, 10%"},
	} {
		if v, l := apart(c.unit.ToBase(c.value), c.unit.ToBase(c.limit), c.unit, true); v+", "+l != c.want {
			t.Errorf("got %s, %s; want %s", v, l, c.want)
		}
	}
	proptest.Check(t, func(t *rapid.T) {
		unit := rapid.SampledFrom([]units.Unit{units.FtLbf, units.Metric.Unit(units.FtLbf), units.Pct}).Draw(t, "unit")
		limit := rapid.Float64Range(0.01, 1e6).Draw(t, "limit")
		side := rapid.SampledFrom([]float64{-1, 1}).Draw(t, "side")
		v, l := apart(limit*(1+side*math.Pow(10, -rapid.Float64Range(1, 11).Draw(t, "closeness"))), limit, unit, false)
		read := func(s string) float64 {
			n, _ := strconv.ParseFloat(strings.NewReplacer(",", "", "%", "").Replace(strings.Fields(s)[0]), 64)
			return n
		}
		if side*(read(v)-read(l)) <= 0 || side*(read(v)-unit.FromBase(limit)) <= 0 {
			t.Fatalf("%s against %s, on side %v", v, l, side)
		}
	})
}
