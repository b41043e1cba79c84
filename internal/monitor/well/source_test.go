package well

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"rigfloor/acquisition"
	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/monitortest"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/record"
	"rigfloor/internal/test/cardtest"
	"rigfloor/internal/test/peertest"
)

const period004 = 60 / cardtest.Well004Speed

var design004 = cardtest.Well004("1039000 in*lbf")

// polled004 is the stroke record that card well_004 gives from a position sensor.
func polled004(t *testing.T) *record.Record {
	u := well004(t, "1039000 in*lbf")
	u.run(40)
	return u.Of(record.Stroke)[1]
}

// filed004 is the stroke record of the card as it stands in its file.
func filed004(t *testing.T) *record.Record {
	card := cardtest.Load(t, "well_004")
	model, err := rodpump.NewModel(*monitor.SettingsOf[Settings](newRig(t, withDesign, design004).Assets)[0].Design)
	if err != nil {
		t.Fatal(err)
	}
	built, err := strokerecord.Build(strokerecord.Well{Model: model}, time.Time{}, rodpump.Card{
		Period:   time.Duration(math.Round(period004 * float64(time.Second))),
		Position: cardtest.As[units.Length](card.Position), Load: cardtest.As[units.Force](card.Load),
	})
	if err != nil {
		t.Fatal(err)
	}
	return built.Stroke
}

// agree holds every stroke to the truth, within percentages for the surface card, torque and the pump card.
func agree(t *testing.T, r *rig, truth *record.Record, least int, loads, torque, pump float64) {
	t.Helper()
	strokes := r.Of(record.Stroke)
	if len(strokes) < least {
		t.Fatalf("%d strokes, want at least %d", len(strokes), least)
	}
	for key, percent := range map[string]float64{
		"spm": loads, "stroke_length_in": loads, "peak_load_lbf": loads, "min_load_lbf": loads, "fillage_pct": pump,
		"peak_torque_inlbf": torque, "counterbalance_optimum_inlbf": torque, "pump_stroke_in": pump, "fluid_load_lbf": pump,
	} {
		want, worst := number(truth, key), 0.0
		for _, s := range strokes {
			near(t, s, key, want, want*percent/100)
			worst = max(worst, math.Abs(100*number(s, key)/want-100))
		}
		t.Logf("%s is within %.2f%%", key, worst)
	}
	for _, s := range strokes {
		if got, want := text(s, "diagnosis"), text(truth, "diagnosis"); got != want {
			t.Errorf("diagnosed %q, want %q", got, want)
		}
	}
}

func sourceSite(channel, source string) string {
	site := strings.Replace(withDesign, "type: float32, unit: in", channel, 1)
	return strings.Replace(site, "position: beam.position", source, 1)
}

// inclined plays well_004 as the angle of a sensor that reads level as zero, and wraps at 360.
func inclined(t *testing.T, level, sign float64) *unit {
	card := cardtest.Load(t, "well_004")
	r := newRig(t, sourceSite("type: float32, unit: deg", "beam_angle: beam.position"), design004)
	u := newUnit(r, cardtest.Well004Speed, func(phase float64) (float64, float64) {
		position, load := card.At(phase)
		return math.Mod(360+level+sign*(position-64)/312*180/math.Pi, 360), load
	})
	return u
}

func TestInclinometerOnAMeasuredCard(t *testing.T) {
	for _, level := range []float64{0, 180} {
		u := inclined(t, level, 1)
		u.run(120)
		agree(t, u.rig, polled004(t), 12, 0.5, 1, 2)
		u.WantRaised("")
	}
}

func TestNoisyInclinometer(t *testing.T) {
	u := inclined(t, 0, 1)
	u.positionNoise = 0.02
	u.run(120)
	agree(t, u.rig, polled004(t), 12, 0.5, 1, 5)
	u.WantRaised("")
}

func TestInclinometerUpsideDownGivesNoStroke(t *testing.T) {
	u := inclined(t, 0, -1)
	u.run(150)
	wantNoStrokes(t, u.rig, "sign")
}

func wantNoStrokes(t *testing.T, r *rig, cure string) {
	t.Helper()
	r.WantRaised("well/no_data")
	if n, said := len(r.Of(record.Stroke)), text(r.States["well/no_data"], "message"); n > 0 || !strings.Contains(said, cure) {
		t.Errorf("%d strokes, and the alarm says %q", n, said)
	}
}

