package wits

import (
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
	if f, _ := r.Field(j.Breakout); f.Number != 0 {
		return codes.Breakout
	}
	return codes.Makeup
}

// peakOf writes a record's peak in kft-lbf or kN·m, if it is beyond doubt.
func (j Joint) peakOf(r *record.Record, system units.System) (value string, sure bool) {
	if _, doubted := r.Field(j.Doubt); doubted {
		return "", false
	}
	for _, stored := range []units.Unit{units.FtLbf, units.KNm} {
		f, ok := r.Field(j.Peak + stored.Suffix())
		if !ok {
			continue
		}
		peak := stored.ToBase(f.Number)
		x := units.FtLbf.FromBase(peak) / 1000
		if system == units.Metric {
			x = units.KNm.FromBase(peak)
		}
		return strconv.FormatFloat(x, 'f', 3, 64), true
	}
	return "", false
}
