package wits

import (
	"math"
	"strconv"
	"time"

	"rigfloor/engine/units"
	"rigfloor/internal/record"
)

// packet is one WITS data set on its way out.
type packet struct {
	text string
	made time.Time
	peak bool // not a heartbeat or a null
}

func frame(line string) string { return "&&\r\n" + line + "\r\n!!\r\n" }

func (j Joint) codeOf(r *record.Record, codes Codes) string {
	if j.Breakout.Of(r) {
		return codes.Breakout
	}
	return codes.Makeup
}

// peakOf writes a record's peak in kft-lbf or kN·m, if it is beyond doubt.
func (j Joint) peakOf(r *record.Record, system units.System) (value string, sure bool) {
	peak := j.Peak.Of(r, system)
	if j.Doubt.Of(r) != "" || math.IsNaN(peak) {
		return "", false
	}
	if system == units.Oilfield {
		peak /= 1000
	}
	return strconv.FormatFloat(peak, 'f', 3, 64), true
}