// switched plays well_004 with a switch that closes as the crank passes 90 degrees.
// closed is given the turns since the first such moment.
func switched(t *testing.T, settings string, closed func(turns float64) bool) *unit {
	card := cardtest.Load(t, "well_004")
	site := sourceSite("type: uint16", "crank_switch: {channel: beam.position, "+settings+"}")
	model, err := rodpump.NewModel(*monitor.SettingsOf[Settings](newRig(t, site, design004).Assets)[0].Design)
	if err != nil {
		t.Fatal(err)
	}
	low, high := slices.Min(card.Position), slices.Max(card.Position)
	trip := low + (high-low)*float64(model.Linkage().Position(math.Pi/2)/model.Linkage().Stroke())
	at := float64(slices.Index(card.Position, low)) / float64(len(card.Position))
	for position := low; position < trip; position, _ = card.At(at) {
		at += 1e-4
	}
	u := newUnit(newRig(t, site, design004), cardtest.Well004Speed, nil)
	turns, last := math.Mod(u.phase-at+2, 1)-1, u.phase
	u.card = func(phase float64) (float64, float64) {
		turns, last = turns+math.Mod(phase-last+1, 1), phase
		_, load := card.At(phase)
		if closed(turns) {
			return 1, load
		}
		return 0, load
	}
	return u
}

func pulse(turns float64) bool { return turns-math.Floor(turns) < 0.04 }

func TestCrankSwitchOnAMeasuredCard(t *testing.T) {
	extra := func(at float64) func(float64) bool {
		return func(n float64) bool { return pulse(n) || n > at && n < at+0.02 }
	}
	for name, c := range map[string]struct {
		settings string
		closed   func(float64) bool
		lost     int
	}{
		"clean":   {"", pulse, 0},
		"falling": {", pulse: falling", func(n float64) bool { return !pulse(n) }, 0},
		"counted": {", pulse: count", func(n float64) bool { return int(n+2)%2 == 0 }, 0},
		"bouncing": {"", func(n float64) bool {
			f := n - math.Floor(n)
			return f < 0.008 || f > 0.016 && f < 0.04 || f > 0.048 && f < 0.056
		}, 0},
		"missed":        {"", func(n float64) bool { return pulse(n) && int(n) != 6 }, 2},
		"every other":   {"", func(n float64) bool { return pulse(n) && int(n) != 4 && int(n) != 6 && int(n) != 8 }, 6},
		"extra at half": {"", extra(6.5), 1},
		"extra late":    {"", extra(6.93), 1},
	} {
		t.Run(name, func(t *testing.T) {
			u := switched(t, "angle: 90 deg"+c.settings, c.closed)
			u.run(15 * period004)
			if n := len(u.Of(record.Stroke)); n != 13-c.lost {
				t.Errorf("%d strokes, want %d", n, 13-c.lost)
			}
			agree(t, u.rig, polled004(t), 7, 1, 4, 5)
			if strings.Contains(u.Raised(), "no_data") || strings.Contains(u.Raised(), "stopped") {
				t.Errorf("raised %s", u.Raised())
			}
		})
	}
}

func TestCrankSwitchThatCannotBeTrusted(t *testing.T) {
	for name, c := range map[string]struct {
		angle, cure string
		closed      func(float64) bool
	}{
		"twice a turn":     {"90", "one pulse", func(n float64) bool { return pulse(2 * n) }},
		"every other turn": {"90", "one pulse", func(n float64) bool { return pulse(n / 2) }},
		"dead":             {"90", "no pulse", func(float64) bool { return false }},
		"wrong angle":      {"270", "angle", pulse},
	} {
		t.Run(name, func(t *testing.T) {
			u := switched(t, "angle: "+c.angle+" deg", c.closed)
			u.run(150)
			wantNoStrokes(t, u.rig, c.cure)
		})
	}
}

func TestCrankSwitchSeesAStop(t *testing.T) {
	for _, turns := range []float64{5, 5.25, 5.5, 5.75} {
		u := switched(t, "angle: 90 deg", pulse)
		u.run(turns * period004)
		u.spm = 0
		u.run(40)
		if got := u.Raised(); !strings.HasSuffix(got, "well/stopped") || strings.Contains(got, "no_data") {
			t.Errorf("a stop after %v turns raised %q", turns, got)
		}
	}
}

const bufferSite = `
site: test
buses:
  - name: pad
    port: tcp://127.0.0.1:502
    timeout: 5s
    devices:
      - name: dyno
        slave: 1
        interval: 100ms
        channels:
          - {name: strokes, address: 0, type: uint32}
          - {name: period, address: 2, type: float32}
        card:
          counter: strokes
          points: 200
          period: period
          position: {address: 100, type: int16, scale: 0.1, unit: mm}
          load: {table: input, address: 0, type: float32, order: CDAB, unit: kN}
wells:
  - {name: well, card: dyno, design: well.yaml}
`

// metric004 returns 200 points of well_004 in millimetres and kilonewtons.
func metric004(t *testing.T) [][]float64 {
	card, arrays := cardtest.Load(t, "well_004"), make([][]float64, 2)
	for i := range 200 {
		position, load := card.At(float64(i) / 200)
		arrays[0], arrays[1] = append(arrays[0], 25.4*(position-60)), append(arrays[1], load*4.4482216e-3)
	}
	return arrays
}

