package e2e

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/test/peertest"
)

// binary is rigfloor, built as it is released.
var binary string

func TestMain(m *testing.M) {
	// A dozen keep about one core busy, and leave the other to the package that runs beside this one.
	peertest.SideBySide(12)
	dir, err := os.MkdirTemp("", "rigfloor-e2e-")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer func() { _ = os.RemoveAll(dir) }() // a leftover temporary folder fails no test
	if binary, err = peertest.Build(dir); err != nil {
		panic(err)
	}
	m.Run()
}

// startDaemon writes a site file into dir and runs it.
func startDaemon(t testing.TB, dir, site string) *peertest.Process {
	t.Helper()
	p := peertest.Start(t, binary, "run", "--config", peertest.WriteFile(t, dir, "site.yaml", site))
	p.Await("the daemon to start", func() bool { return strings.Contains(p.Stderr(), "started") })
	return p
}

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s = %v, want %v within %v%%", what, got, want, 100*share)
	}
}

// The payloads, as a subscriber would declare them.
type (
	status struct {
		Online bool `json:"online"`
	}
	live struct {
		Time   time.Time          `json:"time"`
		Values map[string]float64 `json:"values"`
		Bad    map[string]string  `json:"bad"`
	}
	makeup struct {
		ID      string    `json:"id"`
		V       int       `json:"v"`
		Time    time.Time `json:"time"`
		Peak    float64   `json:"peak_torque_ftlbf"`
		Low     float64   `json:"low_ftlbf"`
		High    float64   `json:"high_ftlbf"`
		Pulls   int       `json:"pulls"`
		Verdict string    `json:"verdict"`
		Trace   struct {
			Torque []*float64 `json:"torque_ftlbf"`
		} `json:"trace"`
	}
	stroke struct {
		ID          string  `json:"id"`
		SPM         float64 `json:"spm"`
		PeakTorque  float64 `json:"peak_torque_inlbf"`
		Optimum     float64 `json:"counterbalance_optimum_inlbf"`
		Error       float64 `json:"counterbalance_error_pct"`
		BoltFatigue float64 `json:"bolt_fatigue_factor"`
	}
	alarm struct {
		ID      string  `json:"id"`
		Alarm   string  `json:"alarm"`
		State   string  `json:"state"`
		Active  bool    `json:"active"`
		Value   float64 `json:"value"`
		Limit   float64 `json:"limit"`
		Message string  `json:"message"`
		Action  string  `json:"action"`
	}
)

func waitAlarm(t *testing.T, sub *peertest.Subscriber, topic string, active bool) alarm {
	t.Helper()
	return peertest.Decode[alarm](t, sub.WaitFor(topic, func(m peertest.Message) bool {
		return peertest.Decode[alarm](t, m).Active == active
	}))
}
