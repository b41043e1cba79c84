package monitor

import (
	"errors"
	"strings"
	"testing"

	"rigfloor/internal/monitor/board"
	"rigfloor/internal/record"
	"rigfloor/internal/web/api"
)

const (
	lightPipe  = "    connections:\n      - {name: light, type: maker, low: 10000 ft*lbf, high: 12000 ft*lbf}\n"
	switchSite = tongSite + lightPipe
)

// tongDisk is a Keeper that puts its records among the rig's.
type tongDisk struct {
	rig    *rig
	values map[string][]byte
}

func (d *tongDisk) Get(key string) ([]byte, bool) { v, ok := d.values[key]; return v, ok }
func (d *tongDisk) PutLazy(key string, v []byte)  { d.values[key] = v }
func (d *tongDisk) Put(key string, v []byte, with ...*record.Record) {
	d.values[key], d.rig.records = v, append(d.rig.records, with...)
}

func newTongRig(t *testing.T, site string) *rig {
	t.Helper()
	r := newRig(t, site, "")
	r.monitor.Keeper = &tongDisk{r, map[string][]byte{}}
	return r
}

func (r *rig) reloadTong(site string, restart bool) {
	r.t.Helper()
	if old := r.monitor; restart {
		r.monitor = New(board.New(r), old.sink)
		r.monitor.Keeper = old.Keeper
	}
	if err := r.monitor.Apply(r.now, loadSite(r.t, site, "")); err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) switchTo(to api.Switch, want error) {
	r.t.Helper()
	if err := r.monitor.SwitchConnection(r.now, "tong", to, "driller"); !errors.Is(err, want) {
		r.t.Fatalf("switch to %+v: %v, want %v", to, err, want)
	}
}

func (r *rig) lastOf(kind record.Kind) *record.Record {
	all := r.of(kind)
	return all[len(all)-1]
}

func TestASwitchMovesVerdictsLimitsAndThreshold(t *testing.T) {
	r := newTongRig(t, switchSite+"    alarms: {over_torque: {limit: 29000 ft*lbf}}\n")
	r.play(slack(1), pull(1, 11000), slack(3))
	r.switchTo(api.Switch{Connection: "LIGHT"}, nil)
	near(t, r.present["tong/over_torque"], "limit", 12000, 0.01)
	near(t, r.present["tong/under_torque"], "limit", 10000, 0.01)
	if a := r.lastOf(record.Action); text(a, "by") != "driller" || text(a, "previous") != "default" || text(a, "choice") != "light" || !a.Time.Equal(r.now) {
		t.Errorf("journalled %+v", a)
	}
	r.play(pull(1, 11000), slack(3), pull(1, 3000), slack(3), pull(1, 28000), slack(3))
	near(t, r.lastOf(record.Makeup), "high_ftlbf", 12000, 0.01)
	r.switchTo(api.Switch{Connection: "default"}, nil)
	near(t, r.present["tong/over_torque"], "limit", 29000, 0.01)
	r.play(pull(1, 28000), slack(3))
	if got := r.verdicts(); got != "under ok under over ok" {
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
			r := newTongRig(t, switchSite)
			r.play(slack(1))
			r.play(steps...)
			r.switchTo(api.Switch{Connection: "light"}, ErrNotNow)
			r.play(slack(3))
			r.switchTo(api.Switch{Connection: "light"}, nil)
		})
	}
}

func TestUnlistedPipe(t *testing.T) {
	r := newTongRig(t, strings.Replace(tongSite, "{type: NC50, od: 6-5/8 in, id: 3-1/4 in}", "{type: NC46, od: 6-1/4 in, id: 3 in, friction_factor: 1.1}", 1)+"    pull_threshold: 8000 ft*lbf\n")
	for _, bad := range []api.Switch{
		{}, {Connection: "nope"}, {Connection: "default", Type: "NC50"}, {Type: "NC99", OD: "6 in", ID: "3 in"}, {Type: "NC50", OD: "6.5", ID: "3 in"},
		{Type: "NC50", OD: "3 in", ID: "6 in"}, {Type: "NC50", OD: "6.5 in"}, {Type: "NC26", OD: "3-3/8 in", ID: "1-3/4 in"},
	} {
		r.switchTo(bad, ErrBadConnection)
	}
	r.switchTo(api.Switch{Type: "nc50", OD: "6-5/8 in", ID: "3-1/4 in"}, nil)
	near(t, r.lastOf(record.Action), "high_ftlbf", 1.1*30730, 2)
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
				r := newTongRig(t, switchSite)
				r.switchTo(api.Switch{Connection: "light"}, nil)
				r.reloadTong(strings.Replace(switchSite, c.old, c.changed, 1), restart)
				r.play(slack(1), pull(1, 11500), slack(4))
				near(t, r.lastOf(record.Makeup), "high_ftlbf", c.high, 1)
				near(t, r.present["tong/over_torque"], "limit", c.high, 1)
				if s, _ := r.monitor.TongState("tong"); s.Connection != c.running || text(r.lastOf(record.Action), "by") != c.by {
					t.Errorf("%+v after %+v", s, r.lastOf(record.Action))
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
		r := newTongRig(t, tongSite)
		if r.play(c.steps...); c.quiet {
			r.wait(50 * poll)
		}
		err := r.monitor.ZeroTong(r.now, "tong", "driller")
		if !errors.Is(err, ErrNotNow) || !strings.Contains(err.Error(), c.why) || len(r.of(record.Action)) > 0 {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestZeroCuresDriftAndHoldsUntilACalibration(t *testing.T) {
	site := strings.Replace(tongSite, "unit: lbf}", "unit: lbf, zero_drift: {max: 100 lbf, slack_below: 1000 lbf}}", 1) + "    peak_hold: cell.peak\n"
	r := newTongRig(t, site)
	r.play(pull(8, 1000), pull(1, 26000), pull(3, 1000))
	if err := r.monitor.ZeroTong(r.now, "tong", "driller"); err != nil {
		t.Fatal(err)
	}
	near(t, r.lastOf(record.Action), "zero_ftlbf", 1000, 0.01)
	for _, held := range []float64{26200, 26300} {
		r.play(pull(8, 1000), step{1, 26000, held}, step{3, 1000, held})
		near(t, r.lastOf(record.Makeup), "peak_torque_ftlbf", held-1000, 0.01)
		r.reloadTong(site, true)
	}
	if got := r.verdicts(); got != "unknown under under" {
		t.Error(got)
	}
	r.play(pull(3, 2000))
	if err := r.monitor.ZeroTong(r.now, "tong", "driller"); !errors.Is(err, ErrNotNow) {
		t.Errorf("two small zeros added up to a large one: %v", err)
	}
	r.reloadTong(strings.Replace(site, "address: 0,", "address: 0, scale: 1.01,", 1), false)
	if s, _ := r.monitor.TongState("tong"); *s.ZeroFtLbf != 0 || text(r.lastOf(record.Action), "action") != "zero_cleared" {
		t.Errorf("after a calibration: %+v", s)
	}
}
