package well

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
)

func TestHoursAndStrokesSurviveARestart(t *testing.T) {
	u := newUnit(newRig(t, wellSite, ""), 10, ellipse)
	for range 2 {
		u.Monitor.Stop()
		u.Restart(wellSite)
		u.run(1800)
	}
	u.spm = 0
	u.run(600)
	got := u.Monitor.Upkeep(u.Now)[0]
	if math.Abs(got.Running-1) > 0.01 || got.Strokes < 596 || got.Strokes > 600 {
		t.Errorf("%.3f h and %d strokes, want 1 and 600", got.Running, got.Strokes)
	}
	strokes := u.Of(record.Stroke)
	near(t, strokes[len(strokes)-1], "stroke_count", float64(got.Strokes), 0)
}

func TestADueServiceAlarmsUntilItIsDone(t *testing.T) {
	site := wellSite + "    installed: 2026-02-28\n    alarms: {no_data: {disabled: true}}\n"
	r := newRig(t, site, "")
	r.Wait(time.Minute)
	if got := text(r.States["well/service_due"], "message"); !strings.Contains(got, "retighten_24h") {
		t.Fatalf("message %q", got)
	}
	if err := r.Monitor.MarkDone(r.Now, "well", "retighten_24h", "fitter"); err != nil {
		t.Fatal(err)
	}
	if text(r.States["well/service_due"], "state") != "returned_unacknowledged" || text(r.Of(record.Action)[0], "by") != "fitter" {
		t.Errorf("events %q, records %v", r.Events(), r.Of(record.Action))
	}
	r.Restart(site)
	if err := r.Monitor.UndoDone(r.Now, "well", "retighten_24h", "lead"); err != nil {
		t.Fatal(err)
	}
	if a := r.Of(record.Action)[1]; text(r.States["well/service_due"], "state") != "unacknowledged" || text(a, "action") != "service_undone" || text(a, "by") != "lead" {
		t.Errorf("events %q, record %v", r.Events(), a)
	}
	if err := r.Monitor.UndoDone(r.Now, "well", "retighten_24h", "lead"); !errors.Is(err, monitor.ErrNotNow) {
		t.Errorf("a second undo: %v", err)
	}
	if err := r.Monitor.MarkDone(r.Now, "dyno", "grease", "fitter"); !errors.Is(err, monitor.ErrNoAsset) {
		t.Errorf("got %v", err)
	}
}

func TestTheAlarmNamesWhatIsStillDue(t *testing.T) {
	r := newRig(t, wellSite+"    installed: 2026-02-26\n    alarms: {no_data: {disabled: true}}\n", "")
	r.Wait(time.Minute)
	if err := r.Monitor.MarkDone(r.Now, "well", "retighten_24h", "fitter"); err != nil {
		t.Fatal(err)
	}
	if got := text(r.States["well/service_due"], "message"); strings.Contains(got, "retighten_24h") || !strings.Contains(got, "retighten_48h") {
		t.Errorf("message %q", got)
	}
	if strings.Count(r.Raised(), "service_due") != 1 {
		t.Errorf("raised %s", r.Raised())
	}
}

func TestAnImpossibleYearOfInstallationIsRefused(t *testing.T) {
	for typed, good := range map[string]bool{"9999-12-31": false, "0026-03-31 14:00": false, "1962-03-31": true, "2031-03-31T14:00:00-05:00": true} {
		if _, err := date.Parse(typed); (err == nil) != good {
			t.Errorf("%s: %v", typed, err)
		}
	}
}
