package faultrun

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"testing"
	"time"

	"rigfloor/configs"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/rodpump/wave"
	"rigfloor/internal/monitor/well/wellfile"
	"rigfloor/internal/record"
	"rigfloor/internal/sim/downhole"
)

const wellFile = "well-5910.yaml"

const (
	// A card leaves out a sample that follows the last this closely, as one may after a stall.
	leastSpacing = 2 * time.Millisecond
	// A card is timed by the monotonic clock and stamped by the other, and the two are not read at one instant.
	clockPlay = 500 * time.Microsecond
)

const padBus = `
  - name: pad
    port: %q
    baud: 115200
    timeout: 100ms
    devices:
      - {name: dyno1, slave: 1, interval: 50ms, channels: &dyno [
          {name: load, address: 0, type: uint16, unit: lbf}, {name: position, address: 1, type: uint16, scale: 0.01, unit: in}]}
      - {name: dyno2, slave: 2, interval: 20ms, channels: *dyno}
`

const padWells = `
wells:
  - {name: well, load: dyno1.load, position: dyno1.position, design: ` + wellFile + `}
  - {name: quick, load: dyno2.load, position: dyno2.position}
`

// well plays the simulator's stroke over and over, from a bottom at start.
type well struct {
	name      string
	slave     byte
	diagnosis string
	start     time.Time
	period    time.Duration
	stroke    []wave.Point
}

// newWells returns a well at its true speed, and one quick enough to finish strokes between kills.
func newWells(t *testing.T) []well {
	file, err := wellfile.Load(configs.Files, wellFile)
	must(t, err)
	model, err := rodpump.NewModel(file.Well)
	must(t, err)
	simulated, err := downhole.New(model, downhole.Condition{Fault: downhole.Normal})
	must(t, err)
	stroke := make([]wave.Point, simulated.Steps())
	for i := range stroke {
		stroke[i] = simulated.Step()
	}
	return []well{
		{"well", 1, "normal", time.Now(), simulated.Period(), stroke},
		{"quick", 2, "unknown", time.Now(), simulated.Period() / 5, stroke},
	}
}

// at returns the load and the position. The load drifts, so that no two cards are the same.
func (w well) at(t time.Time) (load, position float64) {
	elapsed := t.Sub(w.start)
	p := w.stroke[int(elapsed%w.period)*len(w.stroke)/int(w.period)]
	return float64(p.Load) + 100*math.Sin(elapsed.Seconds()/3), float64(p.Position) + 10
}

func registers(load, position float64) uint32 {
	return uint32(math.Round(load))<<16 | uint32(math.Round(100*position))
}

func dynamometers(wells []well) func(request, int, time.Time) uint32 {
	return func(r request, _ int, now time.Time) uint32 {
		return registers(wells[int(r.slave+1)%len(wells)].at(now))
	}
}

// checkWells holds each well's samples against the line's log, its cards against
// those samples and its strokes against the simulator, and looks for strokes that are missing.
func (r *rig) checkWells() {
	total := 0
	for _, w := range r.wells {
		samples := r.wellSamples(w)
		strokes, cards := r.stored(record.Stroke, w.name), r.stored(record.Card, w.name)
		if len(strokes) != len(cards) || len(samples) == 0 {
			r.Fatalf("%s has %d samples, %d strokes and %d cards", w.name, len(samples), len(strokes), len(cards))
		}
		seen := map[int]bool{}
		for i, s := range strokes {
			n := int(math.Round(float64(s.Time.Sub(w.start)) / float64(w.period)))
			if seen[n] {
				r.Errorf("%s: stroke %d was recorded twice", w.name, n)
			}
			seen[n] = true
			r.checkStroke(w, n, s, cards[i])
			// The clean stop may leave the last samples in the store for the next start.
			if r.lifeAt(s.Time) < len(r.lives)-1 || w.bottom(n+2).Before(samples[len(samples)-1].Time) {
				r.checkCard(w, cards[i], samples)
			}
		}
		due := r.strokesShown(w, samples)
		for _, n := range due {
			if !seen[n] {
				r.Errorf("%s: stroke %d is lost, though the samples after it were kept%s", w.name, n, r.place(w.bottom(n)))
			}
		}
		r.Logf("%s: %d strokes and cards, %d of them known to be due; %d samples traced", w.name, len(strokes), len(due), len(samples))
		total += len(strokes)
	}
	if total == 0 {
		r.Error("no stroke was recorded, so the run proves nothing")
	}
}

func (w well) bottom(n int) time.Time { return w.start.Add(time.Duration(n) * w.period) }

