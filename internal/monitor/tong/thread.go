package tong

import (
	"errors"
	"math"
	"regexp"
	"strings"

	"rigfloor/engine/connection"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
)

var (
	taperPerLength = regexp.MustCompile(`^(.+?)\s*(?:/|\bper\b)\s*(\pL+)$`)
	taperRatio     = regexp.MustCompile(`^1\s*(?::|in )\s*(.+)$`)
	threadTaper    = config.Kind[float64]{Form: "a taper such as 2 in/ft or 1:6", Parse: parseTaper}
)

func parseTaper(s string) (float64, error) {
	s = strings.ToLower(s)
	if m := taperPerLength.FindStringSubmatch(s); m != nil {
		change, changeErr := config.Length.Parse(m[1])
		over, overErr := units.ParseLength("1 " + m[2])
		if changeErr == nil && overErr == nil {
			return float64(change / over), nil
		}
	} else if m := taperRatio.FindStringSubmatch(s); m != nil {
		if n, err := config.Number.Parse(m[1]); err == nil && n >= 1 {
			return 1 / n, nil
		}
	}
	return 0, errors.New("give the change of diameter with length, such as 2 in/ft or 1:6")
}

// readThread reads a thread that is not in the catalog. The engine checks how
// its dimensions go together.
func readThread(v *config.Value) connection.Thread {
	t := connection.Thread{Form: "custom"}
	var perInch float64
	o := v.Object()
	pitch := config.Get(o, "pitch", config.Positive(config.Length), &t.Pitch)
	count := config.Get(o, "threads_per_inch", config.Positive(config.Number), &perInch)
	config.Need(o, "taper", config.NotNegative(threadTaper), &t.Taper)
	config.Need(o, "pitch_diameter", config.Positive(config.Length), &t.PitchDiameter)
	config.Need(o, "pin_length", config.Positive(config.Length), &t.PinLength)
	config.Need(o, "counterbore", config.Positive(config.Length), &t.Counterbore)
	config.Need(o, "half_angle", config.Positive(config.Angle), &t.HalfAngle)
	config.Need(o, "height", config.Positive(config.Length), &t.Height)
	config.Need(o, "root_truncation", config.NotNegative(config.Length), &t.RootTruncation)
	o.Close()

	config.Exclusive(pitch, count)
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
