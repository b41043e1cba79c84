package record

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/engine/units"
)

func TestNoKindOfRecordPanics(t *testing.T) {
	names := map[string]bool{}
	for k := range math.MaxUint8 + 1 {
		r := Record{Kind: Kind(k)}
		if name := r.Kind.String(); name == "" || names[name] || len(r.AppendJSON(nil)) == 0 {
			t.Errorf("kind %d is named %q", k, name)
		}
		names[r.Kind.String()] = true
	}
	if class := Kind(200).Class(); class != Event {
		t.Errorf("an unknown kind is of class %d, which a full store drops early", class)
	}
}

func TestAQuantityIsWrittenAndReadInEitherSystem(t *testing.T) {
	l := &Layout{Kind: Makeup}
	peak, absent := l.Quantity("peak", units.FtLbf, ""), l.Quantity("absent", units.Lbf, "")
	for system, key := range map[units.System]string{units.Oilfield: "peak_ftlbf", units.Metric: "peak_knm"} {
		d := l.New("tong", time.Time{}, system)
		peak.Add(d, float64(10_000*units.FootPound))
		absent.Add(d, Known[units.Force](nil))
		if len(d.Fields) != 1 || d.Fields[0].Key != key || d.ID == "" {
			t.Errorf("%s: %+v", system, d.Record)
		}
		// 1 ft-lbf is 1.355818 N·m (NIST SP 811).
		if a, b := peak.Of(d.Record, units.Oilfield), peak.Of(d.Record, units.Metric); math.Abs(a-10_000) > 1e-6 || math.Abs(b-13.55818) > 1e-5 {
			t.Errorf("%s: read %v and %v", system, a, b)
		}
		if v := absent.Of(d.Record, system); !math.IsNaN(v) {
			t.Errorf("%s: a gap read as %v", system, v)
		}
	}
}

func TestAFamilyHasAFieldForEachPart(t *testing.T) {
	l := &Layout{Kind: Stroke}
	l.Number("spm", "spm", "")
	l.Family("{}_load", "rod[0-9]+", units.Lbf, "")
	var keys []string
	for _, s := range l.For([]string{"rod1", "rod2"}) {
		keys = append(keys, s.Key(units.Metric))
	}
	if got := strings.Join(keys, " "); got != "spm rod1_load_kn rod2_load_kn" {
		t.Errorf("keys %q", got)
	}
}

func TestWideningALayoutLeavesTheFirstAlone(t *testing.T) {
	shared := &Layout{Kind: Action}
	what := shared.Text("action", "", "a")
	own := shared.Allowing(what, "b")
	own.Flag("more", "")
	if len(shared.Fields) != 1 || len(what.Values) != 1 || len(own.Fields) != 2 || !slices.Equal(own.Fields[0].Values, []string{"a", "b"}) {
		t.Errorf("shared %+v, own %+v", shared, own)
	}
}