// wellSamples returns the whole samples in InfluxDB, each of which the slave must have sent about then.
func (r *rig) wellSamples(w well) []sample {
	sent := map[uint32][]time.Time{}
	for _, p := range r.pad.replies() {
		if p.slave == w.slave && p.usable() {
			sent[p.value] = append(sent[p.value], p.at)
		}
	}
	samples := slices.DeleteFunc(r.storedSamples("well", w.name, "load_lbf", "position_in"), func(s sample) bool { return len(s.Values) < 2 })
	for _, s := range samples {
		if !slices.ContainsFunc(sent[registers(s.Values["load_lbf"], s.Values["position_in"])], func(at time.Time) bool { return r.near(at, s.Time) }) {
			r.Errorf("%s: %v at %v was never sent", w.name, s.Values, s.Time)
		}
	}
	var last time.Time
	return slices.DeleteFunc(samples, func(s sample) bool {
		if s.Time.Sub(last) < leastSpacing {
			return true
		}
		last = s.Time
		return false
	})
}

func (r *rig) checkStroke(w well, n int, s, card *record.Record) {
	length := slices.MaxFunc(w.stroke, func(a, b wave.Point) int { return cmp.Compare(a.Position, b.Position) }).Position
	// The samples miss the tips of the simulator's load, so the peaks are held against the card.
	loads := card.Curve.Columns[slices.IndexFunc(card.Curve.Columns, func(c record.Column) bool { return c.Key == "load_lbf" })].Values
	for key, want := range map[string]struct{ value, share float64 }{
		"spm": {float64(time.Minute) / float64(w.period), 0.05}, "stroke_length_in": {float64(length), 0.02},
		"peak_load_lbf": {slices.Max(loads), 1e-4}, "min_load_lbf": {slices.Min(loads), 1e-4},
	} {
		if got := field(s, key).Number; !(math.Abs(got-want.value) <= want.share*want.value) {
			r.Errorf("%s: stroke %d has %s %v, want %v", w.name, n, key, got, want.value)
		}
	}
	if got := field(s, "diagnosis").Text; got != w.diagnosis || s.Time.Sub(w.bottom(n)).Abs() > w.period/10 {
		r.Errorf("%s: stroke %d, from %v, is %s from %v", w.name, n, w.bottom(n), got, s.Time)
	}
	if field(card, "stroke_id").Text != s.ID || !card.Time.Equal(s.Time) {
		r.Errorf("%s: stroke %d has another's card", w.name, n)
	}
}

// checkCard checks that every point lies on the line between the samples before and after it.
func (r *rig) checkCard(w well, card *record.Record, samples []sample) {
	for _, column := range card.Curve.Columns {
		slack, measured := map[string]float64{"load_lbf": 1, "position_in": 0.02}[column.Key]
		if !measured {
			continue
		}
		want, play := make([]float64, len(column.Values)), make([]float64, len(column.Values))
		for i, offset := range card.Curve.Offsets {
			at := func(shift time.Duration) float64 {
				return interpolate(samples, column.Key, card.Time.Add(offset+shift))
			}
			want[i] = at(0)
			play[i] = max(math.Abs(at(-clockPlay)-want[i]), math.Abs(at(clockPlay)-want[i]))
		}
		var origin float64
		if column.Key == "position_in" {
			origin = slices.Min(want)
		}
		for i, got := range column.Values {
			if !(math.Abs(got+origin-want[i]) <= slack+play[i]) {
				r.Errorf("%s: point %d of the card at %v has %s %v, and its samples %v%s", w.name, i, card.Time, column.Key, got, want[i]-origin, r.place(card.Time))
				break
			}
		}
	}
}

func interpolate(samples []sample, key string, t time.Time) float64 {
	i := sort.Search(len(samples), func(i int) bool { return samples[i].Time.After(t) })
	if i == 0 || i == len(samples) {
		return math.NaN()
	}
	a, b := samples[i-1], samples[i]
	return a.Values[key] + (b.Values[key]-a.Values[key])*float64(t.Sub(a.Time))/float64(b.Time.Sub(a.Time))
}

// strokesShown returns the strokes that lie well inside an unbroken run of
// stored samples. A stroke is stored no later than the samples that follow it.
func (r *rig) strokesShown(w well, samples []sample) (due []int) {
	first := 0
	for i := range samples {
		if i+1 < len(samples) && samples[i+1].Time.Sub(samples[i].Time) < w.period/25 && r.lifeAt(samples[i].Time) == r.lifeAt(samples[i+1].Time) {
			continue
		}
		from, to := samples[first].Time.Add(w.period*6/10), samples[i].Time.Add(-w.period*4/10)
		for n := int(from.Sub(w.start)/w.period) + 1; w.bottom(n + 1).Before(to); n++ {
			due = append(due, n)
		}
		first = i + 1
	}
	return due
}
