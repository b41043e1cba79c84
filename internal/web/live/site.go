package live

import (
	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/record"
)

// Site lists what there is to show.
type Site struct {
	Name   string  `json:"site"`
	Units  string  `json:"units"`
	Assets []Asset `json:"assets"`
}

// Asset is an asset or a device.
type Asset struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	// Period is the time expected between its live values.
	Period float64 `json:"period_s"`
}

// describe lists a site's assets, then its devices.
func describe(site *config.Site, assets []monitor.Asset) Site {
	s := Site{Name: site.Name, Units: site.Units.String(), Assets: []Asset{}}
	for _, a := range assets {
		s.Assets = append(s.Assets, Asset{a.Name, a.Kind.Live.Kind.String(), a.Period.Seconds()})
	}
	for _, d := range site.Devices {
		s.Assets = append(s.Assets, Asset{d.Name, record.Device.String(), d.Period.Seconds()})
	}
	return s
}
