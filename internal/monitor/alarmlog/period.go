package alarmlog

import (
	"cmp"
	"strings"
	"time"

	"rigfloor/engine/phrase"
	"rigfloor/internal/text/language"
	"rigfloor/internal/text/timespan"
)

// ParsePeriod reads the two ends of a period. An end left empty is zero.
func ParsePeriod(fromText, toText string, now time.Time) (from, to time.Time, err error) {
	first, err := parseEnd("from", fromText, now)
	if err != nil {
		return from, to, err
	}
	last, err := parseEnd("to", toText, now)
	if err == nil && !last.To.IsZero() && !last.To.After(first.From) {
		err = phrase.Say("from_after_to", "from must come before to")
	}
	return first.From, last.To, err
}

// ParseZone reads the name of a time zone. No name is this computer's zone.
func ParseZone(name string) (*time.Location, error) {
	zone, err := time.LoadLocation(cmp.Or(name, "Local"))
	if err != nil {
		return nil, phrase.Say("unknown_zone", "time zone {zone}: write a name such as America/Chicago or UTC", language.Quote(name))
	}
	return zone, nil
}

func parseEnd(key, typed string, now time.Time) (timespan.Span, error) {
	if strings.TrimSpace(typed) == "" {
		return timespan.Span{}, nil
	}
	span, err := timespan.Parse(key, typed, now)
	// The store counts in nanoseconds, which run out in 2262.
	if year := span.From.Year(); err == nil && (year < 1969 || year >= 2200) {
		err = phrase.Say("time_out_of_range", "{key} {typed}: write a time between 1970 and 2200", key, language.Quote(typed))
	}
	return span, err
}
