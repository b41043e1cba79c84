package record_test

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"testing"
	"time"

	"rigfloor/internal/record"
)

var jsonTime = time.Date(2026, 3, 1, 6, 0, 0, 500, time.FixedZone("CST", -6*3600))

func TestJSON(t *testing.T) {
	const head = `{"v":1,"time":"2026-03-01T12:00:00.000000500Z"`
	for want, r := range map[string]record.Record{
		`,"values":{},"bad":{}}`: {Kind: record.Tong},
		`,"values":{"pull_lbf":1500000,"v":2},"bad":{"count":"timeout"}}`: {
			Kind:   record.Device,
			Fields: []record.Field{{Key: "pull_lbf", Number: 1.5e6}, {Key: "v", Number: 2}},
			Bad:    []record.Gap{{Key: "count", Reason: "timeout"}},
		},
		`,"id":"a1","alarm":"no_data","active":true,"message":"6\" \u000a"}`: {
			Kind: record.Alarm, ID: "a1", Alarm: "no_data",
			Fields: []record.Field{
				{Key: "active", Type: record.Flag, Number: 1},
				{Key: "alarm", Type: record.Text, Text: "twice"},
				{Key: "message", Type: record.Text, Text: "6\" \n"},
			},
		},
		`,"id":"m1","bad":{"turns":"none"},"trace":{"t_s":[-0.02,1.14],"torque_ftlbf":[null,7.5]}}`: {
			Kind: record.Makeup, ID: "m1", Bad: []record.Gap{{Key: "turns", Reason: "none"}},
			Curve: &record.Curve{
				Key: "trace", Offsets: []time.Duration{-20 * time.Millisecond, 1140 * time.Millisecond},
				Columns: []record.Column{{Key: "torque_ftlbf", Values: []float64{math.NaN(), 7.5}}},
			},
		},
	} {
		r.Time = jsonTime
		if got := string(r.AppendJSON([]byte("x"))); got != "x"+head+want {
			t.Errorf("got  %s\nwant x%s", got, head+want)
		}
		if got, err := json.Marshal(&r); err != nil || string(got) != head+want {
			t.Errorf("Marshal: %s, %v", got, err)
		}
	}
}

func FuzzJSONRoundTrip(f *testing.F) {
	f.Add("a\"\\\x00\u2028ñ", 1e-9)
	f.Add("\xff{", math.Inf(1))
	f.Add("[", -1e300)
	f.Fuzz(func(t *testing.T, text string, number float64) {
		r := record.Record{Kind: record.Stroke, Time: jsonTime, Fields: []record.Field{
			{Key: "text", Type: record.Text, Text: text}, {Key: "number", Number: number},
		}}
		var got struct {
			Text   string
			Number *float64
		}
		if err := json.Unmarshal(r.AppendJSON(nil), &got); err != nil {
			t.Fatal(err)
		}
		finite := !math.IsNaN(number) && !math.IsInf(number, 0)
		if got.Text != string([]rune(text)) || finite != (got.Number != nil) || finite && *got.Number != number {
			t.Errorf("%q, %v came back as %s", text, number, r.AppendJSON(nil))
		}
	})
}

// BenchmarkAppendJSON compares a poll of ten values with the same members through encoding/json.
func BenchmarkAppendJSON(b *testing.B) {
	r, values := record.Record{Kind: record.Device, Time: jsonTime}, map[string]float64{}
	for i := range 10 {
		r.AddNumber(fmt.Sprintf("p%d_psi", i), 1234.567*float64(i))
		values[r.Fields[i].Key] = r.Fields[i].Number
	}
	b.Run("AppendJSON", func(b *testing.B) {
		for buf := []byte(nil); b.Loop(); {
			buf = r.AppendJSON(buf[:0])
		}
	})
	b.Run("encoding/json", func(b *testing.B) {
		poll := struct {
			V      int                `json:"v"`
			Time   time.Time          `json:"time"`
			Values map[string]float64 `json:"values"`
			Bad    struct{}           `json:"bad"`
		}{V: 1, Time: jsonTime, Values: values}
		for out := json.NewEncoder(io.Discard); b.Loop(); {
			if err := out.Encode(&poll); err != nil {
				b.Fatal(err)
			}
		}
	})
}
