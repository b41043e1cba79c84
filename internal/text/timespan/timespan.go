// Package timespan reads the times that people type in flags and URLs.
package timespan

import (
	"regexp"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/config"
	"rigfloor/internal/text/language"
)

// Span is what a typed time covers: a whole day for a date, and otherwise an instant.
type Span struct{ From, To time.Time }

// Day reads a date, "today" or "yesterday" in the zone of now.
func Day(s string, now time.Time) (Span, bool) {
	date, err := time.Date(now.Year(), now.Month(), now.Day(), 0, 0, 0, 0, time.UTC), error(nil)
	switch s = strings.ToLower(strings.TrimSpace(s)); s {
	case "today":
	case "yesterday":
		date = date.AddDate(0, 0, -1)
	default:
		date, err = time.Parse("2006-1-2", s)
	}
	return Span{dayStart(date, now.Location()), dayStart(date.AddDate(0, 0, 1), now.Location())}, err == nil
}

// dayStart allows for zones whose clocks skip or repeat midnight.
func dayStart(date time.Time, zone *time.Location) time.Time {
	if found := instants(date, zone); len(found) > 0 {
		return found[0]
	}
	_, change := date.Add(-24 * time.Hour).In(zone).ZoneBounds()
	return change
}

// instants returns the times, none to two, at which a zone's clocks read as wall does in UTC.
func instants(wall time.Time, zone *time.Location) (found []time.Time) {
	for _, side := range []time.Duration{-24 * time.Hour, 24 * time.Hour} {
		_, offset := wall.Add(side).In(zone).Zone()
		t := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		if _, actual := t.Zone(); actual == offset && (len(found) == 0 || !found[0].Equal(t)) {
			found = append(found, t)
		}
	}
	return found
}

// lostPlus matches an offset whose + a URL has turned into a space.
var lostPlus = regexp.MustCompile(`(:\d\d(?:\.\d+)?) (\d\d:\d\d)$`)

// Parse reads a time in the zone of now. Its errors begin with key.
func Parse(key, typed string, now time.Time) (Span, error) {
	if day, ok := Day(typed, now); ok {
		return day, nil
	}
	s := strings.ToLower(strings.TrimSpace(typed))
	if s == "now" {
		return Span{now, now}, nil
	}
	if ago, err := config.Duration.Parse(strings.TrimPrefix(strings.TrimSuffix(s, " ago"), "-")); err == nil {
		return Span{now.Add(-ago), now.Add(-ago)}, nil
	}
	s = strings.Replace(lostPlus.ReplaceAllString(strings.ToUpper(s), "$1+$2"), " ", "T", 1)
	for _, layout := range []string{"2006-1-2T15:04:05", "2006-1-2T15:04"} {
		if t, err := time.Parse(layout+"Z07:00", strings.ReplaceAll(s, " ", "")); err == nil {
			return Span{t.In(now.Location()), t.In(now.Location())}, nil
		}
		wall, err := time.Parse(layout, s)
		if err != nil {
			continue
		}
		switch found := instants(wall, now.Location()); len(found) {
		case 0:
			return Span{}, phrase.Say("time_skipped", "{key} {typed}: the clocks skip that time as they go forward; write one before or after the change", key, language.Quote(typed))
		case 1:
			return Span{found[0], found[0]}, nil
		default:
			return Span{}, phrase.Say("time_twice", "{key} {typed} comes twice as the clocks go back: write {first} or {second}",
				key, language.Quote(typed), found[0].Format(time.RFC3339), found[1].Format(time.RFC3339))
		}
	}
	return Span{}, phrase.Say("not_a_time", "{key} {typed}: write a date (2026-03-08, today, yesterday), a time (2026-03-08 06:00, 2026-03-08T06:00:00-05:00) or how long ago (12h, 7d)",
		key, language.Quote(typed))
}
