package pack

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"rigfloor/internal/record"
	"rigfloor/internal/test/proptest"
)

// exact prints items so that equal text means equal bits.
func exact(items []Item) string {
	var b strings.Builder
	for _, it := range items {
		r := it.Record
		fmt.Fprintf(&b, "\n%d %d %q %q %q %v %q", it.Seq, r.Kind, r.Name, r.Alarm, r.ID, r.Time.UTC(), r.Bad)
		for _, f := range r.Fields {
			fmt.Fprintf(&b, " %q:%d:%x:%q", f.Key, f.Type, math.Float64bits(f.Number), f.Text)
		}
		if r.Curve != nil {
			fmt.Fprintf(&b, " %q %d", r.Curve.Key, r.Curve.Offsets)
			for _, c := range r.Curve.Columns {
				fmt.Fprintf(&b, " %q", c.Key)
				for _, v := range c.Values {
					fmt.Fprintf(&b, ",%x", math.Float64bits(v))
				}
			}
		}
	}
	return b.String()
}

func TestRoundTripIsBitExact(t *testing.T) {
	number := rapid.OneOf(
		rapid.Map(rapid.Uint64(), math.Float64frombits),
		rapid.Float64(),
		rapid.Map(rapid.Uint32(), func(b uint32) float64 { return float64(math.Float32frombits(b)) }),
		rapid.Map(rapid.Int16(), func(n int16) float64 { return float64(n) * 0.1 }),
		rapid.SampledFrom([]float64{0, math.Copysign(0, -1), math.NaN(), math.Inf(1), math.Inf(-1), 1e18, math.Pi, 4 * math.Pi}),
	)
	text := rapid.OneOf(rapid.Just(""), rapid.Just("a"), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) }))
	proptest.Check(t, func(t *rapid.T) {
		few := func() int { return rapid.IntRange(0, 3).Draw(t, "few") }
		var items []Item
		for range rapid.IntRange(0, 20).Draw(t, "records") {
			r := record.Record{Kind: record.Kind(few()), Name: text.Draw(t, "name"), Alarm: text.Draw(t, "alarm")}
			for range few() {
				r.Fields = append(r.Fields, record.Field{Key: text.Draw(t, "key"), Type: record.FieldType(few() % 3)})
			}
			for range few() {
				r.Bad = append(r.Bad, record.Gap{Key: text.Draw(t, "gap"), Reason: text.Draw(t, "why")})
			}
			if len(items) > 0 && few() > 0 { // repeat a shape
				r = *rapid.SampledFrom(items).Draw(t, "like").Record
				r.Fields = append([]record.Field(nil), r.Fields...)
			}
			for i := range r.Fields {
				r.Fields[i].Number, r.Fields[i].Text = number.Draw(t, "number"), text.Draw(t, "text")
			}
			if r.ID = text.Draw(t, "id"); few() > 0 {
				r.Time = time.Unix(0, rapid.Int64Min(math.MinInt64+1).Draw(t, "time"))
			}
			if few() == 3 {
				r.Curve = &record.Curve{Key: text.Draw(t, "curve"), Offsets: rapid.SliceOf(rapid.Make[time.Duration]()).Draw(t, "offsets")}
				for range 2 * few() {
					r.Curve.Columns = append(r.Curve.Columns, record.Column{Key: text.Draw(t, "column"), Values: rapid.SliceOf(number).Draw(t, "values")})
				}
			}
			items = append(items, Item{rapid.Int64().Draw(t, "seq"), &r})
		}
		got, err := Decode(Encode(items))
		if err != nil || exact(got) != exact(items) {
			t.Fatalf("got %s (%v)\nwant %s", exact(got), err, exact(items))
		}
	})
}

// pulls is a second of a load cell and its tong.
func pulls(value func(*rand.Rand) float64) (items []Item) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range int64(50) {
		at, v := time.Unix(1.8e9, i*20e6+rng.Int64N(1e6)), value(rng)
		items = append(items,
			Item{2 * i, &record.Record{Kind: record.Device, Name: "cell", Time: at, Fields: []record.Field{{Key: "pull_lbf", Number: v}}}},
			Item{2*i + 1, &record.Record{Kind: record.Tong, Name: "makeup", Time: at, Fields: []record.Field{{Key: "torque_ftlbf", Number: v * 4 * math.Sin(1.4)}}}})
	}
	return items
}

func float32Pull(r *rand.Rand) float64 { return float64(float32(5000 + 20*r.NormFloat64())) }

func TestPredictionsSaveSpace(t *testing.T) {
	for name, c := range map[string]struct {
		value func(*rand.Rand) float64
		most  int // bytes; the times and numbers alone are 1600
	}{
		"float32":  {float32Pull, 600},
		"register": {func(r *rand.Rand) float64 { return float64(5000+r.IntN(40)) * 0.1 }, 600},
		"float64":  {func(r *rand.Rand) float64 { return 5000 + 20*r.NormFloat64() }, 800},
	} {
		items := pulls(c.value)
		b := Encode(items)
		if got, err := Decode(b); err != nil || exact(got) != exact(items) || len(b) > c.most {
			t.Errorf("%s: %d bytes, want the same records from at most %d (%v)", name, len(b), c.most, err)
		}
	}
}

func TestDamageIsNoticed(t *testing.T) {
	b := Encode(pulls(float32Pull))
	for i := range b {
		b[i] ^= 0x10
		_, flipped := Decode(b)
		b[i] ^= 0x10
		if _, cut := Decode(b[:i]); !errors.Is(flipped, ErrDamaged) || !errors.Is(cut, ErrDamaged) {
			t.Fatalf("byte %d: flipped gives %v, cut gives %v", i, flipped, cut)
		}
	}
}

func FuzzDecode(f *testing.F) {
	card := &record.Record{Kind: record.Card, ID: "x", Bad: []record.Gap{{Key: "a", Reason: "b"}},
		Curve: &record.Curve{Offsets: []time.Duration{0, 5}, Columns: []record.Column{{Key: "c", Values: []float64{1.5, math.NaN()}}}}}
	for _, b := range [][]byte{Encode(pulls(float32Pull)[:6]), Encode([]Item{{7, card}})} {
		f.Add(b[:len(b)-crc32.Size])
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		// A right checksum lets the input reach the parser.
		items, err := Decode(binary.LittleEndian.AppendUint32(body[:len(body):len(body)], crc32.Checksum(body, castagnoli)))
		if err != nil {
			return
		}
		if again, err := Decode(Encode(items)); err != nil || exact(again) != exact(items) {
			t.Fatalf("got %s (%v)\nwant %s", exact(again), err, exact(items))
		}
	})
}

func BenchmarkEncode100(b *testing.B) {
	items := pulls(float32Pull)
	for b.Loop() {
		Encode(items)
	}
}

func BenchmarkDecode100(b *testing.B) {
	row := Encode(pulls(float32Pull))
	for b.Loop() {
		if _, err := Decode(row); err != nil {
			b.Fatal(err)
		}
	}
}
