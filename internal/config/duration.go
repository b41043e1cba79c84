package config

import (
	"errors"
	"strings"
	"time"
	"unicode"

	"rigfloor/engine/units"
)

const Day = 24 * time.Hour

var timeUnits = map[string]time.Duration{
	"us": time.Microsecond, "µs": time.Microsecond, "ms": time.Millisecond, "msec": time.Millisecond,
	"s": time.Second, "sec": time.Second, "second": time.Second,
	"m": time.Minute, "min": time.Minute, "minute": time.Minute,
	"h": time.Hour, "hr": time.Hour, "hour": time.Hour,
	"d": Day, "day": Day, "w": 7 * Day, "week": 7 * Day,
}

var sizeUnits = map[string]int64{
	"b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

// scaled reads a number followed by a unit of the table, or by its plural.
func scaled[T ~int64](s string, table map[string]T) (T, bool) {
	digits := strings.TrimRightFunc(s, unicode.IsLetter)
	symbol := strings.ToLower(s[len(digits):])
	size, known := table[symbol]
	if !known {
		size, known = table[strings.TrimSuffix(symbol, "s")]
	}
	n, err := units.ParseNumber(digits)
	n *= float64(size)
	return T(n + 0.5), known && err == nil && n >= 0 && n < 1<<60
}

var Duration = Kind[time.Duration]{Form: "a time such as 20ms or 10s", Parse: func(s string) (time.Duration, error) {
	if d, ok := scaled(s, timeUnits); ok {
		return d, nil
	}
	if d, err := time.ParseDuration(s); err == nil && d >= 0 && d < 1<<60 {
		return d, nil
	}
	return 0, errors.New("write a time from zero to 30 years with its unit and no thousands separator, such as 20ms, 1.5s, 5 min or 30 days")
}}

var byteSize = Kind[int64]{Form: "a size such as 2 GiB", Parse: func(s string) (int64, error) {
	if n, ok := scaled(s, sizeUnits); ok {
		return n, nil
	}
	return 0, errors.New("write a size with its unit and no thousands separator, such as 500 MB or 2 GiB")
}}
