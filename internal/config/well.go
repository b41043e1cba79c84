package config

import (
	"errors"
	"time"

	"rigfloor/engine/units"
)

const (
	// minCardPoints is how many samples a stroke needs to show its peaks and shape.
	minCardPoints = 50
	// usualSpeed stands in where no design gives the speed.
	usualSpeed units.Speed = 10
)

// date takes only the ISO form, since 01/02/2026 has two readings.
var date = Kind[time.Time]{Form: "a date such as 2026-03-31", Parse: func(s string) (time.Time, error) {
	for _, layout := range []string{time.DateOnly, "2006-01-02 15:04", time.RFC3339} {
		if t, err := time.ParseInLocation(layout, s, time.Local); err == nil {
			return t.UTC(), nil
		}
	}
	return time.Time{}, errors.New("write the date as year-month-day, like 2026-03-31")
}}

func (r *Reader) readWell(v *Value) Well {
	var w Well
	var crankName, designPath string
	o := v.Object()
	name := Need(o, "name", AssetName, &w.Name)
	source := askSource(o)
	crank := Get(o, "crank_angle", Reference, &crankName)
	design := Get(o, "design", FilePath, &designPath)
	w.Motor = r.readMotor(o, source.card.Given())
	Get(o, "installed", date, &w.Installed)
	overrides := o.Section("alarms")
	w.Alarms = ReadAlarms(overrides, wellAlarms)
	o.Close()

	r.Names.Claim(name, w.Name)
	CheckOrder(overrides, w.Alarms, "low_load", "high_load")
	w.CrankAngle = r.Channel(crank, crankName, units.OfAngle)
	spm := usualSpeed
	if file, ok := Include(design, designPath, ReadWell); ok {
		w.Design, spm = new(file.Well), file.Well.Speed
	}
	r.readSource(source, &w, design, crank, spm)
	return w
}

func checkCardRate(v *Value, c Channel, spm units.Speed) {
	stroke := time.Duration(float64(time.Minute) / float64(spm))
	if slowest := stroke / minCardPoints; c.Period > 0 && c.Period > slowest {
		v.Warn("%s is read every %s, too slow for a card: %d points a stroke at %.3g spm; for %d, read it every %s or faster",
			c.Device, Rounded(c.Period), stroke/c.Period, float64(spm), minCardPoints, slowest.Truncate(time.Millisecond))
	}
}
