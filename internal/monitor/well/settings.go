package well

import (
	"errors"
	"time"

	"rigfloor/engine/rodpump"
	"rigfloor/engine/units"
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/well/strokerecord"
	"rigfloor/internal/monitor/well/wellfile"
)

// Settings is a pumping unit with a dynamometer.
type Settings struct {
	Name           string
	Load, Position config.Channel
	Source         Source
	CrankAngle     *config.Channel
	Motor          *config.Channel // power or current
	Installed      time.Time       // zero if not stated
	// Design is nil without a well file, and otherwise passes Validate.
	Design *rodpump.Well
}

const (
	// minCardPoints is how many samples a stroke needs to show its peaks and shape.
	minCardPoints = 50
	// usualSpeed stands in where no design gives the speed.
	usualSpeed units.Speed = 10
)

// date takes only the ISO form, since 01/02/2026 has two readings.
var date = config.Kind[time.Time]{Form: "a date such as 2026-03-31", Parse: func(s string) (time.Time, error) {
	for _, layout := range []string{time.DateOnly, "2006-01-02 15:04", time.RFC3339} {
		t, err := time.ParseInLocation(layout, s, time.Local)
		if err != nil {
			continue
		}
		// Services fall due years later, and no date after 9999 can be published.
		if t.Year() < 1800 || t.Year() > 2200 {
			return time.Time{}, errors.New("check the year, which must be from 1800 to 2200; leave the key out if the date is not known")
		}
		return t.UTC(), nil
	}
	return time.Time{}, errors.New("write the date as year-month-day, like 2026-03-31")
}}

func read(r *config.Reader, v *config.Value) monitor.Asset {
	var w Settings
	var crankName, designPath string
	o := v.Object()
	name := config.Need(o, "name", config.AssetName, &w.Name)
	source := askSource(o)
	crank := config.Get(o, "crank_angle", config.Reference, &crankName)
	design := config.Get(o, "design", config.FilePath, &designPath)
	w.Motor = readMotor(r, o, source.card.Given())
	config.Get(o, "installed", date, &w.Installed)
	overrides := o.Section("alarms")
	stated := specs.ReadOverrides(overrides)
	o.Close()

	r.Names.Claim(name, w.Name)
	config.CheckOrder(overrides, stated, lowLoad.Alarm, highLoad.Alarm)
	w.CrankAngle = r.Channel(crank, crankName, units.OfAngle)
	spm := usualSpeed
	if file, ok := config.Include(design, designPath, wellfile.Read); ok {
		w.Design, spm = new(file.Well), file.Well.Speed
	}
	readSource(r, source, &w, design, crank, spm)
	return w.asset(stated)
}

func (c Settings) asset(stated config.Alarms) monitor.Asset {
	// A load waits for the position, and the crank angle, that follow it.
	a := monitor.Asset{Name: c.Name, Device: c.Load.Device, Period: max(c.Load.Period, c.Position.Period), Alarms: stated, Settings: c}
	if c.CrankAngle != nil {
		a.Period = max(a.Period, c.CrankAngle.Period)
	}
	if c.Design != nil {
		for i := range c.Design.Rods {
			a.Parts = append(a.Parts, strokerecord.Rod(i))
		}
	}
	return a
}

func checkCardRate(v *config.Value, c config.Channel, spm units.Speed) {
	stroke := time.Duration(float64(time.Minute) / float64(spm))
	if slowest := stroke / minCardPoints; c.Period > 0 && c.Period > slowest {
		v.Warn("%s is read every %s, too slow for a card: %d points a stroke at %.3g spm; for %d, read it every %s or faster",
			c.Device, config.Rounded(c.Period), stroke/c.Period, float64(spm), minCardPoints, slowest.Truncate(time.Millisecond))
	}
}

// readMotor reads the channel of the prime mover's power or current.
func readMotor(r *config.Reader, o *config.Object, buffered bool) *config.Channel {
	var name string
	v := config.Get(o, "motor", config.Reference, &name)
	if buffered && v.Given() {
		v.Forbid("a buffered card cannot be matched to live readings")
		return nil
	}
	return r.Channel(v, name, units.OfPower, units.OfCurrent)
}
