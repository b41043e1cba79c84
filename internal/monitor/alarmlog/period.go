package alarmlog

import (
	"errors"
	"fmt"
	"strings"
	"time"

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
		err = errors.New("from must come before to")
	}
	return first.From, last.To, err
}

func parseEnd(key, typed string, now time.Time) (timespan.Span, error) {
	if strings.TrimSpace(typed) == "" {
		return timespan.Span{}, nil
	}
	span, err := timespan.Parse(key, typed, now)
	// The store counts in nanoseconds, which run out in 2262.
	if year := span.From.Year(); err == nil && (year < 1969 || year >= 2200) {
		err = fmt.Errorf("%s %.40q: write a time between 1970 and 2200", key, typed)
	}
	return span, err
}
