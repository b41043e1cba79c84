package upkeep_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"rigfloor/internal/monitor/hottap"
	"rigfloor/internal/monitor/upkeep"
	"rigfloor/internal/monitor/well"
)

var june = time.Date(2026, 6, 1, 0, 0, 0, 0, time.UTC)

func due(b *upkeep.Book, p upkeep.Plan, now time.Time) string {
	var names []string
	for _, n := range b.Notices(p, now) {
		if n.Due {
			names = append(names, n.Item)
		}
	}
	return strings.Join(names, " ")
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
		b.Open(time.Unix(0, 0))
		b.Open(june)
		if got := due(&b, upkeep.Plan{Items: well.Kind.Services, Installed: c.installed}, c.now); got != c.want {
			t.Errorf("installed %v, now %v: %q, want %q", c.installed, c.now, got, c.want)
		}
	}
}

func TestDoneRestartsTheInterval(t *testing.T) {
	b, p := upkeep.Book{FirstSeen: june, Running: 130 * time.Hour}, upkeep.Plan{Items: append(hottap.Kind.Services, well.Kind.Services[0], well.Kind.Services[3]), Installed: june}
	later := june.AddDate(0, 7, 0)
	for _, item := range strings.Fields(due(&b, p, later)) {
		if err := b.MarkDone(p, item, "fitter", later); err != nil {
			t.Fatal(err)
		}
	}
	if b.Running += 99 * time.Hour; len(b.Done) != 3 || due(&b, p, later.AddDate(0, 5, 0)) != "" {
		t.Errorf("too soon: %+v", b)
	}
	if b.Running += time.Hour; due(&b, p, later.AddDate(0, 6, 0)) != "oil_change oil_sample" {
		t.Errorf("not due again: %+v", b)
	}
	if err := b.MarkDone(p, "paint", "fitter", later); !errors.Is(err, upkeep.ErrNoItem) {
		t.Errorf("got %v", err)
	}
}
