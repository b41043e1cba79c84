package tong

import (
	"errors"
	"strings"
	"testing"

	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

const (
	lightPipe  = "    connections:\n      - {name: light, type: maker, low: 10000 ft*lbf, high: 12000 ft*lbf}\n"
	switchSite = tongSite + lightPipe
)

func reloadTong(r *rig, site string, restart bool) {
	r.T.Helper()
	if restart {
		r.Restart(site)
	} else {
		r.Reload(site)
	}
}

func watched(r *rig) *watcher {
	w, err := r.Monitor.Watcher(Kind, "tong")
	if err != nil {
		r.T.Fatal(err)
	}
	return w.(*watcher)
}

func switchTo(r *rig, to Switch, want error) {
	r.T.Helper()
	if _, err := watched(r).switchConnection(r.Now, "driller", to); !errors.Is(err, want) {
		r.T.Fatalf("switch to %+v: %v, want %v", to, err, want)
	}
}

func lastOf(r *rig, kind record.Kind) *record.Record {
	all := r.Of(kind)
	return all[len(all)-1]
}

func TestASwitchMovesVerdictsLimitsAndThreshold(t *testing.T) {
	r := newRig(t, switchSite+"    alarms: {over_torque: {limit: 29000 ft*lbf}}\n")
	play(r, slack(1), pull(1, 11000), slack(3))
	switchTo(r, Switch{Connection: "LIGHT"}, nil)
	near(t, r.States["tong/over_torque"], "limit", 12000, 0.01)
	near(t, r.States["tong/under_torque"], "present_limit", 10000, 0.01)
	near(t, r.States["tong/under_torque"], "limit", 25608.28, 0.01) // the loose joint still waits, with the limit that it failed
	if a := lastOf(r, record.Action); text(a, "by") != "driller" || text(a, "previous") != "default" || text(a, "choice") != "light" || !a.Time.Equal(r.Now) {
		t.Errorf("journalled %+v", a)
	}
	play(r, pull(1, 11000), slack(3), pull(1, 3000), slack(3), pull(1, 28000), slack(3))
	near(t, lastOf(r, record.Makeup), "high_ftlbf", 12000, 0.01)
	switchTo(r, Switch{Connection: "default"}, nil)
	near(t, r.States["tong/over_torque"], "present_limit", 29000, 0.01)
	near(t, r.States["tong/over_torque"], "limit", 12000, 0.01)
	play(r, pull(1, 28000), slack(3))
	if got := verdicts(r); got != "under ok under over ok" {
		t.Error(got)
	}
}

func TestNoSwitchWithAJointInHand(t *testing.T) {
	for name, steps := range map[string][]step{
		"pulling":                      {pull(1, 28000)},
		"a pull begins":                {pull(0.04, 9000)},
		"settling":                     {pull(1, 28000), slack(1)},
		"after a snatch":               {pull(0.04, 40000), slack(1)},
		"a pull only for lighter pipe": {pull(1, 4000)},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, switchSite)
			play(r, slack(1))
			play(r, steps...)
			switchTo(r, Switch{Connection: "light"}, monitor.ErrNotNow)
			play(r, slack(3))
			switchTo(r, Switch{Connection: "light"}, nil)
		})
	}
}

func TestUnlistedPipe(t *testing.T) {
	r := newRig(t, strings.Replace(tongSite, "{type: NC50, od: 6-5/8 in, id: 3-1/4 in}", "{type: NC46, od: 6-1/4 in, id: 3 in, friction_factor: 1.1}", 1)+"    pull_threshold: 8000 ft*lbf\n")
	for _, bad := range []Switch{
		{}, {Connection: "nope"}, {Connection: "default", Type: "NC50"}, {Type: "NC99", OD: "6 in", ID: "3 in"}, {Type: "NC50", OD: "6.5", ID: "3 in"},
		{Type: "NC50", OD: "3 in", ID: "6 in"}, {Type: "NC50", OD: "6.5 in"}, {Type: "NC26", OD: "3-3/8 in", ID: "1-3/4 in"},
	} {
		if _, err := watched(r).switchConnection(r.Now, "driller", bad); !errors.As(err, new(monitor.BadRequest)) {
			t.Errorf("switch to %+v: %v", bad, err)
		}
	}
	switchTo(r, Switch{Type: "nc50", OD: "6-5/8 in", ID: "3-1/4 in"}, nil)
	near(t, lastOf(r, record.Action), "high_ftlbf", 1.1*30730, 2)
	origin := NewOrigin.Said(lastOf(r, record.Action))
	for lang, want := range map[language.Language]string{
		language.English: "API RP 7G for NC50 tool-joint, 6.625 x 3.25 in, times a friction factor of 1.1",
		language.Spanish: "API RP 7G para NC50 (unión de tubería), 6.625 x 3.25 in, por un factor de fricción de 1.1",
	} {
		if got := lang.Say(origin); got != want {
			t.Errorf("the origin is %q, want %q", got, want)
		}
	}
}

