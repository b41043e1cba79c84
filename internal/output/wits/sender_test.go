package wits

import (
	"context"
	"io"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/zap"

	"rigfloor/engine/units"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/output"
	"rigfloor/internal/output/outputtest"
	"rigfloor/internal/record"
	"rigfloor/internal/test/peertest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newSender(cfg Settings) *Sender {
	cfg.Codes = Codes{Makeup: "0320", Breakout: "0321"}
	cfg.TripCodes = Codes{Makeup: "0624", Breakout: "0625"}
	cfg.Joint = Joint{Kind: record.Makeup, Peak: tong.PeakTorque, Breakout: tong.Breakout, Doubt: tong.Doubt.TextField}
	s, _ := cfg.Open(output.Env{Log: zap.NewNop()}) // it cannot fail
	return s.(*Sender)
}

func joint(fields ...record.Field) *record.Record {
	return &record.Record{Kind: record.Makeup, Name: "tong", Fields: fields}
}

func ftlbf(x float64) record.Field { return record.Field{Key: "peak_torque_ftlbf", Number: x} }

// attach returns a recorder's end of a line that has no buffer.
func attach(t *testing.T, s *Sender) net.Conn {
	ours, theirs := net.Pipe()
	outputtest.Run(t, func(ctx context.Context) { s.serve(ctx, "pipe", ours) })
	synctest.Wait()
	return theirs
}

// expect reads for a second of the test's own clock.
func expect(t *testing.T, recorder net.Conn, want string) {
	t.Helper()
	_ = recorder.SetReadDeadline(time.Now().Add(time.Second)) // a closed pipe reads as empty
	if got, _ := io.ReadAll(recorder); string(got) != want {
		t.Errorf("the recorder got %q, want %q", got, want)
	}
}

func TestWhatAJointSends(t *testing.T) {
	breakout := record.Field{Key: "breakout", Type: record.Flag, Number: 1}
	doubt := record.Field{Key: "doubt", Type: record.Text, Text: "a gap"}
	knm := record.Field{Key: "peak_torque_knm", Number: 40}
	// 1 ft-lbf is 1.355818 N·m.
	for name, c := range map[string]struct {
		cfg   Settings
		joint *record.Record
		line  string
	}{
		"make-up":           {Settings{}, joint(ftlbf(26674.4)), "032026.674"},
		"breakout":          {Settings{}, joint(ftlbf(850), breakout), "03210.850"},
		"tripping in":       {Settings{Tripping: true}, joint(ftlbf(30000)), "062430.000"},
		"tripping out":      {Settings{Tripping: true}, joint(ftlbf(30000), breakout), "062530.000"},
		"to metric":         {Settings{Units: units.Metric}, joint(ftlbf(10000)), "032013.558"},
		"from metric":       {Settings{}, joint(knm), "032029.502"},
		"all metric":        {Settings{Units: units.Metric}, joint(knm), "032040.000"},
		"doubtful":          {Settings{}, joint(ftlbf(30000), doubt), ""},
		"doubtful, to null": {Settings{NoValue: "-9999"}, joint(ftlbf(30000), doubt, breakout), "0321-9999"},
		"no peak":           {Settings{}, joint(), ""},
		"another tong":      {Settings{Tongs: []string{"casing"}}, joint(ftlbf(30000)), ""},
		"a hot tap's cut":   {Settings{}, &record.Record{Kind: record.Cut, Fields: []record.Field{ftlbf(900)}}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				s := newSender(c.cfg)
				recorder := attach(t, s)
				s.Result(c.joint)
				if c.line != "" {
					c.line = "&&\r\n" + c.line + "\r\n!!\r\n"
				}
				expect(t, recorder, c.line)
			})
		})
	}
}

func TestASwitchChoosesTheCodes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newSender(Settings{TripSwitch: &Switch{Device: "panel", Channel: "trip"}})
		recorder := attach(t, s)
		on, off := []record.Field{{Key: "trip", Number: 1}}, []record.Field{{Key: "trip"}}
		for _, step := range []struct {
			device string
			fields []record.Field
			code   string
		}{{"other", on, "0320"}, {"panel", on, "0624"}, {"panel", nil, "0624"}, {"panel", off, "0320"}} {
			s.Live(&record.Record{Kind: record.Device, Name: step.device, Fields: step.fields})
			s.Result(joint(ftlbf(1000)))
			expect(t, recorder, frame(step.code+"1.000"))
		}
	})
}

func TestNothingIsRepeatedOrKept(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newSender(Settings{Heartbeat: "0111-9999", HeartbeatEvery: 10 * time.Second})
		s.Result(joint(ftlbf(1000)))
		recorder := attach(t, s)
		s.Result(joint(ftlbf(2000)))
		expect(t, recorder, frame("0111-9999")+frame("03202.000"))
		time.Sleep(10 * time.Second)
		expect(t, recorder, frame("0111-9999"))
		if status := s.Status(); status.Sent != 1 || status.LiveDropped != 1 {
			t.Errorf("%+v", status)
		}
	})
}

func TestAStalledRecorderDelaysNobodyAndGetsNothingLate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newSender(Settings{})
		stalled, healthy := attach(t, s), attach(t, s)
		began, want := time.Now(), frame("03201.000")
		got := make([]byte, len(want))
		for range 3 * maxWaiting {
			s.Result(joint(ftlbf(1000)))
			if _, err := io.ReadFull(healthy, got); err != nil || string(got) != want {
				t.Fatalf("%q, %v", got, err)
			}
		}
		if waited := time.Since(began); waited != 0 {
			t.Errorf("the healthy recorder waited %v", waited)
		}
		time.Sleep(patience)
		synctest.Wait()
		expect(t, stalled, "")

		s.Result(joint(ftlbf(1000)))
		time.Sleep(patience)
		synctest.Wait()
		if status := s.Status(); status.Connected || !strings.Contains(status.Err(), "took nothing") {
			t.Errorf("with both stalled: %+v", status)
		}
	})
}

func TestARecorderMayTalkAndTooManyAreTurnedAway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newSender(Settings{})
		first := attach(t, s)
		for range maxRecorders - 1 {
			attach(t, s)
		}
		extra := attach(t, s)
		_, err := io.WriteString(first, strings.Repeat(frame("01081523.4"), 10_000))
		must(t, err)
		s.Result(joint(ftlbf(1000)))
		expect(t, first, frame("03201.000"))
		expect(t, extra, "")
	})
}

func TestABusyPortIsNamedAndTriedAgain(t *testing.T) {
	other, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	s := newSender(Settings{Listen: other.Addr().String()})
	outputtest.Run(t, s.Run)
	peertest.Eventually(t, "the fault", func() bool { return strings.Contains(s.Status().Err(), "stop the program that has the port") })
	must(t, other.Close())
	peertest.Eventually(t, "the listener", func() bool { return strings.Contains(s.Status().Err(), "no recorder has connected") })
}
