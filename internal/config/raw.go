package config

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"rigfloor/acquisition"
	"rigfloor/engine/units"
	"rigfloor/internal/config/yamltree"
)

func isHex(s string) bool { return strings.HasPrefix(strings.ToLower(s), "0x") }

// HasLetter says whether s holds a letter of any script.
func HasLetter(s string) bool { return strings.ContainsFunc(s, unicode.IsLetter) }

// sentinel reads a raw reading. Hexadecimal gives the bits themselves.
func sentinel(t acquisition.Type) Kind[acquisition.Sentinel] {
	bits := 16 * t.Registers()
	return Kind[acquisition.Sentinel]{Form: "a raw reading such as 0x7FFF", Parse: func(s string) (acquisition.Sentinel, error) {
		misfit := fmt.Errorf("a %s cannot hold %s; give the reading as the device sends it, before scaling", t, Shorten(s))
		if isHex(s) {
			pattern, err := strconv.ParseUint(s[2:], 16, bits)
			if err != nil {
				return 0, misfit
			}
			return acquisition.Sentinel(pattern), nil
		}
		// A float64 would round these.
		if t == acquisition.Int64 || t == acquisition.Uint64 {
			if n, err := strconv.ParseUint(s, 10, 64); err == nil {
				return acquisition.Sentinel(n), nil
			}
			if n, err := strconv.ParseInt(s, 10, 64); err == nil {
				return acquisition.Sentinel(n), nil
			}
		}
		x, err := bitPattern.Parse(s, units.Dimensionless)
		if slices.Contains([]string{"nan", ".nan"}, strings.ToLower(s)) {
			x, err = math.NaN(), nil
		}
		if err != nil {
			return 0, err
		}
		pattern, fits := t.Sentinel(x)
		if !fits {
			return 0, misfit
		}
		return pattern, nil
	}}
}

func readNoData(v *Value, t acquisition.Type) []acquisition.Sentinel {
	if t == acquisition.Bool {
		v.Forbid("a single bit has no value to spare for no data")
		return nil
	}
	items := v.List()
	patterns := make([]acquisition.Sentinel, len(items))
	for i, item := range items {
		if i > 0 && items[i-1].Node.Comma && len(item.Node.Text) == 3 {
			item.Fail("this could be one number or two; put a space after the comma, or remove the comma")
			continue
		}
		Read(item, sentinel(t), &patterns[i])
	}
	return append([]acquisition.Sentinel(nil), patterns...)
}

var rawReading = sized[float64](Reading, units.Dimensionless, Number.Form)

func readCalibration(v *Value, own Kind[float64]) []acquisition.CalibrationPoint {
	var points []acquisition.CalibrationPoint
	for _, item := range v.List() {
		points = append(points, readPoint(item, own))
	}
	if !v.OK() {
		return nil
	}
	if len(points) < 2 {
		v.Fail("needs at least two points, each {raw: READING, value: TRUE VALUE}")
		return nil
	}
	for i := 1; i < len(points); i++ {
		if (points[i].Raw-points[i-1].Raw)*(points[1].Raw-points[0].Raw) <= 0 {
			v.items[i].Fail("this point is repeated or out of order; sort the points by their raw readings")
			break
		}
		if math.Abs(points[i].Value-points[i-1].Value) > factor.most*math.Abs(points[i].Raw-points[i-1].Raw) {
			v.items[i].Fail("the value changes by more than %.0e a raw unit from the point before; check the two points' exponents", factor.most)
			break
		}
	}
	return points
}

// readPoint reads {raw: R, value: V} or [R, V].
func readPoint(v *Value, own Kind[float64]) (p acquisition.CalibrationPoint) {
	if !v.Is(yamltree.List) {
		o := v.Object()
		Need(o, "raw", rawReading, &p.Raw)
		Need(o, "value", own, &p.Value)
		o.Close()
		return p
	}
	if pair := v.List(); len(pair) == 2 {
		Read(pair[0], rawReading, &p.Raw)
		Read(pair[1], own, &p.Value)
	} else if !v.failed {
		v.Fail("a point is [READING, TRUE VALUE]; put a number that holds a comma in quotes")
	}
	return p
}