func TestASwitchAndAChangedSiteFile(t *testing.T) {
	for name, c := range map[string]struct {
		old, changed, running, by string
		high                      float64
	}{
		"unchanged":           {"", "", "light", "driller", 12000},
		"another setting":     {"settle: 2s", "settle: 3s", "light", "driller", 12000},
		"entry edited":        {"12000", "13000", "light", "driller", 13000},
		"entry removed":       {lightPipe, "", "light", "driller", 12000},
		"own pipe rated anew": {"3-1/4 in}", "3-1/4 in, friction_factor: 1.1}", "light", "driller", 12000},
		"own pipe changed":    {"type: NC50, od: 6-5/8 in, id: 3-1/4 in", "type: b, low: 20000 ft*lbf, high: 22000 ft*lbf", "default", "site file", 22000},
		"threshold too high":  {lightPipe, "    pull_threshold: 11000 ft*lbf\n", "default", "site file", 30730},
	} {
		for _, restart := range []bool{false, true} {
			t.Run(name, func(t *testing.T) {
				r := newRig(t, switchSite)
				switchTo(r, Switch{Connection: "light"}, nil)
				reloadTong(r, strings.Replace(switchSite, c.old, c.changed, 1), restart)
				play(r, slack(1), pull(1, 11500), slack(4))
				near(t, lastOf(r, record.Makeup), "high_ftlbf", c.high, 1)
				near(t, r.States["tong/over_torque"], "limit", c.high, 1)
				if s := watched(r).state(); s.Connection != c.running || text(lastOf(r, record.Action), "by") != c.by {
					t.Errorf("%+v after %+v", s, lastOf(r, record.Action))
				}
			})
		}
	}
}

func TestZeroIsRefused(t *testing.T) {
	for name, c := range map[string]struct {
		steps []step
		quiet bool
		why   string
	}{
		"under load": {steps: []step{pull(3, 9000)}, why: "make-up"},
		"too large":  {steps: []step{pull(3, 1400)}, why: "at most"},
		"negative":   {steps: []step{pull(3, -1400)}, why: "at most"},
		"swinging":   {steps: []step{slack(2), pull(0.5, 600), slack(0.5)}, why: "unsteady"},
		"a bad poll": {steps: []step{slack(3), pull(0.02, lost), slack(1)}, why: "not read well"},
		"no data":    {why: "not read well"},
		"stale":      {steps: []step{slack(3)}, quiet: true, why: "not read well"},
	} {
		r := newRig(t, tongSite)
		if play(r, c.steps...); c.quiet {
			r.Wait(50 * poll)
		}
		_, err := watched(r).zero(r.Now, "driller", struct{}{})
		if !errors.Is(err, monitor.ErrNotNow) || !strings.Contains(err.Error(), c.why) || len(r.Of(record.Action)) > 0 {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestZeroCuresDriftAndHoldsUntilACalibration(t *testing.T) {
	site := strings.Replace(tongSite, "unit: lbf}", "unit: lbf, zero_drift: {max: 100 lbf, slack_below: 1000 lbf}}", 1) + "    peak_hold: cell.peak\n"
	r := newRig(t, site)
	play(r, pull(8, 1000), pull(1, 26000), pull(3, 1000))
	if _, err := watched(r).zero(r.Now, "driller", struct{}{}); err != nil {
		t.Fatal(err)
	}
	near(t, lastOf(r, record.Action), "zero_ftlbf", 1000, 0.01)
	for _, held := range []float64{26200, 26300} {
		play(r, pull(8, 1000), step{1, 26000, held}, step{3, 1000, held})
		near(t, lastOf(r, record.Makeup), "peak_torque_ftlbf", held-1000, 0.01)
		reloadTong(r, site, true)
	}
	if got := verdicts(r); got != "unknown under under" {
		t.Error(got)
	}
	play(r, pull(3, 2000))
	if _, err := watched(r).zero(r.Now, "driller", struct{}{}); !errors.Is(err, monitor.ErrNotNow) {
		t.Errorf("two small zeros added up to a large one: %v", err)
	}
	reloadTong(r, strings.Replace(site, "address: 0,", "address: 0, scale: 1.01,", 1), false)
	if s := watched(r).state(); *s.ZeroFtLbf != 0 || text(lastOf(r, record.Action), "action") != "zero_cleared" {
		t.Errorf("after a calibration: %+v", s)
	}
}