// serve polls a dyno for a stroke's time. The card comes with the second poll.
func serve(r *rig, serial float64, arrays [][]float64) {
	for i := range 87 {
		r.Wait(100 * time.Millisecond)
		samples := []acquisition.Sample{{Time: r.Now, Value: serial}, {Time: r.Now, Value: period004}}
		reading := acquisition.Reading{Device: "dyno", Time: r.Now, Samples: samples}
		if i == 1 && arrays != nil {
			reading.Buffer = &acquisition.Contents{Arrays: arrays, Samples: samples}
		}
		r.Monitor.Read(reading)
	}
}

func TestBufferedCardIsAnalysedOnceAcrossARestart(t *testing.T) {
	r, card := newRig(t, bufferSite, design004), metric004(t)
	for _, serials := range [][]float64{{7, 8}, {8, 9, 12}} {
		r.Monitor.Stop()
		r.Restart(bufferSite)
		for _, serial := range serials {
			serve(r, serial, card)
		}
	}
	strokes := r.Of(record.Stroke)
	if len(strokes) != 4 {
		t.Fatalf("%d strokes, want 4", len(strokes))
	}
	near(t, strokes[3], "stroke_count", 6, 0)
	r.WantRaised("")
}

func TestBufferedStopAndDeath(t *testing.T) {
	r, card := newRig(t, bufferSite, design004), metric004(t)
	serve(r, 65535, card)
	serve(r, 0, card)
	serve(r, 0, nil)
	r.WantRaised("")
	serve(r, 0, nil)
	r.WantRaised("well/stopped")
	serve(r, 1, card)
	if state := text(r.States["well/stopped"], "state"); state != "returned_unacknowledged" {
		t.Errorf("stopped is %s after a new card", state)
	}
	for range 600 {
		r.Wait(100 * time.Millisecond)
		r.Poll("dyno", math.NaN(), math.NaN())
	}
	r.WantRaised("well/stopped well/no_data")
}

func TestBufferedCardStoredBackwardsAndClosed(t *testing.T) {
	card := metric004(t)
	for i := range card {
		card[i] = append(card[i], card[i][0])
		slices.Reverse(card[i])
	}
	told := strings.Replace(bufferSite, "points: 200", "points: 201\n          closed: true\n          reversed: true", 1)
	right, wrong := newRig(t, told, design004), newRig(t, bufferSite, design004)
	for serial := range 15 {
		serve(right, float64(serial), card)
		serve(wrong, float64(serial), card)
	}
	agree(t, right, filed004(t), 15, 0.1, 0.1, 0.1)
	wantNoStrokes(t, wrong, "reversed")
}

// The counter and the loads change together, once a first card's read is sure to be under way.
func TestBufferedCardFromPymodbus(t *testing.T) {
	step := func(from, to float64) []peertest.Point {
		return []peertest.Point{{Value: from}, {At: 1, Value: to}}
	}
	card := metric004(t)
	registers := []peertest.Register{{Type: "uint32", Points: step(41, 42)}, {Address: 2, Type: "float32", Value: period004}}
	for i := range card[0] {
		registers = append(registers,
			peertest.Register{Address: 100 + i, Type: "int16", Value: 10 * card[0][i]},
			peertest.Register{Table: "input", Address: 2 * i, Type: "float32", Order: "CDAB", Points: step(card[1][i]/2, card[1][i])})
	}
	slave := peertest.StartPymodbusRTUOverTCP(t, registers...)
	site := strings.Replace(bufferSite, "tcp://127.0.0.1:502", "rtu+tcp://"+slave.Addr, 1)
	site = strings.Replace(site, "interval: 100ms", "interval: 10ms\n        pause: 5ms\n        max_registers: 24", 1)
	poller, err := acquisition.NewPoller(newRig(t, site, design004).Site.Buses[0], nil)
	if err != nil {
		t.Fatal(err)
	}
	r, polls := monitortest.NewAt(t, time.Now(), Kind, site, design004), 0
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	err = poller.Run(ctx, func(reading acquisition.Reading) {
		if reading.Samples[0].Quality == acquisition.Good {
			// The first poll starts the read, and the rest come between its 27 blocks.
			if polls++; polls == 3 {
				slave.Play()
			}
		}
		if r.Monitor.Read(reading); len(r.Of(record.Stroke)) > 0 {
			cancel()
		}
	})
	if n := poller.Stats().Devices[0].Errors[acquisition.Changed]; err != nil || n != 1 {
		t.Errorf("%d cards were thrown away, want 1; error %v", n, err)
	}
	agree(t, r, filed004(t), 1, 0.1, 0.1, 0.5)
}
