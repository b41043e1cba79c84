package config

import (
	"errors"
	"math"
	"regexp"
	"strings"

	"rigfloor/engine/connection"
	"rigfloor/engine/units"
)

var (
	taperPerLength = regexp.MustCompile(`^(.+?)\s*(?:/|\bper\b)\s*(\pL+)$`)
	taperRatio     = regexp.MustCompile(`^1\s*(?::|in )\s*(.+)$`)
	threadTaper    = Kind[float64]{Form: "a taper such as 2 in/ft or 1:6", Parse: parseTaper}
)

func parseTaper(s string) (float64, error) {
	s = strings.ToLower(s)
	if m := taperPerLength.FindStringSubmatch(s); m != nil {
		change, changeErr := units.ParseLength(m[1])
		over, overErr := units.ParseLength("1 " + m[2])
		if changeErr == nil && overErr == nil {
			return float64(change / over), nil
		}
	} else if m := taperRatio.FindStringSubmatch(s); m != nil {
		if n, err := units.ParseNumber(m[1]); err == nil && n >= 1 {
			return 1 / n, nil
		}
	}
	return 0, errors.New("give the change of diameter with length, such as 2 in/ft or 1:6")
}

// readThread reads a thread that is not in the catalog. The engine checks how
// its dimensions go together.
func readThread(v *Value) connection.Thread {
	t := connection.Thread{Form: "custom"}
	var perInch float64
	o := v.Object()
	pitch := Get(o, "pitch", Positive(Length), &t.Pitch)
	count := Get(o, "threads_per_inch", Positive(Number), &perInch)
	Need(o, "taper", NotNegative(threadTaper), &t.Taper)
	Need(o, "pitch_diameter", Positive(Length), &t.PitchDiameter)
	Need(o, "pin_length", Positive(Length), &t.PinLength)
	Need(o, "counterbore", Positive(Length), &t.Counterbore)
	Need(o, "half_angle", Positive(Angle), &t.HalfAngle)
	Need(o, "height", Positive(Length), &t.Height)
	Need(o, "root_truncation", NotNegative(Length), &t.RootTruncation)
	o.Close()

	Exclusive(pitch, count)
	if count.OK() {
		t.Pitch = units.Length(1 / perInch)
	} else if count.Absent() {
		pitch.Require("give the pitch, such as 6.35 mm, or threads_per_inch")
	}
	// Flanks at 90 degrees spread the box, so RP 7G makes such collars up less.
	if math.Abs(float64(t.HalfAngle/units.Degree)-45) < 0.5 {
		t.Form = "H-90"
	}
	return t
}
