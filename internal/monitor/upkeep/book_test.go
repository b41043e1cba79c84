package upkeep_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"rigfloor/internal/config"
	"rigfloor/internal/monitor/hottap"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/monitor/well"
)

const day = config.Day

var june = time.Date(2026, 6, 1, 0, 0, 0, 0, time.UTC)

func wellPlan(installed time.Time) upkeep.Plan {
	return upkeep.Plan{Items: well.Kind.Services, Installed: installed, Zone: time.UTC}
}

// due lets time pass until now, and lists what is due.
func due(b *upkeep.Book, p upkeep.Plan, now time.Time) string {
	b.Follow(now, now.Sub(b.Clock))
	var names []string
	for _, n := range b.Status("", p).Services {
		if n.Due {
			names = append(names, n.Item)
		}
	}
	return strings.Join(names, " ")
}

func notice(b *upkeep.Book, p upkeep.Plan, item string) upkeep.Notice {
	for _, n := range b.Status("", p).Services {
		if n.Item == item {
			return n
		}
	}
	return upkeep.Notice{}
}

func mark(t *testing.T, b *upkeep.Book, p upkeep.Plan, item, by string) {
	t.Helper()
	if _, err := b.MarkDone(p, item, by); err != nil {
		t.Fatal(err)
	}
}

func stored(t *testing.T, b *upkeep.Book) (again *upkeep.Book) {
	t.Helper()
	data, err := json.Marshal(b)
	if err := errors.Join(err, json.Unmarshal(data, &again)); err != nil {
		t.Fatal(err)
	}
	return again
}

func TestCalendar(t *testing.T) {
	for _, c := range []struct {
		installed, now time.Time
		want           string
	}{
		{time.Time{}, june.AddDate(0, 6, -1), ""},
		{time.Time{}, june.AddDate(0, 6, 0), "oil_sample grease"},
		{time.Time{}, june.AddDate(3, 0, 0), "oil_sample grease crank_pins"},
		{june, june.Add(47 * time.Hour), "retighten_24h"},
		{june, june.AddDate(0, 0, 30), "retighten_24h retighten_48h retighten_7d retighten_30d"},
		{june.AddDate(-1, 0, 0), june, "oil_sample grease"},
	} {
		var b upkeep.Book
		b.Follow(time.Unix(0, 0), 0)
		b.Follow(june, 0)
		if got := due(&b, wellPlan(c.installed), c.now); got != c.want {
			t.Errorf("installed %v, now %v: %q, want %q", c.installed, c.now, got, c.want)
		}
	}
}

func TestDueDaysAreThoseOfTheSite(t *testing.T) {
	for _, c := range []struct{ zone, installed, item, want string }{
		{"UTC", "2026-08-31", "grease", "2027-02-28"},
		{"Asia/Tokyo", "2027-08-31", "grease", "2028-02-29"},
		{"Asia/Tokyo", "2026-03-01", "grease", "2026-09-01"},
		{"America/Chicago", "2026-07-15", "grease", "2027-01-15"},
		{"America/Chicago", "2026-10-30", "retighten_7d", "2026-11-06"},
		{"America/Santiago", "2026-09-05", "retighten_24h", "2026-09-06"},
	} {
		zone, err := time.LoadLocation(c.zone)
		if err != nil {
			t.Fatal(err)
		}
		installed, _ := time.ParseInLocation(time.DateOnly, c.installed, zone)
		b, p := &upkeep.Book{}, upkeep.Plan{Items: well.Kind.Services, Installed: installed.UTC(), Zone: zone}
		b.Follow(installed, 0)
		if n := notice(b, p, c.item); n.DueOn != c.want || n.DueAt.Add(-1).In(zone).Format(time.DateOnly) >= c.want {
			t.Errorf("%+v: %s, at %v", c, n.DueOn, n.DueAt.In(zone))
		}
	}
}

func TestDoneRestartsTheInterval(t *testing.T) {
	b, p := upkeep.Book{FirstSeen: june, Running: 130 * time.Hour}, wellPlan(june)
	p.Items = []upkeep.Item{hottap.Kind.Services[0], well.Kind.Services[0], well.Kind.Services[3]}
	later := june.AddDate(0, 7, 0)
	for _, item := range strings.Fields(due(&b, p, later)) {
		mark(t, &b, p, item, "fitter")
	}
	if b.Running += 99 * time.Hour; len(b.Done) != 3 || due(&b, p, later.AddDate(0, 5, 0)) != "" {
		t.Errorf("too soon: %+v", b)
	}
	if b.Running += time.Hour; due(&b, p, later.AddDate(0, 6, 0)) != "oil_change oil_sample" {
		t.Errorf("not due again: %+v", b)
	}
	if p.Installed = later.AddDate(0, 1, 0); due(&b, p, later.AddDate(0, 6, 0)) != "oil_change retighten_24h" {
		t.Errorf("after a new installation: %+v", b.Status("", p))
	}
	if _, err := b.MarkDone(p, "paint", "fitter"); !errors.Is(err, upkeep.ErrNoItem) {
		t.Errorf("got %v", err)
	}
}

func TestUndo(t *testing.T) {
	b, p := &upkeep.Book{}, wellPlan(june)
	b.Follow(june, 0)
	mark(t, b, p, "grease", "ana")
	first := notice(b, p, "grease")
	for _, at := range []time.Duration{10 * day, 10*day + time.Second} { // a double tap
		due(b, p, june.Add(at))
		mark(t, b, p, "grease", "bo")
		mark(t, b, p, "retighten_24h", "bo")
	}
	b = stored(t, b)
	if done := b.Status("", p).Done; len(done) != 1 || done[0].Item != "retighten_24h" || done[0].DoneBy != "bo" || !done[0].CanUndo || done[0].Due {
		t.Errorf("done: %+v", done)
	}
	if err := errors.Join(b.Undo(p, "grease"), b.Undo(p, "retighten_24h")); err != nil {
		t.Fatal(err)
	}
	if first.CanUndo = false; notice(b, p, "grease") != first {
		t.Errorf("got %+v, want %+v", notice(b, p, "grease"), first)
	}
	if n := notice(b, p, "retighten_24h"); !n.Due || n.DoneBy != "" || len(b.Status("", p).Done) != 0 {
		t.Errorf("got %+v", n)
	}
	for item, want := range map[string]error{"grease": upkeep.ErrNothingToUndo, "oil_sample": upkeep.ErrNothingToUndo, "paint": upkeep.ErrNoItem} {
		if err := b.Undo(p, item); !errors.Is(err, want) {
			t.Errorf("%s: %v", item, err)
		}
	}
}
