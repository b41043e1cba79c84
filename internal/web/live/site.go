package live

import (
	"rigfloor/internal/config"
	"rigfloor/internal/record"
)

// Site lists what there is to show.
type Site struct {
	Name   string  `json:"site"`
	Units  string  `json:"units"`
	Assets []Asset `json:"assets"`
}

// Asset is a tong, well, hot tap or device.
type Asset struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	// Period is the time expected between its live values.
	Period float64 `json:"period_s"`
}

// Describe lists a site's assets, then its devices.
func Describe(site *config.Site) Site {
	s := Site{Name: site.Name, Units: site.Units.String(), Assets: []Asset{}}
	for _, t := range site.Tongs {
		s.Assets = append(s.Assets, Asset{t.Name, record.Tong.String(), t.Load.Period.Seconds()})
	}
	for _, w := range site.Wells {
		// A load waits for the position, and the crank angle, that follow it.
		period := max(w.Load.Period, w.Position.Period)
		if w.CrankAngle != nil {
			period = max(period, w.CrankAngle.Period)
		}
		s.Assets = append(s.Assets, Asset{w.Name, record.Well.String(), period.Seconds()})
	}
	for _, h := range site.HotTaps {
		s.Assets = append(s.Assets, Asset{h.Name, record.HotTap.String(), h.Pressure.Period.Seconds()})
	}
	for _, d := range site.Devices {
		s.Assets = append(s.Assets, Asset{d.Name, record.Device.String(), d.Period.Seconds()})
	}
	return s
}
