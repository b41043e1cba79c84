package config

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"rigfloor/engine/units"
	"rigfloor/internal/config/yamltree"
)

// Kind is a way of reading a single value.
type Kind[T any] struct {
	Form    string // completes "give ..."
	Choices []string
	// Parse must not quote its text if the kind serves in a private section.
	Parse func(string) (T, error)
	exact bool // keep surrounding blanks
}

// Read parses v into dst, if it is given and right.
func Read[T any](v *Value, k Kind[T], dst *T) *Value {
	switch {
	case v.Node == nil:
	case v.Is(yamltree.Null):
		v.Fail("has no value; give %s (in quotes if it starts with # or &), or remove the key", k.Form)
	case !v.Is(yamltree.Scalar):
		v.Fail("expected %s, not a list or a map; put text that starts with [ or { in quotes", k.Form)
	case strings.TrimSpace(v.Node.Text) == "":
		v.Fail("is empty; give %s, or remove the key", k.Form)
	default:
		s := v.Node.Text
		if !k.exact {
			s = strings.TrimSpace(s)
		}
		if x, err := k.Parse(s); err != nil {
			v.Fail("%v", err)
		} else {
			*dst = x
		}
	}
	return v
}

// convert passes a kind's results through f.
func convert[T, U any](k Kind[T], f func(T) (U, error)) Kind[U] {
	return Kind[U]{Form: k.Form, Choices: k.Choices, exact: k.exact, Parse: func(s string) (U, error) {
		x, err := k.Parse(s)
		if err != nil {
			return *new(U), err
		}
		return f(x)
	}}
}

// Where narrows a kind to the values that keep a rule, which completes "must be".
func (k Kind[T]) Where(keeps func(T) bool, rule string) Kind[T] {
	return convert(k, func(x T) (T, error) {
		if !keeps(x) {
			return x, errors.New("must be " + rule)
		}
		return x, nil
	})
}

// Positive refuses zero and less.
func Positive[T ~float64 | ~int64](k Kind[T]) Kind[T] {
	return k.Where(func(x T) bool { return x > 0 }, "above zero")
}

// NotNegative refuses less than zero.
func NotNegative[T ~float64](k Kind[T]) Kind[T] {
	return k.Where(func(x T) bool { return x >= 0 }, "zero or more")
}

// Pointer suits a setting whose zero differs from its absence.
func Pointer[T any](k Kind[T]) Kind[*T] {
	return convert(k, func(x T) (*T, error) { return &x, nil })
}

func sortedKeys[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }

// OneOf reads one of a few words, in any letter case. Aliases are accepted but
// not offered.
func OneOf[T any](words, aliases map[string]T) Kind[T] {
	names := sortedKeys(words)
	all := map[string]T{}
	for _, m := range []map[string]T{words, aliases} {
		for word, x := range m {
			all[yamltree.Fold(word)] = x
		}
	}
	return Kind[T]{Form: "one of " + strings.Join(names, ", "), Choices: names, Parse: func(s string) (T, error) {
		x, ok := all[yamltree.Fold(s)]
		if !ok {
			return x, fmt.Errorf("%q is not a choice here; %s", Shorten(s), Offer(s, names))
		}
		return x, nil
	}}
}

// Named lists values under their own names, for OneOf.
func Named[T fmt.Stringer](values ...T) map[string]T {
	words := map[string]T{}
	for _, x := range values {
		words[x.String()] = x
	}
	return words
}

var grouped = regexp.MustCompile(`^[1-9]\d{0,2}([, _]\d{3})+$`)

// Integer reads a decimal or 0x number. A leading zero does not mean octal.
func Integer(least, most int) Kind[int] {
	form := fmt.Sprintf("a whole number from %d to %d", least, most)
	return Kind[int]{Form: form, Parse: func(s string) (int, error) {
		digits, base := s, 10
		if hex, ok := strings.CutPrefix(strings.ToLower(s), "0x"); ok {
			digits, base = hex, 16
		} else if grouped.MatchString(s) {
			digits = strings.NewReplacer(",", "", " ", "", "_", "").Replace(s)
		}
		n, err := strconv.ParseInt(digits, base, 0)
		if err != nil || int(n) < least || int(n) > most {
			return 0, fmt.Errorf("%q is not allowed; give %s", Shorten(s), form)
		}
		return int(n), nil
	}}
}

// Quantity reads a number with its unit into the dimension's base unit.
func Quantity[T ~float64](d units.Dimension, example string) Kind[T] {
	return sized[T](Ordinary, d, example)
}

// Text, flags and quantities.
var (
	Verbatim = Kind[string]{Form: "text", exact: true, Parse: func(s string) (string, error) { return s, nil }}
	Text     = Kind[string]{Form: "text", Parse: OneLine}
	FilePath = Kind[string]{Form: "a path", Parse: OneLine}
	Flag     = OneOf(map[string]bool{"true": true, "false": false}, map[string]bool{"yes": true, "no": false, "on": true, "off": false})

	Number   = Quantity[float64](units.Dimensionless, "a number")
	Length   = Quantity[units.Length](units.OfLength, "a length such as 4 ft or 6-5/8 in")
	Area     = Quantity[units.Area](units.OfArea, "an area such as 4.2 in2")
	Force    = Quantity[units.Force](units.OfForce, "a force such as 15000 lbf")
	Torque   = Quantity[units.Torque](units.OfTorque, "a torque such as 25000 ft*lbf")
	Pressure = Quantity[units.Pressure](units.OfPressure, "a pressure such as 300 psi")
	Angle    = Quantity[units.Angle](units.OfAngle, "an angle such as 90 deg")
	Speed    = Quantity[units.Speed](units.OfSpeed, "a speed such as 12 spm")
	Weight   = Quantity[units.LinearWeight](units.OfLinearWeight, "a weight such as 1.634 lb/ft")
	Percent  = percent(Ordinary)
)

// OneLine refuses long text and control characters.
func OneLine(s string) (string, error) {
	if len(s) > 4096 || strings.ContainsFunc(s, unicode.IsControl) {
		return "", errors.New("must be one short line of text")
	}
	return s, nil
}

// Day is 24 hours, whatever the calendar does.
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
	return T(n + 0.5), known && err == nil && (n == 0 || n >= 0.5) && n < 1<<60
}

// Duration reads a time with its unit.
var Duration = Kind[time.Duration]{Form: "a time such as 20ms or 10s", Parse: func(s string) (time.Duration, error) {
	if d, ok := scaled(s, timeUnits); ok {
		return d, nil
	}
	if d, err := time.ParseDuration(s); err == nil && d >= 0 && d < 1<<60 {
		return d, nil
	}
	return 0, errors.New("write a time of zero, or from 1ns to 30 years, with its unit and no thousands separator, such as 20ms, 1.5s, 5 min or 30 days")
}}

var byteSize = Kind[int64]{Form: "a size such as 2 GiB", Parse: func(s string) (int64, error) {
	if n, ok := scaled(s, sizeUnits); ok {
		return n, nil
	}
	return 0, errors.New("write a size with its unit and no thousands separator, such as 500 MB or 2 GiB")
}}
